"""A player that follows a page's settings."""

from collections.abc import Callable

from coneviz.run import Result
from coneviz.scenes import Scene
from coneviz.store.runs import build_scene
from coneviz.widgets.bar import Bar
from coneviz.widgets.jobs import Job
from coneviz.widgets.player import Player


def replay(
    bar: Bar,
    player: Player,
    run: Callable[[Job], Result],
    step: int = 0,
) -> None:
    """Make a run and its scene in the background, and show it at `step`."""

    def show(made: tuple[Result, Scene]) -> None:
        player.show(made[0], step, scene=made[1])

    bar.start(with_scene(run), show, "Solving")


def with_scene(run: Callable[[Job], Result]) -> Callable[[Job], tuple[Result, Scene]]:
    def work(job: Job) -> tuple[Result, Scene]:
        result = run(job)
        return result, build_scene(result)

    return work
