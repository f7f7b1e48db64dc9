"""Drawing and experiments that wait until their picture is shown."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from coneviz.widgets.bar import Bar
from coneviz.widgets.controls import Setting


@dataclass
class Deferred:
    """`redraw` brings the widget `picture` up to date with `settings`."""

    redraw: Callable[[], object]
    settings: Sequence[Setting[Any]]
    picture: Any
    drawn_for: list[Any] | None = None
    bars: list[Bar] = field(default_factory=list)
    """Those that hold the background work which `redraw` last started."""

    @property
    def values(self) -> list[Any]:
        return [setting.value for setting in self.settings]

    def run(self, bars: Sequence[Bar]) -> None:
        self.drawn_for, earlier = self.values, [bar.job for bar in bars]
        self.redraw()
        jobs = zip(bars, earlier, strict=True)
        self.bars = [bar for bar, job in jobs if bar.job not in (None, job)]

    def change_step(self, is_shown: Callable[[Any], bool], controls: Bar | None) -> None:
        """Work goes on only if the new step shows its picture, and its progress where it can."""
        for bar in self.bars:
            goes_on = bar.working and is_shown(self.picture) and controls in (bar, None)
            if bar.is_unfinished and not goes_on:
                bar.stop()
                self.drawn_for = None


def outdated(deferred: Sequence[Deferred], is_shown: Callable[[Any], bool]) -> Iterator[Deferred]:
    """Those that are shown, and were drawn for other settings or not at all."""
    return (each for each in deferred if each.drawn_for != each.values and is_shown(each.picture))
