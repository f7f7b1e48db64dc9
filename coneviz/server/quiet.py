"""Keeping a room's widgets silent while their notebook runs.

No browser is connected yet, and it will ask for every widget's state at once. What they sent
meanwhile would only be read and thrown away by the server, twice.
"""

from typing import Any

import comm
from ipykernel.comm.comm import BaseComm


class QuietComm(BaseComm):
    is_cell_running = False

    def publish_msg(self, *arguments: Any, **options: Any) -> None:
        if not QuietComm.is_cell_running:
            super().publish_msg(*arguments, **options)  # type: ignore[no-untyped-call]


def keep_widgets_quiet(shell: Any) -> None:
    def create_comm(*arguments: Any, **options: Any) -> Any:
        # The server does follow an Output widget: it stands in for the browser, and fills it.
        state = (options.get("data") or {}).get("state", {})
        kind: Any = BaseComm if state.get("_model_name") == "OutputModel" else QuietComm
        return kind(*arguments, **options)

    # ipywidgets sends nothing through a comm without a kernel, which a comm finds on first sending.
    QuietComm.kernel = shell.kernel
    comm.create_comm = create_comm
    shell.events.register("pre_run_cell", lambda _: setattr(QuietComm, "is_cell_running", True))
    shell.events.register("post_run_cell", lambda _: setattr(QuietComm, "is_cell_running", False))
