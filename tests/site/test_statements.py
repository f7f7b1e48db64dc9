"""What the recording tells the browser of each statement, and the lecturer of each import."""

import json

from coneviz.course.notebook_file import read_notebook
from coneviz.site.imports import warnings_for
from coneviz.site.recording import record
from coneviz.store.disk_cache import FIRST_RUN
from tests.browser.harness import write_notebook
from tests.teach.courses import own_lesson

CHANGES = {
    "import numpy as np": ["np"],
    "rng = np.random.default_rng(1)": ["rng"],
    "x = np.zeros(3)": ["x"],
    "holder = {'x': x}": ["holder"],
    "x.sum()": [],
    "np.add(x, 1, out=x)": ["holder", "x"],
    "rng.normal()": ["rng"],
    "result = cv.solve(cv.example('wedge'))": ["result"],
    "result.trace.table()": [],
    "size = Slider('size', 'Size', 1, 9, 2)": ["size"],
    "lesson.step('one', size, result)": [],
    "size.value = 3": None,
    "lesson.remember('point', 0, int)": None,
    "del x": ["x"],
}


def test_each_statement_is_noted_with_the_names_whose_values_it_changes(tmp_path):
    own_lesson(tmp_path, "", "%matplotlib inline\n" + "\n".join(CHANGES))
    record(tmp_path / "09_mine.ipynb", tmp_path / "prepared")
    changes = json.loads((tmp_path / "prepared" / FIRST_RUN).read_text())["changes"]
    assert list(changes) == ["0", "2", "3"]
    assert dict(zip(CHANGES, changes["2"], strict=True)) == CHANGES


def test_an_import_is_followed_through_the_folders_own_modules(tmp_path):
    (tmp_path / "first.py").write_text("import second, numpy")
    (tmp_path / "second.py").write_text("import first\ndef f():\n    from scipy.linalg import lu")
    write_notebook(tmp_path / "a.ipynb", "import math, coneviz", "from first import second")
    notebook = read_notebook(tmp_path / "a.ipynb")
    (warning,) = warnings_for(notebook, ["first.py", "second.py"], {"numpy"})
    assert "cell 2 of a.ipynb imports scipy," in warning
