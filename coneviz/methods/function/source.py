"""The text of a user's function and of the helpers that it uses, and the line that is running."""

import ast
import dis
import functools
import inspect
import os
import sysconfig
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, FrameType, FunctionType, MethodType, ModuleType
from typing import Any

from coneviz.basics.errors import InputError
from coneviz.trace.settings import Listing

Place = tuple[int, int]
"""The index of a listing, and the number of a line in its file or cell."""

MOST_FUNCTIONS = 16

_NOT_PLAIN = inspect.CO_GENERATOR | inspect.CO_COROUTINE | inspect.CO_ASYNC_GENERATOR
_LIBRARIES = (sysconfig.get_path("stdlib"), f"{Path(__file__).parents[2]}{os.sep}", "<frozen")
_OPERATORS = ("BINARY_OP", "COMPARE_OP")
_Definition = ast.FunctionDef | ast.Lambda


class Source:
    """A method's `listings`: the function itself, and then the user's functions that it names."""

    def __init__(self, method: Callable[..., object]) -> None:
        self.method = method
        functions = reachable(_checked(method), method)
        self._main = functions[0].__code__
        self._codes: list[CodeType] = []  # Kept alive, so that no other object gets their ids.
        self._listing_of: dict[int, int] = {}
        self._places: dict[tuple[int, int], Place] = {}  # So that a long run shares a few tuples.
        listings: list[Listing] = []
        for function in functions:
            if id(function.__code__) not in self._listing_of:
                codes = list(with_nested(function.__code__))
                self._codes += codes
                self._listing_of |= {id(code): len(listings) for code in codes}
                listings.append(listing_of(function.__code__))
        self.listings = tuple(listings)
        self.start: Place = (0, self._main.co_firstlineno)

    def place_of(self, frame: FrameType | None) -> Place:
        """The line that is running in this frame, or else in the nearest listed caller."""
        while frame is not None:
            instruction = id(frame.f_code), frame.f_lasti
            if place := self._places.get(instruction):
                return place
            listing = self._listing_of.get(instruction[0])
            if listing is not None:
                line = frame.f_lineno or frame.f_code.co_firstlineno
                return self._places.setdefault(instruction, (listing, line))
            frame = frame.f_back
        return self.start

    def main_frame(self, frame: FrameType | None) -> FrameType | None:
        """The function's own frame among the callers. Later it tells which `return` was taken."""
        while frame is not None and frame.f_code is not self._main:
            frame = frame.f_back
        return frame

    def place_of_error(self, error: BaseException, frame: FrameType | None) -> Place:
        """The innermost listed line of the traceback, or else the last that `frame` has run."""
        place, entry = self.place_of(frame), error.__traceback__
        while entry is not None:
            listing = self._listing_of.get(id(entry.tb_frame.f_code))
            if listing is not None:
                place = listing, entry.tb_lineno or entry.tb_frame.f_code.co_firstlineno
            entry = entry.tb_next
        return place

    def place_of_return(self, frame: FrameType | None) -> Place:
        """One that never called `system` has left no frame, but may have only one `return`."""
        if frame is not None:
            return self.place_of(frame)
        node = _definition(self._main)[0]
        returns = [each for each in ast.walk(node) if isinstance(each, ast.Return)] if node else []
        return (0, returns[0].lineno) if len(returns) == 1 else self.start

    def in_words(self, place: Place) -> str:
        """Such as: Line 4 of perceptron, “x = x + d”,"""
        listing = self.listings[place[0]]
        text = listing.text_of(place[1])
        return f"Line {place[1]} of {listing.name}" + f", “{text}”," * bool(text)


def _checked(method: Callable[..., object]) -> FunctionType:
    """The Python function behind a method, if that can be called as method(system)."""
    function: Any = method
    while isinstance(function, functools.partial):
        function = function.func
    function = inspect.unwrap(function)
    if not isinstance(function, FunctionType | MethodType | type):
        function = type(function).__call__
    function = getattr(function, "__func__", function)
    if not isinstance(function, FunctionType):
        raise InputError(
            f"The method must be a function written in Python, as in `def method(system):`, "
            f"and {method!r} is not one."
        )
    name = function.__name__
    if function.__code__.co_flags & _NOT_PLAIN:
        raise InputError(
            f"{name} has `yield` or `async`. Write a plain function that returns x: "
            "its calls of `system` are recorded by themselves."
        )
    try:
        inspect.signature(method, follow_wrapped=False).bind(None)
    except TypeError:
        raise InputError(
            f"A method is called with one argument, as in `def {name}(system):`. "
            f"Give any other parameter of {name} a default, or fix it with functools.partial."
        ) from None
    return function


def reachable(main: FunctionType, method: object) -> list[FunctionType]:
    """The function, and those of the user's that its names lead to, directly or through others."""
    found = [main]
    for function in found:
        names = [name for code in with_nested(function.__code__) for name in code.co_names]
        values = [method, *(function.__globals__.get(name) for name in names)]
        values += [*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values()]
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # The cell is still empty.
                values.append(cell.cell_contents)
        for other in (each for value in values for each in _functions_in(value, names)):
            if other not in found and _is_users(other) and len(found) < MOST_FUNCTIONS:
                found.append(other)
    return found


def _functions_in(value: object, names: list[str]) -> Iterator[FunctionType]:
    """The value if it is a function, or else its attributes of those names that are functions."""
    if isinstance(value, functools.partial):
        for part in (value.func, *value.args, *value.keywords.values()):
            yield from _functions_in(part, names)
    elif isinstance(value, MethodType):
        yield from _functions_in(value.__self__, [value.__name__, *names])
    elif isinstance(value, FunctionType):
        inner = inspect.unwrap(value)
        yield inner if isinstance(inner, FunctionType) else value
    else:
        kind = value if isinstance(value, type) else type(value)
        for owner in [value] if isinstance(value, ModuleType) else kind.__mro__:
            members = (vars(owner).get(name) for name in names)
            yield from (member for member in members if isinstance(member, FunctionType))


def _is_users(function: FunctionType) -> bool:
    file = function.__code__.co_filename
    return not (file.startswith(_LIBRARIES) or "site-packages" in file or "dist-packages" in file)


def with_nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from with_nested(constant)


def listing_of(code: CodeType) -> Listing:
    node, lines = _definition(code)
    text = lines[code.co_firstlineno - 1 : node.end_lineno] if node else []
    text = [line.rstrip().expandtabs(4) for line in text]
    margin = min((len(line) - len(line.lstrip()) for line in text if line), default=0)
    return Listing(code.co_name, code.co_firstlineno, tuple(line[margin:] for line in text))


def _definition(code: CodeType) -> tuple[_Definition | None, list[str]]:
    """The function in the syntax tree of its file or cell, and the lines of that.

    It is None if the text is gone, or if the file has been edited since the function was loaded.
    """
    try:
        lines = inspect.findsource(code)[0]
        tree, compiled = _parsed("".join(lines))
    except (OSError, SyntaxError, ValueError, IndexError):
        return None, []
    for node in ast.walk(tree):
        if not isinstance(node, _Definition):
            continue
        first = min(each.lineno for each in [node, *getattr(node, "decorator_list", ())])
        if (getattr(node, "name", "<lambda>"), first) == (code.co_name, code.co_firstlineno):
            # pytest rewrites the code of an assert.
            has_assert = any(isinstance(each, ast.Assert) for each in ast.walk(node))
            is_same = has_assert or _fingerprint(code) in map(_fingerprint, compiled)
            return (node if is_same else None), lines
    return None, []


@functools.lru_cache(maxsize=8)
def _parsed(text: str) -> tuple[ast.Module, list[CodeType]]:
    """The text is compiled to compare it with the function, and is not run."""
    with warnings.catch_warnings(action="ignore"):
        tree = ast.parse(text)
        code = compile(tree, "", "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT, dont_inherit=True)
    return tree, list(with_nested(code))


def _fingerprint(code: CodeType) -> object:
    """What an edit nearly always changes, and the way in which a cell is compiled does not."""
    numbers = [each for each in code.co_consts if isinstance(each, int | float)]
    lines = {line for _, _, line in code.co_lines()}
    operators = [step.argrepr for step in dis.get_instructions(code) if step.opname in _OPERATORS]
    return code.co_name, code.co_names, code.co_varnames, numbers, lines, operators
