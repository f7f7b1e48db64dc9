"""deploy/jupyterhub_config.py, run by a real JupyterHub on loopback."""

import sys

import pytest

from coneviz.server.notebooks import course_folder
from tests.browser import course, harness
from tests.browser.client import get
from tests.browser.deployment import visiting

# The shipped file, but for the ports and for what needs accounts on the machine.
CONFIGURATION = """
load_subconfig({shipped!r})
c.JupyterHub.bind_url = "http://127.0.0.1:{ports[0]}"
c.JupyterHub.hub_port = {ports[1]}
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{ports[2]}"
c.JupyterHub.authenticator_class = "dummy"
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {homes!r}
c.Spawner.args = ["--allow-root"]
"""


@pytest.fixture
def hub(project_root, tmp_path):
    ports = [harness.free_port() for _ in range(3)]
    shipped = str(project_root / "deploy" / "jupyterhub_config.py")
    text = CONFIGURATION.format(shipped=shipped, ports=ports, homes=f"{tmp_path}/{{username}}")
    (tmp_path / "jupyterhub_config.py").write_text(text)
    url = f"http://127.0.0.1:{ports[0]}/"
    with harness.Server([sys.executable, "-m", "jupyterhub"], cwd=tmp_path, url=url) as server:
        harness.wait_until(lambda: get(f"{url}hub/login").ok, "the login page")
        yield server
        print(server.log())  # pytest shows this beside a failure


def log_in(page, url, name):
    page.goto(url)
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill("any")
    page.get_by_role("button", name="Sign in").click()


def test_two_users_have_a_lesson_each_with_their_own_state(hub, new_page, tmp_path):
    pages = {name: new_page() for name in ("first", "second")}
    for name, page in pages.items():
        log_in(page, hub.url, name)
    for name, page in pages.items():
        visiting.wait_for_landing_page(page)
        visiting.follow_link(page, visiting.LESSON)
        assert f"/user/{name}/voila/render/" in page.url
        copy = tmp_path / name / "coneviz-notebooks" / "index.ipynb"
        assert copy.read_bytes() == (course_folder() / "index.ipynb").read_bytes()

    first, second = pages.values()
    visiting.change_setting(first)
    visiting.expect_default_setting(second)
    assert second.request.get(first.url.partition("voila")[0] + "api/kernels").status == 403

    # A copied link opens on the server of whoever follows it.
    second.goto(course.copied_link(first))
    visiting.expect_changed_setting(second)
    assert "/user/second/" in second.url
    first.leave()
    second.leave()
