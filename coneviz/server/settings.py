"""The Jupyter settings that the course wants wherever it runs: locally, on Binder or on a hub."""

import os
from pathlib import Path
from typing import Any

from traitlets.config import Config

# Every installed extension would otherwise be loaded by every page.
EXTENSIONS = (
    "@jupyter-widgets/jupyterlab-manager",
    "@voila-dashboards/widgets-manager8",
    "anywidget",
    "coneviz",
)


def prepare_environment() -> None:
    """Let Jupyter find the page template and the extension, and give a kernel one BLAS thread."""
    templates = str(Path(__file__).with_name("jupyter"))
    others = os.environ.get("JUPYTER_PATH")
    os.environ["JUPYTER_PATH"] = templates + os.pathsep + others if others else templates
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(name, "1")


def page_settings() -> Config:
    """Settings under which neither Voila nor JupyterLab asks anything of an outside host."""
    config = Config()
    config.VoilaConfiguration.template = "coneviz"
    config.VoilaConfiguration.allow_template_override = "NO"
    config.VoilaExporter.optimistic_validation = True  # Once, and not after each preprocessor.
    config.VoilaExporter.filters = {"with_live_links": "coneviz.server.links.live_links_filter"}
    config.VoilaExporter.markdown_renderer_class = "coneviz.server.links.Renderer"
    config.VoilaExecutor.cell_error_instruction = "Run the notebook in JupyterLab to see more."
    config.VoilaConfiguration.prelaunch_hook = _before_launch
    config.ServerApp.jpserver_extensions.update({"coneviz.server.links": True})
    config.LabApp.news_url = None
    config.LabApp.check_for_updates_class = "jupyterlab.NeverCheckForUpdate"
    config.LabApp.extension_manager = "readonly"
    return config


def course_settings(grace_seconds: int | None = None) -> Config:
    """The same for students. Without ``grace_seconds``, idle kernels are left to the host."""
    config = page_settings()
    config.VoilaConfiguration.extension_allowlist = list(EXTENSIONS)
    if grace_seconds is not None:
        config.MappingKernelManager.update(idle_policy(grace_seconds))
    return config


def idle_policy(grace_seconds: int) -> dict[str, int]:
    """A kernel manager's settings that stop a kernel once its tab has gone, and never before."""
    return {
        "cull_idle_timeout": grace_seconds,
        "cull_interval": max(1, grace_seconds // 10),
        "cull_connected": False,
    }


def _before_launch(handler: Any, notebook: Any, cwd: str) -> None:
    """Tell the template the notebook's folder, and let the tab stop its kernel when it closes."""
    notebook.metadata["coneviz_folder"] = str(Path(handler.contents_manager.root_dir, cwd))
    handler.xsrf_token  # noqa: B018 (Reading it sets the cookie that the tab's request needs.)
