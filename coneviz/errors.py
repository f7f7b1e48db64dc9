"""The one error that coneviz raises for bad input."""


class InputError(ValueError):
    """Something given to coneviz cannot be used. The message names the cause and what to do."""
