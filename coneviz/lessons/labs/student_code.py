"""Calling what a student wrote, so that neither an error nor an endless loop gets out."""

import ast
import io
import linecache
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from functools import partial
from types import FrameType, FunctionType
from typing import Any

from coneviz.basics.errors import InputError
from coneviz.lessons.labs.faults import Fault
from coneviz.methods.function.mistakes import on_error
from coneviz.methods.function.source import listing_of, reachable, with_nested

MOST_LINES = 300_000
"""In one call. The longest run that a check allows takes about a tenth of that."""

_PRINTED_LINES = 12


class StudentCode:
    """A function or a class. The student's lines are those that have the same global names."""

    def __init__(self, code: Any) -> None:
        self.code = code
        self._functions = _functions_of(code)
        if not self._functions:
            raise InputError("Give the check the name of your function or class, with no brackets.")
        self.function = self._functions[0]
        self.names = self.function.__globals__
        self._output = io.StringIO()

    @property
    def text(self) -> str:
        """Its source, and that of the student's other functions that it uses."""
        used = dict.fromkeys(each for own in self._functions for each in reachable(own, own))
        return "\n\n".join("\n".join(listing_of(each.__code__).lines) for each in used).strip()

    @property
    def printed(self) -> str:
        """The last lines that the latest call has printed."""
        return "\n".join(self._output.getvalue()[-2000:].splitlines()[-_PRINTED_LINES:])

    @property
    def has_blank(self) -> bool:
        return any(map(_has_blank, self._functions))

    def __call__(self, *arguments: object) -> Any:
        return self.call(self.code, *arguments)

    def call(self, function: Callable[..., Any], *arguments: object) -> Any:
        """Call a part of the code, such as a method of the class, with a budget of lines."""
        lines, names = 0, self.names

        def count(frame: FrameType, event: str, _: object) -> Any:
            nonlocal lines
            if frame.f_globals is not names:
                return None
            lines += event == "line"
            if lines > MOST_LINES:
                raise Fault(
                    f"{_line(frame, frame.f_lineno)} is in a loop that seems endless, so the check "
                    "ended it. Does anything in the loop change the condition that ends it?"
                )
            return count

        with self.errors_reported():
            earlier = sys.gettrace()
            sys.settrace(count)
            try:
                return function(*arguments)
            finally:
                sys.settrace(earlier)

    @contextmanager
    def errors_reported(self) -> Iterator[None]:
        """An exception becomes a `Fault`. What is printed is kept, and not shown."""
        self._output = io.StringIO()
        try:
            with redirect_stdout(self._output), warnings.catch_warnings(action="ignore"):
                yield
        except (Exception, SystemExit) as error:
            raise Fault(f"{self._place_of(error)} {on_error(error)}") from None

    def _place_of(self, error: BaseException) -> str:
        places = traceback.walk_tb(error.__traceback__)
        own = [place for place in places if place[0].f_globals is self.names]
        return _line(*own[-1]) if own else "Calling your code"


def _functions_of(code: Any) -> list[FunctionType]:
    while isinstance(code, partial):
        code = code.func
    members = vars(code).values() if isinstance(code, type) else [code]
    functions = [each.fget if isinstance(each, property) else each for each in members]
    return [each for each in functions if isinstance(each, FunctionType)]


def _has_blank(function: FunctionType) -> bool:
    """A blank is `...`, except in an index such as x[...]. Without the text, any `...` is."""
    if lines := listing_of(function.__code__).lines:
        with suppress(SyntaxError):  # The lines of a lambda may be a part of a statement.
            nodes = list(ast.walk(ast.parse("\n".join(lines))))
            indices = [node.slice for node in nodes if isinstance(node, ast.Subscript)]
            others = set(nodes) - {part for index in indices for part in ast.walk(index)}
            return any(isinstance(node, ast.Constant) and node.value is ... for node in others)
    return any(... in code.co_consts for code in with_nested(function.__code__))


def _line(frame: FrameType, number: int) -> str:
    text = linecache.getline(frame.f_code.co_filename, number).strip()[:200]
    return f"Line {number} of `{frame.f_code.co_name}`" + f", `{text}`," * bool(text)
