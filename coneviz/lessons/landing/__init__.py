"""The landing page: a running example, and a card for each lesson."""

from coneviz.examples import example, example_for
from coneviz.lessons.landing.thumbnails import thumbnails
from coneviz.lessons.replay import VIEW, replay
from coneviz.run import solve
from coneviz.widgets import controls
from coneviz.widgets.cards import Cards
from coneviz.widgets.layout import column
from coneviz.widgets.page import Page
from coneviz.widgets.player import Player


class Landing(Page):
    def __init__(self) -> None:
        super().__init__("index")
        self.cone = controls.cone(product=True)
        self.bar = self.controls(self.cone)
        self.player = Player(
            solve(example("needle")), panels=("section", "sentence", "width"), height=540
        )
        self.track("player", self.player, *VIEW)
        self.watch(self._run, self.cone, now=False)
        self.on_open(self._play)
        self.picture = column(self.bar, self.player)
        self.cards = Cards(thumbnails())

    def _run(self) -> None:
        problem = example(example_for(self.cone.value, 3))
        replay(self.bar, self.player, lambda job: solve(problem, hooks=[job.hook]))

    def _play(self) -> None:
        """Play by itself, unless a link has chosen a step."""
        self.player.playing = self.player.step == 0 and not self.bar.working
