"""deploy/jupyterhub_config.py, run by a real JupyterHub on loopback."""

import sys
from contextlib import contextmanager
from pathlib import Path

from tests.browser import harness
from tests.browser.client import get

PROJECT = Path(__file__).resolve().parents[3]

# The shipped file, but for the ports and for what needs accounts on the machine.
CONFIGURATION = """
load_subconfig({shipped!r})
c.JupyterHub.bind_url = "http://127.0.0.1:{ports[0]}"
c.JupyterHub.hub_port = {ports[1]}
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{ports[2]}"
c.ConfigurableHTTPProxy.command = [{proxy!r}]
c.JupyterHub.authenticator_class = "dummy"
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {homes!r}
c.Spawner.args = ["--allow-root"]
# The tests' repositories are served as plain files, from which git makes no shallow clone.
c.Spawner.environment["NBGITPULLER_DEPTH"] = "0"
c.Spawner.env_keep.append("PYTHONPATH")
"""


@contextmanager
def running_hub(folder):
    """A hub at which anybody can log in. Their home is the folder of their name in ``folder``."""
    proxy = PROJECT / "node_modules" / ".bin" / "configurable-http-proxy"
    assert proxy.exists(), "JupyterHub's proxy is missing: run `npm ci`"
    ports = [harness.free_port() for _ in range(3)]
    shipped = PROJECT / "deploy" / "jupyterhub_config.py"
    (folder / "jupyterhub_config.py").write_text(
        CONFIGURATION.format(
            shipped=str(shipped), ports=ports, proxy=str(proxy), homes=f"{folder}/{{username}}"
        )
    )
    url = f"http://127.0.0.1:{ports[0]}/"
    with harness.Server(
        [sys.executable, "-m", "jupyterhub"], folder, cwd=folder, url=url
    ) as server:
        harness.wait_until(lambda: get(f"{url}hub/login").ok, "the login page")
        yield server


def log_in(page, hub, name):
    page.goto(hub.url)
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill("any")
    page.get_by_role("button", name="Sign in").click()
