"""Two classes of points: each x = (w₁, w₂, b) of a run is a line between them."""

from coneviz.store.runs import example, solve
from coneviz.teach import Lesson
from coneviz.widgets.first_release import OldLayout, keep_update_setting
from coneviz.widgets.player import Player
from coneviz.widgets.step import Figure

WIDTH = 0.1


class TwoClasses:
    picture = OldLayout()

    def __init__(self, page: Lesson) -> None:
        self.result = solve(example("two-classes", WIDTH), "classical")
        panels = ("sentence", "export")
        self.player = Player(self.result, step=1, simple=True, panels=panels, height=520)
        self.figure = Figure(self.player)
        page.track("classes", self.player)
        keep_update_setting(page, self.player)

    @property
    def separates(self) -> bool:
        """Whether the line in the picture has every point on its own side."""
        return self.result.problem.contains(self.result.trace.x[self.player.step])
