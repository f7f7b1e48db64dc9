"""A whole run of the multi-rank method, on cones that keep it busy."""

from coneviz.lessons.late_player import LatePlayer
from coneviz.store.runs import example, solve
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.player import Player
from coneviz.widgets.step import Figure

BUSY = {
    "product-2d": "Wedge of curved blocks (2D)",
    "isometric": "Matrix sliver (3D)",
    "friction": "Friction cones (3D)",
    "needle-6d": "Needle (6D)",
}


def drops_a_cut(player: Player, step: int) -> bool:
    trace = player.trace
    kept, before = (len(trace.kept_cuts(at)[1]) for at in (step, max(step - 1, 0)))
    return bool(trace.block[step] >= 0) and kept <= before


class Watching:
    def __init__(self, lesson: Lesson) -> None:
        self.example = controls.example(BUSY, "product-2d")
        self.example.as_menu = True
        self.width = controls.width(1e-3, high=0.01)
        bar = lesson.controls(self.example, self.width)
        self.late = LatePlayer(
            lesson, "run", bar, compact=True, layers=["ball"], title="Multi-rank"
        )
        self.figure = Figure(self.late.place, controls=bar)
        lesson.watch(self._run, self.example, self.width, when=self.late.place)

    @property
    def is_at_a_drop(self) -> bool:
        player = self.late.player
        return player is not None and drops_a_cut(player, player.step)

    def go_to_first(self, dropping: bool) -> None:
        player = self.late.player
        assert player is not None
        steps = range(1, len(player.trace))
        player.step = next(step for step in steps if drops_a_cut(player, step) == dropping)

    def _run(self) -> None:
        problem = example(self.example.value, self.width.value)
        self.late.play(lambda job: solve(problem, "multirank", hooks=[job.hook]))
