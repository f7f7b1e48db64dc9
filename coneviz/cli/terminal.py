"""What the commands share of the terminal: a flag with several values, and plain output."""

import sys
from collections.abc import Sequence


def spread(arguments: Sequence[str], flag: str = "--features") -> list[str]:
    """Write `flag a b` as `flag a flag b`, the only form that Typer knows."""
    spread_out: list[str] = []
    collecting = False
    for argument in arguments:
        if argument.startswith("-") and not argument[1:].isdecimal():
            collecting = argument.partition("=")[0] == flag
        elif collecting and spread_out[-1] != flag:
            spread_out.append(flag)
        spread_out.append(argument)
    return spread_out


def notice(text: str) -> None:
    """Tell the user something on standard error, which leaves standard output to the answer."""
    from coneviz.formats.lines import printable

    print(printable(text), file=sys.stderr)
