"""Running a notebook's code in this process."""

from pathlib import Path

import nbformat

from coneviz.widgets.page import Page

FOLDER = Path(__file__).parents[2] / "notebooks"
WITH_STEPS = [
    path.stem for path in sorted(FOLDER.glob("*.ipynb")) if b"lesson.step(" in path.read_bytes()
]


def read(name):
    return nbformat.read(FOLDER / f"{name}.ipynb", as_version=4)


def run(name):
    """Run every cell in order, and return the dashboards that the notebook made."""
    namespace = {"__name__": "__main__"}
    for number, cell in enumerate(read(name).cells):
        if cell.cell_type == "code":
            exec(compile(cell.source, f"{name}, cell {number}", "exec"), namespace)
    return [value for value in namespace.values() if isinstance(value, Page)]
