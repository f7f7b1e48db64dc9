"""Computing each experiment once for a whole room."""

import hashlib
import inspect
import time
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from coneviz.problem import Problem
from coneviz.run import Result
from coneviz.store import codec
from coneviz.store.cpu_queue import LOOK_SECONDS, Waiter, claim, waiter
from coneviz.store.disk_cache import DiskCache, prepared_folder, room_folder, version
from coneviz.trace.trace import Trace

P = ParamSpec("P")
T = TypeVar("T")

LONGEST_SECONDS = 60
"""What took longer is not kept, since a limit on time may have cut it short."""

_MISSING: Any = object()
_is_preparing = False
_pedigrees: dict[int, str] = {}
"""The keys of the living problems and runs that shared functions have returned, by `id`."""


def shared(function: Callable[P, T]) -> Callable[P, T]:
    """Look the result of a pure, module-level function up before computing it.

    A call is shared only if each argument is a plain setting (None, a number, a string, or a tuple
    of those), or a problem or run that a shared function returned. So a visitor's own problem is
    never stored, nor is anything made from it. Never share a function of text that a visitor
    types. A `job` and its hook are passed on, and make no difference to the key.
    """
    return _sharing(function, travels=True)


def shared_timing(function: Callable[P, T]) -> Callable[P, T]:
    """The same for a measurement of this machine, which is never prepared on another."""
    return _sharing(function, travels=False)


@contextmanager
def preparing() -> Iterator[None]:
    """Meanwhile, results go to the folder of prepared experiments."""
    global _is_preparing
    _is_preparing = True
    try:
        yield
    finally:
        _is_preparing = False


def _sharing(function: Callable[P, T], travels: bool) -> Callable[P, T]:
    signature = inspect.signature(function)
    name = f"{function.__module__}.{function.__qualname__}"

    @wraps(function)
    def look_up(*arguments: P.args, **options: P.kwargs) -> T:
        if (work := waiter.get()) is not None:
            work.check()
        room, prepared = room_folder(), prepared_folder()
        own = prepared if _is_preparing and travels else room and room / "results"
        folders = filter(None, [own, prepared if travels and prepared.is_dir() else None])
        stores, key = [DiskCache(folder) for folder in folders], None
        if stores:
            call = signature.bind(*arguments, **options)
            call.apply_defaults()
            key = _key(name, call.arguments)
        if key is None:
            return function(*arguments, **options)
        result: T
        while (result := _read(stores, key)) is _MISSING:
            with claim(room, key) if room else nullcontext(True) as is_free:
                if work is None or is_free:
                    if (result := _read(stores[:1], key)) is not _MISSING:
                        break
                    began = time.monotonic()
                    result = function(*arguments, **options)
                    if time.monotonic() - began > LONGEST_SECONDS:
                        return result
                    if own:
                        with suppress(TypeError):
                            DiskCache(own).write(key, codec.encode(result))
                    break
            work.wait(LOOK_SECONDS, "waiting for a classmate's run of the same experiment")
        _note_pedigree(result, key)
        return result

    return look_up


def _read(stores: list[DiskCache], key: str) -> Any:
    for store in stores:
        if (content := store.read(key)) is not None:
            with suppress(ValueError, TypeError, LookupError):
                return codec.decode(content)
    return _MISSING


def _key(name: str, arguments: dict[str, Any]) -> str | None:
    try:
        settings = [(n, _plain(value)) for n, value in arguments.items() if not _watches(n, value)]
    except LookupError:
        return None
    return hashlib.sha256(repr((version(), name, settings)).encode()).hexdigest()


def _watches(name: str, value: Any) -> bool:
    """Whether the argument only follows the work, to report its progress or to cancel it."""
    if name == "hooks" and isinstance(value, list | tuple):
        return all(isinstance(getattr(hook, "__self__", None), Waiter) for hook in value)
    return name == "job" or isinstance(value, Waiter)


def _plain(value: object) -> object:
    if value is None or isinstance(value, int | float | str):
        return value
    if isinstance(value, tuple):
        return tuple(map(_plain, value))
    return [_pedigrees[id(value)]]


def _note_pedigree(result: Any, key: str) -> None:
    if isinstance(result, tuple):
        for place, member in enumerate(result):
            _note_pedigree(member, f"{key}/{place}")
    elif isinstance(result, Result):
        _note_pedigree((result.problem, result._trace), key)
    if isinstance(result, Problem | Result | Trace):
        weakref.finalize(result, _pedigrees.pop, id(result), None)
        _pedigrees[id(result)] = key
