"""Running a notebook once, in a kernel of its own, and keeping what it showed."""

import json
import os
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

from coneviz.basics.errors import InputError
from coneviz.course.workspace import workspace
from coneviz.store.disk_cache import PREPARED
from coneviz.widgets.mistakes import mistake_in

CELL_SECONDS = 600

_FIRST_CELL = """
from coneviz.site.capture import begin as _begin
_statements = _begin({cells})
"""

_LAST_CELL = """
from coneviz.site.capture import capture as _capture
_capture(list(globals().values()), _statements, {path!r}, {course!r})
"""


@dataclass(frozen=True)
class Recording:
    """A notebook's `cells` with their outputs, its widgets' `models`, and its controls' labels.

    `steps` holds what `record_steps` gave for each lesson in it, and `files` the paths within the
    course's folder that it has used.
    """

    cells: list[Any]
    models: dict[str, Any]
    controls: list[str]
    steps: list[dict[str, Any]]
    files: list[str]


class _Client(NotebookClient):
    def reset_execution_trackers(self) -> None:
        """nbclient fills an Output widget's state, although it has been told to keep none."""
        super().reset_execution_trackers()
        self.widget_state = defaultdict(dict)


def record(path: Path, prepared: Path | None = None) -> Recording:
    """Run the notebook at `path`. It works in a temporary folder, so it leaves no files behind.

    The results of its experiments are left in the folder `prepared`, if there is one.
    """
    try:
        notebook = nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError):
        raise InputError(f"{path} is not a notebook. Mend it, or move it away.") from None
    with workspace(path.parent) as folder:
        states = folder / ".widgets.json"
        cells = [place for place, cell in enumerate(notebook.cells) if _is_run(cell)]
        first = nbformat.v4.new_code_cell(_FIRST_CELL.format(cells=cells if prepared else None))
        last = nbformat.v4.new_code_cell(
            _LAST_CELL.format(path=str(states), course=str(path.parent.resolve()))
        )
        notebook.cells = [first, *notebook.cells, last]
        # With no folders of kernels to search, "python3" is the Python that runs this code.
        kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        client = _Client(
            notebook,
            km=kernel,
            timeout=CELL_SECONDS,
            store_widget_state=False,
            extra_arguments=["--log-level=ERROR"],
        )
        try:
            environment = {**os.environ, "JPY_SESSION_NAME": path.name}
            environment |= {PREPARED: str(prepared)} if prepared else {}
            client.execute(cwd=str(folder), env=environment, cleanup_kc=True)
        except CellExecutionError as error:
            failed = next(filter(_has_error, notebook.cells))
            raise InputError(mistake_in(path, failed.source, error.ename, error.evalue)) from None
        except (CellTimeoutError, DeadKernelError):
            raise InputError(f"{path} did not run to its end. Mend it, or move it away.") from None
        captured = json.loads(states.read_text(encoding="utf-8"))
    return Recording(notebook.cells[1:-1], **captured)


def _is_run(cell: Any) -> bool:
    is_skipped = "skip-execution" in cell.metadata.get("tags", [])
    return cell.cell_type == "code" and bool(cell.source.strip()) and not is_skipped


def _has_error(cell: Any) -> bool:
    """Cells that did not run keep the outputs that were saved with them, but come later."""
    return any(output.output_type == "error" for output in cell.get("outputs", []))
