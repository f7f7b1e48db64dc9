"""The one error that coneviz raises for bad input."""

from collections.abc import Collection


class InputError(ValueError):
    """Something given to coneviz cannot be used. The message names the cause and what to do."""


def one_of(name: object, known: Collection[str], what: str) -> str:
    """`name` if it is one of the `known` names, or an error that lists them."""
    if not isinstance(name, str) or name not in known:
        raise InputError(f"Unknown {what} {name!r}. Choose from {', '.join(known)}.")
    return name
