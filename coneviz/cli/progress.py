"""Telling the terminal how a long run is getting on."""

import sys
import time
from types import TracebackType
from typing import Self

from coneviz.solvers.events import Event, Rescaling, is_oracle_call

QUIET_SECONDS = 1.0
"""A run that is over sooner shows no progress."""


class Progress:
    """A hook that reports on standard error: in place on a terminal, now and then in a log."""

    def __init__(self) -> None:
        self._began = time.monotonic()
        self._due = self._began + QUIET_SECONDS
        self._in_place = sys.stderr.isatty()
        self._calls = self._rescalings = self._shown = 0

    def __call__(self, event: Event) -> None:
        self._calls += is_oracle_call(event)
        self._rescalings += type(event) is Rescaling
        now = time.monotonic()
        if now >= self._due:
            self._due = now + (0.2 if self._in_place else 5.0)
            self._show(
                f"{self._calls:,} oracle calls, {self._rescalings:,} rescalings, "
                f"{now - self._began:.0f} s. Ctrl-C stops the run."
            )

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        if self._in_place and self._shown:
            print("\r" + " " * (self._shown + len("^C")), end="\r", file=sys.stderr, flush=True)

    def _show(self, line: str) -> None:
        self._shown = len(line)
        print(f"\r{line}" if self._in_place else f"{line}\n", end="", file=sys.stderr, flush=True)
