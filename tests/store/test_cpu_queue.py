"""The other kernel is played by files that carry the id of this process's parent."""

import os
import subprocess
import sys
import threading

import pytest

from coneviz.store import cpu_queue, sharing
from coneviz.store.sharing import shared
from coneviz.widgets import controls
from coneviz.widgets.lesson import Lesson
from coneviz.widgets.readout import Readout
from coneviz.widgets.step import Figure
from tests.widgets.test_jobs import endless, open_bar, play, until


@pytest.fixture
def queue(room, monkeypatch):
    monkeypatch.setattr(cpu_queue, "_lanes", lambda: 1)
    (room / "queue").mkdir()
    return room / "queue"


def says(bar, words):
    return lambda: bar.progress and words in bar.progress["text"]


def ended_process():
    with subprocess.Popen([sys.executable, "-S", "-c", ""]) as process:
        return process.pid


def test_long_work_waits_and_says_so_while_quick_work_goes_ahead(queue):
    async def scenario():
        bar, quick, ended, seen = open_bar(), open_bar(), threading.Event(), []
        (other := queue / f"00-0-{os.getppid()}").touch()
        bar.start(endless(ended), print)
        await until(says(bar, "the room is busy (1 ahead)"))
        quick.start(lambda job: job.check(), seen.append)
        await until(lambda: seen)
        other.unlink()
        await until(says(bar, "1 of 4"))
        other.touch()
        await until(says(bar, "the room is busy"))
        bar.stop()
        await until(lambda: ended.is_set() and list(queue.iterdir()) == [other])

    play(scenario)


def test_longer_work_and_dead_kernels_hold_nobody_up(queue):
    async def scenario():
        bar, ended = open_bar(), threading.Event()
        (queue / f"20-0-{os.getppid()}").touch()
        (dead := queue / f"00-0-{ended_process()}").touch()
        bar.start(endless(ended), print)
        await until(lambda: not dead.exists() and any(queue.glob(f"01-*-{os.getpid()}")))
        assert bar.progress["text"] == "1 of 4"
        bar.stop()
        await until(ended.is_set)

    play(scenario)


@pytest.mark.parametrize("classmate_dies", [False, True])
def test_an_experiment_under_way_elsewhere_is_waited_for(room, monkeypatch, classmate_dies):
    monkeypatch.setattr(sharing, "_key", lambda *_: "abcd")

    async def scenario():
        bar, seen = open_bar(), []
        (claim := room / "abcd.claim").write_text(str(os.getppid()))
        bar.start(lambda job: shared(lambda: "mine")(), seen.append)
        await until(says(bar, "classmate"))
        if classmate_dies:
            claim.write_text(str(ended_process()))
        else:
            shared(lambda: "theirs")()
        await until(lambda: seen)
        assert seen == ["mine" if classmate_dies else "theirs"]

    play(scenario)


def test_work_is_dropped_when_its_step_is_left_and_starts_again_on_a_return():
    async def scenario():
        lesson, shown, runs = Lesson("07_the_race"), Readout(), []
        bar = lesson.controls(controls.seed())

        def start():
            runs.append(threading.Event())
            bar.start(endless(runs[-1]), print)

        lesson.watch(start, when=shown)
        for name, picture in {"before": Readout(), "race": shown, "also": shown}.items():
            lesson.add_step(name, Figure(picture))
            lesson.step(name)
        lesson.is_open = True
        lesson.open()
        assert runs == []
        lesson.reach("race")
        lesson.reach("also")
        assert len(runs) == 1 and bar.working
        lesson.reach("before")
        await until(runs[0].is_set)
        lesson.reach("race")
        assert len(runs) == 2 and bar.working
        bar.stop()

    play(scenario)
