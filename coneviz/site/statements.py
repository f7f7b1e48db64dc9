"""Which of a notebook's names each statement changes, as seen in the recording's kernel.

If a statement cannot run in the browser, `browser/notebook.py` withdraws just those names.
"""

import ast
import random
from collections import deque
from collections.abc import Sequence
from numbers import Number
from types import FunctionType, ModuleType
from typing import Any

import numpy as np
from ipywidgets import Widget

from coneviz.widgets.controls import Setting
from coneviz.widgets.ids import number_widgets
from coneviz.widgets.lesson import Lesson
from coneviz.widgets.page import Page

DEPTH = 8
"""How far a change is looked for within lists, dictionaries and objects."""

_NOTE = "_coneviz_note"


class Statements:
    """Follows IPython's `shell` through the code cells, which stand at the places `cells`."""

    def __init__(self, shell: Any, cells: Sequence[int]) -> None:
        self.changes: dict[int, list[list[str] | None]] = {}
        """For each cell, and each of its statements but the magics.

        None stands for a change within a page, such as a new run in a stock player. It has no name
        to withdraw, and any task may depend on it. Adding a step is no such change.
        """
        self.steps: dict[str, int] = {}
        """The cell that lists each step, by its id."""
        self._shell, self._waiting = shell, deque(cells)
        self._cell: int | None = None
        self._ends_in_magic = self._is_due = False
        shell.user_ns[_NOTE] = self._note
        self._digests: dict[str, object] = {}
        self._touched: set[int] = set()
        shell.ast_transformers.append(self)
        shell.events.register("pre_run_cell", self._begin_cell)
        shell.events.register("post_run_cell", self._end_cell)

    def visit(self, cell: ast.Module) -> ast.Module:
        """Take a note after each statement. The last stays last, since its value is shown."""
        if self._is_due and cell.body:
            *earlier, last = cell.body
            note = ast.parse(f"{_NOTE}()").body
            cell.body = [s for each in earlier for s in [each, *note * (not _is_magic(each))]]
            cell.body.append(last)
            self._ends_in_magic = _is_magic(last)
        self._is_due = False  # A magic may hand its own code in too.
        return cell

    def _begin_cell(self, _: object) -> None:
        self._cell = self._waiting.popleft() if self._waiting else None
        self._is_due, self._ends_in_magic = self._cell is not None, True
        if self._cell is not None:
            # An Output widget is filled between the cells, which is no statement's doing.
            self.changes[self._cell], self._digests, self._touched = [], self._read(), set()
            number_widgets(f"cell {self._cell}")

    def _end_cell(self, _: object) -> None:
        if self._cell is None:
            return
        if not self._ends_in_magic:
            self._note()

    def _note(self) -> None:
        assert self._cell is not None
        values, steps = self._variables().values(), len(self.steps)
        before, now = self._digests, self._read()
        changed = sorted(name for name in before | now if before.get(name) != now.get(name))
        for page in (value for value in values if isinstance(value, Page)):
            self._follow(page)
        is_within_page = len(self.steps) == steps and self._touched - set(map(id, values))
        self.changes[self._cell].append(None if is_within_page else changed)
        self._digests, self._touched = now, set()

    def _follow(self, page: Page) -> None:
        assert self._cell is not None
        parts = [page.header, *(tracked.widget for tracked in page.views.tracked.values())]
        if isinstance(page, Lesson):
            for step in (page.steps[outline["name"]] for outline in page.header.steps):
                self.steps.setdefault(step.model_id, self._cell)
                parts += step.figure
        for part in parts:
            part.observe(self._touch)

    def _touch(self, change: dict[str, Any]) -> None:
        self._touched.add(id(change["owner"]))

    def _read(self) -> dict[str, object]:
        return {n: (id(value), _digest(value, DEPTH, {})) for n, value in self._variables().items()}

    def _variables(self) -> dict[str, Any]:
        """The notebook's own. IPython adds others, such as one for each value that was shown."""
        names, added = self._shell.user_ns, self._shell.user_ns_hidden
        return {n: value for n, value in names.items() if n not in added or added[n] is not value}


def _is_magic(statement: ast.stmt) -> bool:
    return ast.unparse(statement).startswith("get_ipython()")


def _digest(value: Any, depth: int, seen: dict[int, object]) -> object:
    """It changes with the content of `value`. What our results only keep at hand is no content."""
    if isinstance(value, str | bytes | Number | None):
        return hash(value) if value == value else "nan"
    if isinstance(value, np.ndarray | memoryview):
        return value.shape, hash(value.tobytes())
    if depth == 0 or id(value) in seen or isinstance(value, ModuleType | FunctionType | type):
        return None
    seen[id(value)] = value  # Held, so that its id is not used again.
    if isinstance(value, dict):
        parts = [*value, *value.values()]
    elif isinstance(value, list | tuple | set | deque):
        parts = list(value)
    else:
        parts = _parts_of(value)
    return hash(tuple(_digest(part, depth - 1, seen) for part in parts))


def _parts_of(value: Any) -> list[Any]:
    match value:
        case np.random.Generator():
            return [value.bit_generator.state]
        case np.random.RandomState() | Widget():
            return [value.get_state()]
        case random.Random():
            return [value.getstate()]
        case Setting():
            return [value.value]
    is_ours = type(value).__module__.startswith("coneviz.")
    return [] if is_ours else list(getattr(value, "__dict__", {}).values())
