"""Running a notebook once, in a kernel of its own, and keeping what it showed."""

import json
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

from coneviz.basics.errors import InputError

CELL_SECONDS = 600

_LAST_CELL = """
from coneviz.site.capture import capture as _capture
_capture(list(globals().values()), {path!r})
"""


@dataclass(frozen=True)
class Recording:
    """A notebook's `cells` with their outputs, its widgets' `models`, and its controls' labels.

    `steps` holds what `record_steps` gave for each lesson in it.
    """

    name: str
    title: str
    cells: list[Any]
    models: dict[str, Any]
    controls: list[str]
    steps: list[dict[str, Any]]


def record(path: Path) -> Recording:
    """Run the notebook at `path`. It works in a temporary folder, so it leaves no files behind."""
    try:
        notebook = nbformat.read(path, as_version=4)  # type: ignore[no-untyped-call]
    except (ValueError, AttributeError, nbformat.ValidationError):
        raise InputError(f"{path} is not a notebook. Mend it, or move it away.") from None
    with tempfile.TemporaryDirectory(prefix="coneviz-site-") as folder:
        states = Path(folder) / "widgets.json"
        source = _LAST_CELL.format(path=str(states))
        notebook.cells.append(nbformat.v4.new_code_cell(source))  # type: ignore[no-untyped-call]
        # With no folders of kernels to search, "python3" is the Python that runs this code.
        kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        client = NotebookClient(
            notebook,
            km=kernel,
            timeout=CELL_SECONDS,
            store_widget_state=False,
            extra_arguments=["--log-level=ERROR"],
        )
        try:
            client.execute(cwd=folder, cleanup_kc=True)
        except CellExecutionError as error:
            raise InputError(
                f"{path} stops with {error.ename}: {error.evalue}. Mend it, or move it away."
            ) from None
        except (CellTimeoutError, DeadKernelError):
            raise InputError(f"{path} did not run to its end. Mend it, or move it away.") from None
        captured = json.loads(states.read_text(encoding="utf-8"))
    title = str(notebook.metadata.get("title", path.stem))
    return Recording(path.stem, title, notebook.cells[:-1], **captured)
