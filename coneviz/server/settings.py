"""The Jupyter settings that the course wants wherever it runs: locally, on Binder or on a hub."""

import os
from pathlib import Path

from traitlets.config import Config

from coneviz.server.options import GRACE_SECONDS

# Every installed extension would otherwise be loaded by every page.
EXTENSIONS = (
    "@jupyter-widgets/jupyterlab-manager",
    "@voila-dashboards/widgets-manager8",
    "anywidget",
)


def prepare_environment() -> None:
    """Let Jupyter find the course's page template, and give each kernel one BLAS thread."""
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
    config.LabApp.news_url = None
    config.LabApp.check_for_updates_class = "jupyterlab.NeverCheckForUpdate"
    config.LabApp.extension_manager = "readonly"
    return config


def kernel_settings(grace_seconds: int = GRACE_SECONDS) -> Config:
    """Settings that stop a kernel when its tab has gone, and never while the tab is open."""
    config = Config()
    config.MappingKernelManager.cull_idle_timeout = grace_seconds
    config.MappingKernelManager.cull_interval = max(1, grace_seconds // 10)
    config.MappingKernelManager.cull_connected = False
    config.MappingKernelManager.cull_busy = True
    return config
