"""Telling a notebook's author which cell failed, and why. Voila itself hides the reason."""

import os
from html import escape
from pathlib import Path
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import display

from coneviz.basics.errors import InputError
from coneviz.course.contents import running_file
from coneviz.course.notebook_file import read_notebook

# Voila's own line counts only the code cells, and so would name another number.
_STYLE = """
.coneviz-mistake {
  position: fixed; inset: 56px 12px auto; z-index: 50; max-width: 820px; margin: 0 auto;
  padding: 12px 16px; border: 2px solid #b3261e; border-radius: 8px; box-shadow: 0 6px 24px #0004;
  background: #fff; color: #222; font: 16px / 1.45 system-ui, sans-serif;
}
[data-mime-type="application/vnd.jupyter.stderr"] { display: none !important; }
"""


def show_mistakes_in_voila() -> None:
    """From now on, a cell that fails says so at the top of the window."""
    shell: Any = get_ipython()
    if shell is not None and "VOILA_REQUEST_URL" in os.environ:
        shell.events.register("post_run_cell", _show_mistake)


def mistake_in(notebook: Path, source: str, kind: str, message: str) -> str:
    """What to say when the cell that holds `source` has raised an error of this `kind`."""
    fault = "has a mistake" if kind == InputError.__name__ else f"stops with {kind}"
    return f"{notebook.name} {fault} in {read_notebook(notebook).name_of_cell(source)}. {message}"


def _show_mistake(result: Any) -> None:
    if error := result.error_before_exec or result.error_in_exec:
        source, kind = result.info.raw_cell, type(error).__name__
        text = escape(mistake_in(Path(running_file()), source, kind, str(error)))
        html = f'<style>{_STYLE}</style><div class="coneviz-mistake" role="alert">{text}</div>'
        display({"text/html": html}, raw=True)  # type: ignore[no-untyped-call]
