"""Users have copied the released notebooks. `released/` holds them as they were: never edit it."""

import ast
from pathlib import Path

import nbformat
import pytest

from coneviz.widgets.page import Page

NOTEBOOKS = sorted((Path(__file__).parent / "released").glob("*.ipynb"))


def shown_by(source, namespace):
    """Run a cell as Jupyter does, and return the value of its last expression."""
    body = ast.parse(source).body
    last = body.pop() if isinstance(body[-1], ast.Expr) else None
    exec(compile(ast.Module(body, []), "cell", "exec"), namespace)
    return last and eval(compile(ast.Expression(last.value), "cell", "eval"), namespace)


def test_all_ten_are_kept():
    assert len(NOTEBOOKS) == 10


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_released_notebook_runs_unchanged(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for cell in nbformat.read(path, as_version=4).cells:
        if cell.cell_type == "code":
            shown = shown_by(cell.source, namespace)
            if cell.source.splitlines()[-1].startswith(("lesson.", "page.", "playground.")):
                assert {"_repr_mimebundle_", "_repr_html_"} & set(dir(shown)), cell.source
    (page,) = (value for value in namespace.values() if isinstance(value, Page))
    page.settle()
    assert [bar.message for bar in page.bars if bar.failed] == []
