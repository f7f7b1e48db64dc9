"""The course on a Jupyter server that Binder or JupyterHub starts, one for each student."""

import re
from pathlib import Path

from jupyter_server.serverapp import ServerApp
from tornado.web import RedirectHandler
from traitlets.config import Config

from coneviz.course.contents import course_folder
from coneviz.server import settings
from coneviz.server.notebooks import USERS_FOLDER, copy_notebooks, first_page, page_path

# Longer than in a room, because here a kernel may hold the student's own work in JupyterLab.
GRACE_SECONDS = 600


def configure_binder(config: Config, notebooks: Path) -> None:
    """Serve the repository's own notebooks, so that a teacher's edits to them count."""
    _configure(config, root=notebooks, landing_page=first_page(notebooks))


def configure_hub(config: Config, notebooks: Path | None = None) -> None:
    """Give the student copies of `notebooks`, or of the stock ones, and serve those."""
    copy_notebooks(USERS_FOLDER.expanduser(), notebooks)
    first = first_page(notebooks or course_folder())
    _configure(config, root=Path.home(), landing_page=f"{USERS_FOLDER.name}/{first}")


def _configure(config: Config, root: Path, landing_page: str) -> None:
    settings.prepare_environment()
    config.merge(settings.course_settings())
    config.ServerApp.root_dir = str(root)
    config.ServerApp.jpserver_extensions.update({__name__: True})
    config.Course.landing_page = page_path(landing_page)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: ServerApp) -> None:
    _lead_to_landing_page(server)
    _supply_idle_policy(server)


def _supply_idle_policy(server: ServerApp) -> None:
    """Stop abandoned kernels, unless the host has a policy of its own, as mybinder.org has.

    Only now are all the configuration files read. Set in ours, it would override the host's.
    """
    kernels = server.kernel_manager
    configured = [name for section in kernels.section_names() for name in server.config[section]]
    if not any(name.startswith("cull_") for name in configured):
        for name, value in settings.idle_policy(GRACE_SECONDS).items():
            setattr(kernels, name, value)


def _lead_to_landing_page(server: ServerApp) -> None:
    """Lead from the server's root to the landing page, whatever default the launcher sets."""
    landing = server.base_url + server.config.Course.landing_page
    redirect = (
        re.escape(server.base_url) + "?",
        RedirectHandler,
        {"url": landing, "permanent": False},
    )
    server.web_app.add_handlers(".*$", [redirect])
