"""The landing page: a cone that opens, and a card for each lesson."""

from coneviz.examples import example, example_for
from coneviz.lessons.landing.thumbnails import thumbnails
from coneviz.run import Result, solve
from coneviz.scenes import Scene, build_scene
from coneviz.scenes.pacing import brisk
from coneviz.store.sharing import shared
from coneviz.widgets import controls
from coneviz.widgets.cards import Cards
from coneviz.widgets.layout import column
from coneviz.widgets.page import Page
from coneviz.widgets.player import Player

STARTS = {"sliver": "A sliver", "needle": "100 times thinner"}
SEEDS = {"orthant": 214, "second_order": 248, "semidefinite": 711, "product": 262}
"""With these, a sliver opens past 0.2, no start of Step 4 fails, and x never points away from F."""


@shared
def landing_run(cone: str, start: str) -> tuple[Result, Scene]:
    """A sliver needs no magnifier, and a large σ lets it open wide before it is hit."""
    name = example_for(cone, 3)
    if start == "needle":
        result = solve(example(name))
    else:
        result = solve(example(name, 0.01), sigma=1 / 3, seed=SEEDS[cone])
    return result, brisk(build_scene(result))


class Landing(Page):
    def __init__(self) -> None:
        super().__init__("index")
        self.cone = controls.cone(product=True)
        self.start = controls.Choice("start", "Start from", STARTS, "sliver")
        self.bar = self.controls(self.cone, self.start)
        run = landing_run(self.cone.value, self.start.value)
        panels = ("section", "sentence", "width")
        self.player = Player(run[0], simple=True, panels=panels, height=570, scene=run[1])
        self._show(run)
        self.track("player", self.player)
        self.watch(self._run, self.cone, self.start, now=False)
        self.on_open(self._play)
        self.picture = column(self.player, self.bar)
        self.player.observe(self._fit, "simple")
        self._fit()
        others = [page for page in self.course.pages if page != self.entry]
        self.cards = Cards(self.course, others, thumbnails())

    def _run(self) -> None:
        cone, start, by_hand = self.cone.value, self.start.value, self.header.ready

        def show(run: tuple[Result, Scene]) -> None:
            self._show(run)
            self.player.playing = by_hand

        self.bar.start(lambda job: landing_run(cone, start), show, "Solving")

    def _show(self, run: tuple[Result, Scene]) -> None:
        result, scene = run
        self.player.show(result, scene=scene)
        self.player.title = f"A real run, with σ = 1/{1 / scene.sigma:.0f}"

    def _fit(self, _change: object = None) -> None:
        """The simple view stands in the column of the text. The full one needs the whole page."""
        self.picture.layout.margin = "0 auto"
        self.picture.layout.width = "min(100%, 54rem)" if self.player.simple else "100%"

    def _play(self) -> None:
        """Play by itself, unless a link has chosen a step."""
        self.player.playing = self.player.step == 0 and not self.bar.working
