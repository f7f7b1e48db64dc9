from urllib.parse import parse_qs, urlsplit

import pytest

from coneviz.course import links
from coneviz.course.contents import stock_course
from tests.teach.courses import own_lesson, stock_lesson


@pytest.fixture
def link(command):
    """The link that the command prints, the page that it opens, and that page's state."""

    def make(*arguments):
        status, output, errors = command("link", "--repo", "owner/cones", *arguments)
        assert status == 0, errors
        target = urlsplit(parse_qs(urlsplit(output.strip()).query)["urlpath"][0])
        word = parse_qs(target.query).get("state")
        return output.strip(), target.path, word and links.decode(word[0])

    return make


def test_by_default_binder_opens_the_landing_page(link):
    assert link()[0] == (
        "https://mybinder.org/v2/gh/owner/cones/HEAD?urlpath=voila%2Frender%2Findex.ipynb"
    )


@pytest.mark.parametrize("page", stock_course().pages, ids=lambda page: page.name)
def test_every_page_can_be_named(link, page):
    names = [page.name, page.file, *([page.number, page.name[:2]] if page.number else [])]
    assert {link(name)[1] for name in names} == {f"voila/render/{page.file}"}


def test_a_hub_link_opens_the_pulled_copy(link):
    address, path, _ = link("2", "--hub", "https://hub.example.edu", "--ref", "spring")
    assert address.startswith("https://hub.example.edu/hub/user-redirect/git-pull?")
    assert address.endswith("&branch=spring")
    assert path == "voila/render/cones/notebooks/02_the_perceptron.ipynb"


def test_a_ref_for_a_hub_is_said_to_be_taken_as_a_branch(command):
    arguments = ["link", "--repo", "owner/cones", "--ref", "v1"]
    assert "v1 is taken as a branch" in command(*arguments, "--hub", "hub.example.edu")[2]
    assert command(*arguments)[2] == ""


def test_settings_step_and_hidden_controls_are_in_the_link(link):
    settings = ["--set", "width=1e-6", "--set", "sigma=1/4", "--set", "example=friction"]
    *_, state = link("playground", *settings, "--step", 7, "--hide", "seed")
    assert state.settings == {"width": 1e-6, "sigma": 0.25, "example": "friction"}
    assert (state.views, state.hidden) == ({"player": {"step": 7}}, ("seed",))


def test_a_copied_link_is_moved_to_the_repository_and_can_be_amended(link):
    word = links.encode(links.State({"seed": 3}, {"player": {"step": 5}}))
    local = f"http://127.0.0.1:8866/voila/render/playground.ipynb?token=secret&state={word}"
    address, path, state = link(local, "--set", "width=0.01")
    assert "secret" not in address
    assert path == "voila/render/playground.ipynb"
    assert state == links.State({"seed": 3, "width": 0.01}, {"player": {"step": 5}})
    assert link(address, "--hub", "hub.example.edu")[2] == state


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["lesson"], "no page 'lesson'"),
        (["0"], "no page '0'"),
        (["https://example.edu/"], "names no page"),
        (["http://localhost/voila/render/index.ipynb?state=1.cut"], "damaged"),
        (["playground", "--set", "width"], "NAME=VALUE"),
        (["playground", "--set", "widht=1"], "It has example, "),
        (["playground", "--set", "width=7"], "must be a number from"),
        (["playground", "--set", "width=NaN"], "finite"),
        (["playground", "--step", 10**9], "step"),
        (["1", "--step", 3], "has no player"),
        (["--hub", "a.example", "--binder", "b.example"], "not both"),
    ],
)
def test_a_link_that_would_not_work_is_refused(command, arguments, cause):
    status, output, errors = command("link", "--repo", "owner/cones", *arguments)
    assert (status, output) == (2, "")
    assert cause in errors


def test_a_folder_decides_the_pages_and_their_numbers(link, command, tmp_path):
    stock_lesson(tmp_path, "04_rescaling", as_name="01 first")
    own_lesson(tmp_path, 'lesson.step("a", Slider("size", "Size", 1, 9, 1))')
    mine = ("--notebooks", tmp_path)
    address, path, _ = link(*mine)
    assert path == link("1", *mine)[1] == link(address, *mine)[1] == "voila/render/01%20first.ipynb"
    assert link("9", "--set", "size=4", *mine)[2].settings == {"size": 4}
    for arguments, cause in ((["4"], "no page '4'"), (["9", "--set", "size=40"], "from 1 to 9")):
        assert cause in command("link", "--repo", "a/b", *arguments, *mine)[2]
