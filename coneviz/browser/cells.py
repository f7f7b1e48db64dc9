"""Running a notebook's code cells, and collecting what each one shows."""

import ast
import io
import linecache
import sys
import traceback
from contextlib import redirect_stderr, redirect_stdout
from types import ModuleType
from typing import Any

from coneviz.course.notebook_file import without_magics

MOST_LETTERS = 20_000
"""Of what one cell prints. An endless loop may print without end."""

MOST_FRAMES = 6


class Cells(io.TextIOBase):
    """The cells share their names. Each of the `outputs` has one key, which says what it is."""

    def __init__(self) -> None:
        self.outputs: list[dict[str, str]] = []
        self._main = sys.modules["__main__"] = ModuleType("__main__")
        vars(self._main)["display"] = self.display
        self._runs = self._printed = 0

    def run(self, source: str) -> BaseException | None:
        """As in a notebook, the value of the last line is shown. Returns what ended it early."""
        self.outputs, self._printed = [], 0
        self._runs += 1
        name, code = f"<cell run {self._runs}>", without_magics(source)
        # Tracebacks, the player and the labs' checks read a function's lines from here.
        linecache.cache[name] = (len(code), None, code.splitlines(keepends=True), name)
        try:
            with redirect_stdout(self), redirect_stderr(self):
                value = self._value_of(code, name)
                if value is not None and not code.rstrip().endswith(";"):
                    self.display(value)
        except BaseException as error:
            self.outputs.append({"error": _explained(error)})
            return error
        return None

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

    def _value_of(self, code: str, name: str) -> object:
        module, names = ast.parse(code, name), vars(self._main)
        last = module.body.pop() if module.body and isinstance(module.body[-1], ast.Expr) else None
        exec(compile(module, name, "exec"), names)
        if not isinstance(last, ast.Expr):
            return None
        return eval(compile(ast.Expression(last.value), name, "eval"), names)


def missing_package(error: BaseException | None) -> str | None:
    """The package for want of which `error` was raised, if that is why."""
    while error is not None and not isinstance(error, ModuleNotFoundError):
        error = error.__cause__ or error.__context__
    return (error.name or "").partition(".")[0] if error else None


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
