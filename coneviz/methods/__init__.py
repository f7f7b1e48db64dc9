"""One entry for each method: its generator, its part of a trace and a scene, rules and advice."""

from coneviz.basics.errors import InputError
from coneviz.methods.classical import Classical
from coneviz.methods.ellipsoid import Ellipsoid
from coneviz.methods.function import Function, FunctionRun
from coneviz.methods.multirank import Multirank
from coneviz.methods.rescaled import Rescaled
from coneviz.trace.method import Method

METHODS = {method.name: method for method in (Rescaled(), Classical(), Ellipsoid(), Multirank())}
"""The methods that can be asked for by name."""

RECORDED = METHODS | {Function.name: Function()}
"""The methods that a trace can name."""


def chosen(method: object, is_recorded: bool) -> Method:
    """The entry for what the user gave as `method`."""
    if callable(method):
        return FunctionRun(method, is_recorded)
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(
            f"Unknown method {method!r}. Choose one of {', '.join(METHODS)}, "
            "or give a function of your own."
        )
    return METHODS[method]
