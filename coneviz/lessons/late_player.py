"""A player far down a page, which is made only once the page is open."""

from collections.abc import Callable
from typing import Any

from coneviz.lessons.replay import with_scene
from coneviz.run import Result
from coneviz.scenes import Scene
from coneviz.widgets.bar import Bar
from coneviz.widgets.ids import numbered_within
from coneviz.widgets.jobs import Job
from coneviz.widgets.layout import column
from coneviz.widgets.page import Page
from coneviz.widgets.player import Player


class LatePlayer:
    """`place` keeps the player's room free until the first run arrives. Links call it `name`.

    A run is shown at its `first_step`. `look` holds further arguments of `Player`.
    """

    def __init__(
        self,
        page: Page,
        name: str,
        bar: Bar,
        height: int = 600,
        first_step: Callable[[Result], int] = lambda _: 0,
        **look: Any,
    ) -> None:
        self._page, self._name, self._bar, self._first_step = page, name, bar, first_step
        self._look = {**look, "height": height}
        self.player: Player | None = None
        self.place = column()
        self.place.layout.min_height = f"{height}px"
        page.reserve(name, self.place)

    def play(
        self, run: Callable[[Job], Result], shown: Callable[[Result], object] = lambda _: None
    ) -> None:
        """Make a run in the background, put it in the player, and then call `shown`."""

        def show(made: tuple[Result, Scene]) -> None:
            result, scene = made
            step = self._first_step(result)
            if self.player is None:
                with numbered_within(f"player {self._name}"):
                    self.player = Player(result, step=step, scene=scene, **self._look)
                self.place.children = [self.player]
                self._page.track(self._name, self.player)
            else:
                self.player.show(result, step, scene=scene)
            shown(result)

        self._bar.start(with_scene(run), show, "Solving")
