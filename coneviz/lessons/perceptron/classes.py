"""Two classes of points: each x = (w₁, w₂, b) of a run is a line between them."""

from coneviz.store.runs import example, solve
from coneviz.widgets import controls
from coneviz.widgets.lesson import Lesson
from coneviz.widgets.player import Player
from coneviz.widgets.step import Figure

WIDTH = 0.1


class TwoClasses:
    """The cue `own` shows the points "alone", or "beside" their cone. `rewind` goes to a step."""

    def __init__(self, page: Lesson) -> None:
        self.result = solve(example("two-classes", WIDTH), "classical")
        self.picture = self.player = Player(self.result, step=1, simple=True, height=520)
        self.figure = Figure(self.player)
        self.own = page.cue("own", "beside")
        page.watch(self._arrange, self.own)
        self.rewind = page.cue("rewind", 0)
        page.watch(self._rewind, self.rewind)
        page.track("classes", self.player, "camera", "step")
        # Links of the first release hold the number of the update, and not the player's step.
        slider = controls.Slider("update", "Update", 1, self.result.steps - 1, 1, step=1)
        update = page.remember("update", 1, slider.check)
        page.watch(lambda: self.player.set_trait("step", round(update.value)), update)

    @property
    def separates(self) -> bool:
        """Whether the line in the picture has every point on its own side."""
        return self.result.problem.contains(self.result.trace.x[self.player.step])

    def _rewind(self) -> None:
        if self.rewind.value:
            self.player.step = self.rewind.value

    def _arrange(self) -> None:
        """The player's sentence speaks of the cone, so it comes with the cone."""
        with self.player.hold_sync():
            self.player.own = self.own.value
            self.player.panels = () if self.own.value == "alone" else ("sentence", "export")
