"""Folders such as a lecturer would make."""

import nbformat
from nbformat.v4 import new_markdown_cell

from coneviz.course.contents import Course, course_folder
from coneviz.teach.running import inside, run_page
from tests.browser.harness import write_notebook

IMPORTS = "import coneviz as cv\nfrom coneviz.teach import *\n"


def stock_lesson(folder, name, without=(), as_name=None, changed=None, source=None):
    """Copy a stock notebook, less the two cells of each step in `without`.

    `changed` gives other code for some steps' cells.
    """
    notebook = nbformat.read((source or course_folder()) / f"{name}.ipynb", as_version=4)
    for step in without:
        place = [cell.source for cell in notebook.cells].index(f'lesson.step("{step}")')
        del notebook.cells[place - 1 : place + 1]
    for step, code in (changed or {}).items():
        (cell,) = (cell for cell in notebook.cells if cell.source == f'lesson.step("{step}")')
        cell.source = IMPORTS + code
    folder.mkdir(exist_ok=True)
    nbformat.write(notebook, folder / f"{as_name or name}.ipynb")


def own_lesson(folder, *cells, name="09_mine", title="My lesson", as_name=None):
    """A cell that begins with # and a space, or with ##, is Markdown."""
    first = f'{IMPORTS}lesson = Lesson("{name}", title="{title}")\nlesson.header'
    cells = [new_markdown_cell(c) if c.startswith(("# ", "## ")) else c for c in cells]
    folder.mkdir(exist_ok=True)
    write_notebook(folder / f"{as_name or name}.ipynb", first, *cells, "lesson.footer")


def opened(folder, name="09_mine"):
    """The page that a notebook of `folder` makes, as a browser would find it."""
    course = Course.read(folder)
    with inside(course):
        page = run_page(course, course.entry(name))
    page.open()
    return page
