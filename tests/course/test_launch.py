"""The expected links follow the address formats that BinderHub and nbgitpuller document."""

from urllib.parse import parse_qs, urlsplit

import pytest
from hypothesis import given
from hypothesis import strategies as st

from coneviz.basics.errors import InputError
from coneviz.course.launch import Repository, binder_launch_url, binder_link, nbgitpuller_link

PAGE = "voila/render/index.ipynb?state=1.ab"
URLPATH = "urlpath=voila%2Frender%2Findex.ipynb%3Fstate%3D1.ab"


@pytest.mark.parametrize(
    ("text", "source"),
    [
        ("owner/cones", "gh/owner/cones/HEAD"),
        ("github.com/owner/cones/", "gh/owner/cones/HEAD"),
        ("https://www.github.com/owner/cones.git", "gh/owner/cones/HEAD"),
        ("git@github.com:owner/cones.git", "gh/owner/cones/HEAD"),
        ("https://github.com/owner/cones?tab=readme#top", "gh/owner/cones/HEAD"),
        ("https://github.com/owner/cones/tree/term/one", "gh/owner/cones/term%2Fone"),
        ("https://gitlab.com/group/team/cones/-/tree/v1", "gl/group%2Fteam%2Fcones/v1"),
        ("https://git.example.edu/cones.git", "git/https%3A%2F%2Fgit.example.edu%2Fcones.git/HEAD"),
        ("git.example.edu/a/b/-/tree/main", "git/https%3A%2F%2Fgit.example.edu%2Fa%2Fb/main"),
    ],
)
def test_binder_links(text, source):
    link = binder_link(Repository.parse(text), PAGE)
    assert link == f"https://mybinder.org/v2/{source}?{URLPATH}"


@pytest.mark.parametrize("ending", ["", "/", "/hub/", "/hub/login?next=x", "/user/me/lab"])
def test_nbgitpuller_links_from_any_address_of_the_hub(ending):
    repository = Repository.parse("owner/cones", "spring")
    link = nbgitpuller_link(repository, PAGE, f"https://example.edu/jupyter{ending}")
    assert link == (
        "https://example.edu/jupyter/hub/user-redirect/git-pull"
        f"?repo=https%3A%2F%2Fgithub.com%2Fowner%2Fcones&targetpath=cones&{URLPATH}&branch=spring"
    )


def test_a_branch_is_read_from_the_address_of_any_gitlab():
    text = "https://git.example.edu/maths/tree/cones/-/tree/term%2Fone?ref_type=heads"
    query = parse_qs(urlsplit(nbgitpuller_link(Repository.parse(text), PAGE, "a.example")).query)
    assert query["repo"] == ["https://git.example.edu/maths/tree/cones"]
    assert (query["branch"], query["targetpath"]) == (["term/one"], ["cones"])


@pytest.mark.parametrize("ref", ["0123456789" * 4, "refs/tags/v1", "HEAD"])
def test_a_hub_link_refuses_what_cannot_be_a_branch(ref):
    with pytest.raises(InputError, match="name of a branch"):
        nbgitpuller_link(Repository.parse("owner/cones", ref), PAGE, "hub.example.edu")


@given(st.text(min_size=1))
def test_any_page_survives_the_encoding(page):
    repository = Repository.parse("owner/cones")
    links = binder_link(repository, page), nbgitpuller_link(repository, page, "hub.example.edu")
    for link in links:
        assert parse_qs(urlsplit(link).query)["urlpath"] == [page]


@pytest.mark.parametrize(
    "text",
    [
        *("", "cones", "/home/me/cones", "../cones", "./cones", "file:///cones"),
        *("github.com/owner", "git.example.edu/maths/cones/-/issues"),
    ],
)
def test_what_is_no_public_repository_is_refused(text):
    with pytest.raises(InputError, match="repository"):
        Repository.parse(text)


@pytest.mark.parametrize("scheme", ["https://", ""])
def test_a_login_reaches_neither_a_link_nor_the_message(scheme):
    with pytest.raises(InputError, match="login") as refusal:
        Repository.parse(f"{scheme}me:secret@github.com/owner/cones")
    assert "secret" not in str(refusal.value)


def test_the_launch_address_comes_from_binders_variables():
    variables = {"BINDER_LAUNCH_HOST": "https://mybinder.org/", "BINDER_REQUEST": "v2/gh/o/c/main"}
    assert binder_launch_url(variables) == "https://mybinder.org/v2/gh/o/c/main"
    assert binder_launch_url({}) is None
