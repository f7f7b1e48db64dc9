"""A short run of the ellipsoid method, which the race has as a rival."""

from coneviz.lessons.late_player import LatePlayer
from coneviz.store.runs import example, solve
from coneviz.teach import Lesson
from coneviz.widgets.step import Figure


class Halving:
    def __init__(self, lesson: Lesson) -> None:
        bar = lesson.controls()
        self.late = LatePlayer(lesson, "halving", bar, simple=True, title="The ellipsoid method")
        self.figure = Figure(self.late.place, controls=bar)
        lesson.watch(self._run, when=self.late.place)

    @property
    def is_inside(self) -> bool:
        player = self.late.player
        return player is not None and player.trace.problem.contains(player.trace.x[player.step])

    def go(self, step: int) -> None:
        assert self.late.player is not None
        self.late.player.step = step

    def _run(self) -> None:
        problem = example("second-order-2d", 0.03)
        self.late.play(lambda _: solve(problem, "ellipsoid"))
