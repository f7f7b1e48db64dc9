"""Running a notebook's code cells, and collecting what each one shows."""

import ast
import io
import linecache
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from types import ModuleType
from typing import Any

from coneviz.basics.missing import missing_package
from coneviz.course.notebook_file import without_magics

MOST_LETTERS = 20_000
"""Of what one cell prints. An endless loop may print without end."""

MOST_FRAMES = 6


PassOver = Callable[[int, int, str], bool]
"""Hears which of how many statements needs which package, and says whether the cell goes on."""


class Cells(io.TextIOBase):
    """The cells share their `names`. Each of the `outputs` has one key, which says what it is."""

    def __init__(self) -> None:
        self.outputs: list[dict[str, str]] = []
        sys.modules["__main__"] = ModuleType("__main__")
        self.names = vars(sys.modules["__main__"])
        self.names["display"] = self.display
        self._runs = self._printed = 0
        self.unfilled: dict[str, Exception] = {}
        """By id, the Output widgets for which the running statement has lacked a package."""

    def run(self, source: str, pass_over: PassOver = lambda *_: False) -> BaseException | None:
        """As in a notebook, the value of the last line is shown. Returns what ended it early."""
        self.outputs, self._printed = [], 0
        self._runs += 1
        name, code = f"<cell run {self._runs}>", without_magics(source)
        # Tracebacks, the player and the labs' checks read a function's lines from here.
        linecache.cache[name] = (len(code), None, code.splitlines(keepends=True), name)
        try:
            statements = ast.parse(code, name).body
            shown = None if code.rstrip().endswith(";") else len(statements) - 1
            for number, statement in enumerate(statements):
                earlier = len(self.outputs)
                try:
                    self._execute(statement, name, number == shown)
                except Exception as error:
                    package = missing_package(error)
                    if not (package and pass_over(number, len(statements), package)):
                        raise
                    del self.outputs[earlier:]
        except BaseException as error:
            self.outputs.append({"error": _explained(error)})
            return error
        return None

    @contextmanager
    def shown_in(self, area: Any) -> Iterator[None]:
        """Meanwhile all goes to `area`, an Output of ipywidgets, and so does an error."""
        outer = self.outputs, self._printed
        self.outputs, self._printed = [dict(each) for each in area.outputs], 0
        try:
            with redirect_stdout(self), redirect_stderr(self):
                yield
        except Exception as error:
            if missing_package(error):
                self.unfilled[area.model_id] = error
            self.outputs.append({"error": _explained(error)})
        finally:
            area.outputs = self.outputs
            self.outputs, self._printed = outer

    def clear(self, wait: bool = False) -> None:
        self.outputs.clear()

    def display(self, *values: Any, **_: Any) -> None:
        for value in values:
            if getattr(value, "_view_name", None) and not isinstance(value, type):
                self.outputs.append({"widget": value.model_id})
            elif hasattr(type(value), "_repr_markdown_"):
                self.outputs.append({"markdown": value._repr_markdown_()})
            else:
                self.write(f"{value!r}\n")

    def write(self, text: str) -> int:
        room, self._printed = MOST_LETTERS - self._printed, self._printed + len(text)
        if room >= 0:
            if not self.outputs or "text" not in self.outputs[-1]:
                self.outputs.append({"text": ""})
            ending = "\n… The rest is left out." * (len(text) > room)
            self.outputs[-1]["text"] += text[:room] + ending
        return len(text)

    def _execute(self, statement: ast.stmt, name: str, shows: bool) -> None:
        self.unfilled = {}
        with redirect_stdout(self), redirect_stderr(self):
            if shows and isinstance(statement, ast.Expr):
                value = eval(compile(ast.Expression(statement.value), name, "eval"), self.names)
                self.display(*[value] * (value is not None))
            else:
                exec(compile(ast.Module([statement], []), name, "exec"), self.names)
        for error in self.unfilled.values():
            raise error  # An Output has hidden it, but the statement has not done its work.


def _explained(error: BaseException) -> str:
    """A traceback of the notebook's own lines."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if frame.filename.startswith("<cell")][-MOST_FRAMES:]
    lines = [
        f"Line {frame.lineno}{f', in {frame.name}' * (frame.name != '<module>')}: {frame.line}"
        for frame in own
    ]
    if isinstance(error, KeyboardInterrupt):
        return "\n".join([*lines, "Stopped here."])
    if isinstance(error, SyntaxError):
        lines.append(f"Line {error.lineno}: {(error.text or '').strip()}")
        return "\n".join([*lines, f"{type(error).__name__}: {error.msg}"])
    if package := missing_package(error):
        return "\n".join([*lines, f"There is no {package} in the browser. NumPy is there."])
    return "\n".join([*lines, f"{type(error).__name__}: {error}"[:MOST_LETTERS]])
