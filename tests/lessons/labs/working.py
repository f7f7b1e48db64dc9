"""Working a lab's real notebook in this process, as a student does in JupyterLab."""

import ast
import itertools
import linecache

import nbformat

from coneviz.lessons.catalogue import dashboard
from coneviz.lessons.labs.exercise import solution
from coneviz.widgets.player import Player
from tests.lessons import notebooks

LABS = ONE, TWO, THREE = ("lab_1_perceptron", "lab_2_rescaling", "lab_3_oracles_and_cones")

_CELL_NUMBERS = itertools.count()


def changed(code, *edits):
    """`code` with each (old, new) of `edits` made."""
    for old, new in edits:
        assert old in code, f"{old!r} is not in\n{code}"
        code = code.replace(old, new)
    return code


def filled(cell, code):
    """The cell of an exercise, with `code` in place of the definition that has the blanks."""
    definition = ast.parse(cell).body[0]
    return "\n".join([code, *cell.splitlines()[definition.end_lineno :]])


def cell_of(notebook, exercise):
    (cell,) = (cell for cell in notebook.cells if f'lab.check("{exercise}"' in cell.source)
    return cell


def solved_notebook(name, edits=None):
    """The notebook with its solutions, changed by the `edits` that are given for an exercise."""
    notebook = notebooks.read(name)
    for key, exercise in dashboard(name).exercises.items():
        cell = cell_of(notebook, key)
        code = changed(solution(name, exercise), *(edits or {}).get(key, ()))
        cell.source = filled(cell.source, code)
    return nbformat.from_dict(notebook)


class Student:
    """Has run the blank notebook from top to bottom."""

    def __init__(self, name):
        self.notebook, self.names = notebooks.read(name), {"__name__": "__main__"}
        for cell in self.notebook.cells:
            if cell.cell_type == "code":
                self.run(cell.source)

    @property
    def lab(self):
        return self.names["lab"]

    def run(self, source):
        """Run a cell, and return the value of its last line. Its text is kept, as in IPython."""
        file = f"/cells/{next(_CELL_NUMBERS)}.py"
        linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
        body = ast.parse(source).body
        last = body.pop() if isinstance(body[-1], ast.Expr) else None
        exec(compile(ast.Module(body, []), file, "exec"), self.names)
        return last and eval(compile(ast.Expression(last.value), file, "eval"), self.names)

    def solution(self, exercise, *edits):
        return changed(solution(self.lab.name, self.lab.exercises[exercise]), *edits)

    def define_solutions(self):
        for exercise in self.lab.exercises:
            self.run(self.solution(exercise))

    def submit(self, exercise, code, *edits):
        """Fill in the exercise's cell and run it. Returns the report, and the player or None."""
        source = changed(filled(cell_of(self.notebook, exercise).source, code), *edits)
        card, *others = self.run(source).children
        return card.report, next((each for each in others if isinstance(each, Player)), None)
