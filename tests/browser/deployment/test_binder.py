"""binder/, as far as it can be tested without Docker. No test builds the image."""

import re
import sys
from importlib.metadata import distribution
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser import course, harness
from tests.browser.deployment import visiting
from tests.browser.deployment.installing import Environment, dependencies, run, snapshot

RELOAD = "Reload and keep my place"
LAUNCH = {"BINDER_LAUNCH_HOST": "https://binder.example/", "BINDER_REQUEST": "v2/gh/owner/cones/v1"}


@pytest.fixture(scope="module")
def repository(project_root, tmp_path_factory):
    return snapshot(project_root, tmp_path_factory.mktemp("binder") / "repository")


def preinstalled():
    """The Jupyter packages of repo2docker's image, from its own lock file, by their PyPI names."""
    lock = "repo2docker/buildpacks/conda/environment.py-3.11-linux-64.lock"
    text = distribution("jupyter-repo2docker").locate_file(lock).read_text()
    names = "notebook|jupyterlab|jupyterhub|jupyter-offlinenotebook|jupyter-resource-usage"
    found = dict(re.findall(rf"/({names})(?:-base)?-([\d.]+)-", text))
    assert len(found) == 5
    return [f"{name}=={version}" for name, version in found.items()]


def test_every_dependency_is_pinned_to_a_version_that_the_project_allows(project_root):
    lines = (project_root / "binder" / "requirements.txt").read_text().splitlines()
    pins = dict(line.split("==") for line in lines if not line.startswith("#"))
    for requirement in dependencies(project_root):
        assert pins[requirement.name] in requirement.specifier


def test_repo2docker_accepts_the_repository_and_plans_its_steps(repository, tmp_path):
    # Its other sources of content ask outside hosts for their lists, even for a local folder.
    settings = tmp_path / "settings.py"
    settings.write_text(
        "from repo2docker.contentproviders import Local\n"
        "c.Repo2Docker.content_providers = [Local]\n"
    )
    options = ["--no-build", "--config", settings, "--user-id", 1000, "--user-name", "student"]
    recipe = run(sys.executable, "-m", "repo2docker", *options, repository)
    assert recipe.index('-r "binder/requirements.txt"') < recipe.index("./binder/postBuild")


@pytest.mark.install
def test_the_steps_replayed_serve_a_lesson_under_binders_prefix(
    repository, system_programs, tmp_path, page
):
    environment = Environment(tmp_path / "environment", system_programs, with_pip=True)
    environment.install(*preinstalled())
    environment.install("-r", repository / "binder" / "requirements.txt")
    environment.run("./binder/postBuild", cwd=repository)
    environment.run("python", "-m", "pip", "check")

    port, prefix = harness.free_port(), "/binder/jupyter/user/owner-cones-a1b2/"
    url = f"http://127.0.0.1:{port}{prefix}"
    command = ["jupyter-lab", "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"]
    command += [f"--ServerApp.base_url={prefix}", "--ServerApp.default_url=/lab"]
    variables = {**environment.variables, **LAUNCH, "REPO_DIR": str(repository)}
    variables["JUPYTER_TOKEN"] = "binder"
    with harness.Server(command, environment=variables, cwd=repository, url=url) as server:
        page.goto(f"{url}?token=binder")
        visiting.wait_for_landing_page(page)
        visiting.follow_link(page, visiting.LESSON)
        visiting.change_setting(page)

        link = urlsplit(course.copied_link(page))
        assert (link.netloc, link.path) == ("binder.example", "/v2/gh/owner/cones/v1")
        [target] = parse_qs(link.query)["urlpath"]
        assert target.startswith(f"voila/render/{visiting.LESSON}.ipynb?state=")
        page.goto(url + target)
        visiting.expect_changed_setting(page)
        harness.wait_until(lambda: len(server.kernels()) == 1, "a closed page to stop its kernel")

        # While the session lives, a page that has lost its kernel is reloaded where it is.
        page.allow_errors(
            "api/kernels|api/shutdown|/api\\)|outside request: https://binder.example/"
        )
        server.kernels()[0].kill()
        with page.expect_event("load"):  # Rewriting the address first is a navigation too.
            page.get_by_role("button", name=RELOAD).click()
        visiting.expect_changed_setting(page)
        assert page.url.startswith(url)

    page.route("https://binder.example/**", lambda route: route.fulfill(body="Launching"))
    page.get_by_role("button", name=RELOAD).click()
    expect(page).to_have_url(re.compile(r"^https://binder\.example/v2/gh/owner/cones/v1\?"))
    [after] = parse_qs(urlsplit(page.url).query)["urlpath"]
    assert urlsplit(after).path == urlsplit(target).path
    assert course.state_in(after).settings == course.state_in(target).settings
