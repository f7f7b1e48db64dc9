"""A player far down a page, which is made only once the page is open."""

from collections.abc import Callable
from typing import Any

from coneviz.lessons.replay import VIEW, replay, with_scene
from coneviz.run import Result
from coneviz.scenes import Scene
from coneviz.widgets.bar import Bar
from coneviz.widgets.jobs import Job
from coneviz.widgets.layout import column
from coneviz.widgets.page import Page
from coneviz.widgets.player import Player


class LatePlayer:
    """`place` keeps the player's room free until the first run arrives. Links call it `name`.

    `look` holds further arguments of `Player`.
    """

    def __init__(self, page: Page, name: str, bar: Bar, height: int = 600, **look: Any) -> None:
        self._page, self._name, self._bar, self._height = page, name, bar, height
        self._look = look
        self.player: Player | None = None
        self.place = column()
        self.place.layout.min_height = f"{height}px"

    def play(self, run: Callable[[Job], Result], shown: Callable[[Result, Player], object]) -> None:
        """Make a run in the background, put it in the player, and then call `shown`."""

        def make_player(made: tuple[Result, Scene]) -> None:
            result, scene = made
            self.player = Player(result, height=self._height, scene=scene, **self._look)
            self.place.children = [self.player]
            self._page.track(self._name, self.player, *VIEW)
            shown(result, self.player)

        if (player := self.player) is None:
            self._bar.start(with_scene(run), make_player, "Solving")
        else:
            replay(self._bar, player, run, then=lambda result: shown(result, player))
