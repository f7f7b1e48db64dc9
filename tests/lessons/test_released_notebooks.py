"""Users have copied the released notebooks. `released/` holds them as they were: never edit it."""

import ast
import shutil
from pathlib import Path

import nbformat
import pytest

from coneviz.course.contents import Course, stock_course
from coneviz.widgets.page import Page

FIRST = Path(__file__).parent / "released"
SECOND = FIRST / "601a8d0"
NOTEBOOKS = sorted(FIRST.rglob("*.ipynb"))


def shown_by(source, namespace):
    """Run a cell as Jupyter does, and return the value of its last expression."""
    body = ast.parse(source).body
    last = body.pop() if isinstance(body[-1], ast.Expr) else None
    exec(compile(ast.Module(body, []), "cell", "exec"), namespace)
    return last and eval(compile(ast.Expression(last.value), "cell", "eval"), namespace)


@pytest.mark.parametrize(("folder", "count"), [(FIRST, 10), (SECOND, 11)], ids=["first", "second"])
def test_a_released_folder_is_a_course_with_the_stock_titles_and_order(folder, count):
    pages = Course.read(folder).pages
    assert len(pages) == count
    stock = [page for page in stock_course().pages if (folder / page.file).exists()]
    assert [(p.heading, p.summary, p.paper) for p in pages] == [
        (p.heading, p.summary, p.paper) for p in stock
    ]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_released_notebook_runs_unchanged(path, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(path.parent, tmp_path / "copies"))
    namespace = {"__name__": "__main__"}
    for cell in nbformat.read(path, as_version=4).cells:
        if cell.cell_type == "code":
            shown = shown_by(cell.source, namespace)
            if cell.source.splitlines()[-1].startswith(("lesson.", "page.", "playground.")):
                assert {"_repr_mimebundle_", "_repr_html_"} & set(dir(shown)), cell.source
    (page,) = (value for value in namespace.values() if isinstance(value, Page))
    assert page.entry.file == path.name and len(page.course.pages) >= 10
    page.settle()
    assert [bar.message for bar in page.bars if bar.failed] == []
