"""A student wanders through each lesson. Set CONEVIZ_WALKS to take more walks than one."""

import asyncio
import os
from dataclasses import replace

import numpy as np
import pytest

from coneviz.store import disk_cache
from coneviz.widgets import bar as bar_module
from coneviz.widgets.bar import Bar
from coneviz.widgets.controls import Button
from coneviz.widgets.player import Player
from coneviz.widgets.tasks import ActionTask
from tests.lessons import notebooks, student
from tests.lessons.readouts import check_predictions
from tests.lessons.student import differences, opened, pick, screen, send, shown
from tests.widgets.test_jobs import play, until

MOVES = 40


@pytest.fixture(scope="module", autouse=True)
def room(tmp_path_factory):
    """The pages share their experiments as under `coneviz serve`, and no work ends at once."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(disk_cache.ROOM, str(tmp_path_factory.mktemp("room")))
        patch.setattr(bar_module, "PATIENCE_SECONDS", 0)
        yield


class Walk:
    def __init__(self, name, seed):
        self.name, self.random, self.moves = name, np.random.default_rng(seed), []
        self.lesson = opened(name)
        self.lesson.is_open = True
        self.touched = set()

    async def move(self):
        lesson = self.lesson
        kinds = [self.go, self.go, self.answer, self.reload, self.hide]
        kinds += [self.use, self.use, self.use, self.cancel] * bool(student.usable(lesson))
        kinds += [self.drag, self.drag] * bool(student.handles(lesson))
        kinds += [self.look] * bool(lesson.views.names)
        kind = pick(self.random, kinds)
        self.moves.append((lesson.current.name, kind.__name__))
        if kind != self.go:
            self.touched.add(lesson.current.name)
        kind()
        early = self.lesson.state
        await self.rest()
        return early

    async def rest(self):
        await asyncio.sleep(0)
        await until(lambda: not any(bar.working for bar in self.lesson.bars))

    def go(self):
        step = pick(self.random, list(self.lesson.steps.values()))
        line = int(self.random.integers(max(len(step.lines), 1)))
        self.lesson.header.set_state({"step": step.name, "line": line})

    def answer(self):
        step = self.lesson.current
        for index, task in enumerate(step.tasks):
            send(step, index=index, answer=str(getattr(task, "right", "")))

    def use(self):
        student.use(self.lesson, pick(self.random, student.usable(self.lesson)), self.random)

    def cancel(self):
        """A link cannot hold half a result, so the page must say what it shows, and go on."""
        self.use()
        (bar,) = shown(self.lesson, Bar)
        if bar.working:
            send(bar, cancel=True)
            assert bar.is_cancelled and "Cancelled" in bar.message and not bar.working
            assert not opened(self.name, self.lesson.state).header.notice
            pick(self.random, [lambda: send(bar, again=True), self.leave_and_return])()

    def leave_and_return(self):
        here = self.lesson.current.name
        for name in (next(name for name in self.lesson.steps if name != here), here):
            self.lesson.header.set_state({"step": name, "line": 0})

    def drag(self):
        step = self.lesson.current
        sketch, handle = pick(self.random, student.handles(self.lesson))
        before = list(step.solved)
        student.drag(sketch, handle, *(student.somewhere(handle, self.random) for _ in range(4)))
        for task in (task for task in step.tasks if isinstance(task, ActionTask)):
            assert task.name in before or (task.name in step.solved) == task.accepts()

    def look(self):
        name = pick(self.random, self.lesson.views.names)
        picture, view = self.lesson.views.tracked[name]
        camera = {"azimuth": self.random.uniform(-3, 3), "elevation": 0.4, "zoom": 1.5}
        change = {"camera": camera, "own_camera": camera, "progress": 1.0, "layers": ["grid"]}
        if isinstance(picture, Player):
            change |= {"step": len(picture.trace) - 1, "simple": not picture.simple}
        trait = pick(self.random, [trait for trait in change if trait in view])
        picture.set_state({trait: change[trait]})

    def reload(self, state=None):
        before = self.lesson
        (self.lesson,) = notebooks.run(self.name)
        for step in before.steps.values():
            self.lesson.steps[step.name].set_state({"tried": step.tried, "solved": step.solved})
        send(self.lesson.header, open=student.links.encode(state or before.state))

    def hide(self):
        """Go on from a class link."""
        names = [c.name for c in student.usable(self.lesson) if not isinstance(c, Button)]
        name = pick(self.random, ["solutions", *names])
        self.reload(replace(self.lesson.state, hidden=(name,)))
        assert name in self.lesson.hidden
        self.touched |= set(self.lesson.steps) if name != "solutions" else set()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(int(os.environ.get("CONEVIZ_WALKS", "1"))))
@pytest.mark.parametrize("name", notebooks.WITH_STEPS)
def test_after_each_move_a_link_gives_the_same_screen_and_marks_agree_with_it(name, seed):
    async def scenario():
        walk = Walk(name, seed)
        for _ in range(MOVES):
            early = await walk.move()
            lesson, step = walk.lesson, walk.lesson.current
            fresh = opened(name, lesson.state, like=lesson)
            assert not differences(screen(fresh), screen(lesson)), walk.moves
            assert fresh.hidden == lesson.hidden
            pages = [lesson, fresh]
            if early != lesson.state:  # This link was made before the work was done.
                pages.append(opened(name, early, like=lesson))
                assert not differences(screen(pages[-1]), screen(lesson)), walk.moves
            assert not any(page.header.notice for page in pages), walk.moves
            assert not any(bar.failed for bar in lesson.bars), walk.moves
            if step.name not in walk.touched and not step.carries:
                untouched = opened(name, student.links.State(hidden=lesson.hidden), like=lesson)
                untouched.reach(step.name, lesson.header.line)
                assert not differences(screen(untouched), screen(lesson)), walk.moves
            check_predictions(lesson, fresh)

    play(scenario)
