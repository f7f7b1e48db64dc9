"""Moves at random, with work going on in the background. The verdict is judged by the editor."""

import asyncio
import random
import threading
from contextlib import suppress

import numpy as np
import pytest

import coneviz as cv
from coneviz.course import links
from coneviz.formats import loads
from coneviz.lessons.playground import Playground, page, running
from coneviz.lessons.playground.editor import TABS
from tests.lessons.playground.using import (
    BAD_TEXTS,
    FILES,
    TEXTS,
    VERDICTS,
    assert_verdict_fits,
    from_fields,
    said,
    send,
    unknowns_of,
)
from tests.widgets.test_jobs import play

MOVES = 40


@pytest.fixture
def gate(monkeypatch):
    """While it is clear, reading and solving in the background wait."""
    gate = threading.Event()
    gate.set()

    def held(function):
        def call(*arguments, **options):
            try:
                asyncio.get_running_loop()
            except RuntimeError:
                assert gate.wait(60)
            return function(*arguments, **options)

        return call

    monkeypatch.setattr(running, "solve", held(running.solve))
    monkeypatch.setattr(page, "read", held(page.read))
    monkeypatch.setattr(running, "MAX_PAGE_STEPS", 3000)
    yield gate
    gate.set()


class Visitor:
    def __init__(self, gate, seed=0):
        self.gate, self.random = gate, random.Random(seed)
        self.open("")

    def open(self, word):
        self.page = Playground()
        self.editor = self.page.editor
        send(self.page.header, {"open": word})

    async def wait(self):
        self.gate.set()
        while self.page.bar.working:
            await asyncio.sleep(0.002)

    def choose(self, **values):
        send(self.page.bar, {"values": values})

    def tab(self, name=None):
        send(self.editor.bar, {"values": {"tab": name or self.random.choice(list(TABS))}})
        return getattr(self.editor, self.editor.tab.value)

    def example(self):
        self.choose(example=self.random.choice(["own", "wedge", "product-2d", "two-classes"]))

    def method(self):
        self.choose(method=self.random.choice(["rescaled", "ellipsoid", "multirank"]))

    def write(self):
        text, box = self.random.choice([*TEXTS, *BAD_TEXTS]), self.tab("type").view
        send(box, {}, text.encode())
        assert box.text == text

    def upload(self):
        name = self.random.choice(list(FILES))
        send(self.tab("file").box, {"file": name}, FILES[name].encode())

    def drag(self):
        tool = self.tab(self.random.choice(["draw", "points"]))
        if not self.editor.notice.text and tool.sketch.handles:
            knob = self.random.choice(tool.sketch.handles)
            for done in False, True:
                to = np.array([self.random.gauss(at, 0.5) for at in knob.at])
                tool.sketch.drag(knob.id, to, done=done)
                self.judge()

    def change_a_part(self):
        fields = self.tab("matrices").fields
        if count := len(fields.content["parts"]):
            index, entry = self.random.randrange(count), self.random.choice(["-3", "1/2", "7", "?"])
            cells = [[index, 0, 0, 0, entry]]
            send(fields, self.random.choice([{"cells": cells}, {"remove": index}]))

    def add(self):
        self.tab("draw")
        button = self.random.choice(["add_half_space", "add_round_cone", "add_matrix"])
        send(self.editor.shapes.bar, {"pressed": [button]})

    def undo(self):
        send(self.editor.bar, {"pressed": [self.random.choice(["undo", "undo", "redo"])]})

    def cancel(self):
        send(self.page.bar, {"cancel": True})

    async def reload(self):
        before, was_read = self.visible(), not self.page.reading.is_pending
        word = links.encode(self.page.state)
        self.page.bar.stop()
        self.open(word)
        await self.wait()
        assert self.page.header.notice == ""
        if before is not None and was_read:
            assert np.array_equal(self.visible()[0].A, before[0].A)

    def visible(self):
        """The problem and its unknowns, read from the tab in view, or None if that shows none."""
        tab, editor = self.editor.tab.value, self.editor
        assert getattr(editor, tab).view in editor.view.children[1].children
        if editor.notice.text or tab == "draw":
            return None
        if tab == "matrices":
            parts, unknowns, _ = editor.matrices.fields.content.values()
            return from_fields([(p["kind"], p["matrices"]) for p in parts], unknowns), unknowns
        if tab == "points":
            first, second = (shape.points for shape in editor.points.sketch.shapes[1:3])
            rows = np.vstack(
                [np.c_[first, np.ones(len(first))], -np.c_[second, np.ones(len(second))]]
            )
            names = editor.points.sketch.shapes[0].names
            weights = ["w1", "w2"] if names == ("p₁", "p₂") else [f"w[{name}]" for name in names]
            return cv.Problem(rows, cv.Orthant(len(rows))), [*weights, "b"]
        with suppress(cv.InputError):
            problem = loads(editor.type.view.text if tab == "type" else editor.file.box.text)
            return problem, unknowns_of(problem)
        return None

    def judge(self):
        report, shown = self.page.report, self.visible()
        headline, values = report.content["headline"], report.content["values"]
        has_player = report.has_run and report.content["tone"] != "stale"
        has_verdict, run = headline.startswith(VERDICTS), self.page.player.trace
        assert has_verdict or not (has_player or values)
        if has_player:
            assert run.settings.method == self.page.method.value
            assert headline.startswith("Solved") == (run.stop.status == "solved")
        if notice := self.editor.notice.text:
            assert not has_verdict or not any(
                word in notice for word in ("mistake", "be read", "been read")
            )
        elif self.editor.tab.value == "draw":
            if has_player:
                self.judge_drawing(run.problem)
        elif has_verdict:
            assert shown is not None
            assert_verdict_fits(*shown, headline, values)
            if has_player:
                sizes = (np.sort(np.abs(each.A).sum(axis=1)) for each in (run.problem, shown[0]))
                assert next(sizes) == pytest.approx(next(sizes))
        elif shown is not None and not self.page.bar.working:
            assert headline in ("Cancelled.", "Not solved yet.") or "refused" in said(self.page)

    def judge_drawing(self, problem):
        """Each arrow is a row of the run's problem, and each other knob is in one of its cones."""
        rows = problem.A / np.maximum(np.linalg.norm(problem.A, axis=1, keepdims=True), 1e-300)
        for knob in self.editor.draw.sketch.handles:
            at = np.array(knob.at) / np.linalg.norm(knob.at)
            if knob.shows == "halfspace":
                assert (rows @ at).max() == pytest.approx(1)
            elif knob.shows == "arrow":
                assert any(block.contains(at) for block in problem.blocks)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_the_verdict_always_belongs_to_the_problem_in_the_editor(gate, seed):
    async def walk():
        visitor = Visitor(gate, seed)
        moves = ["tab", "example", "method", "write", "write", "upload", "drag", "change_a_part"]
        for _ in range(MOVES):
            move = visitor.random.choice([*moves, "add", "undo", "cancel", "reload"])
            print(move)
            if move == "reload":
                await visitor.reload()
            else:
                is_held = visitor.random.random() < 0.3
                if is_held:
                    gate.clear()
                getattr(visitor, move)()
                visitor.judge()
                if not is_held:
                    await visitor.wait()
                    assert not said(visitor.page).startswith("Not ")
            visitor.judge()
        await visitor.wait()

    play(walk)


def test_a_change_of_method_while_a_table_is_read_drops_neither(gate):
    async def visit():
        visitor = Visitor(gate)
        box = visitor.tab("file").box
        gate.clear()
        send(box, {"file": "fruit.csv"}, FILES["fruit.csv"].encode())
        visitor.choose(method="ellipsoid")
        assert (box.remark, said(visitor.page).strip()) == ("fruit.csv", "Not read yet.")
        await visitor.wait()
        trace = visitor.page.trace
        assert (trace.problem.name, trace.settings.method) == ("fruit", "ellipsoid")

    play(visit)


@pytest.mark.parametrize("move", ["upload", "example"])
def test_cancel_leaves_no_result_and_the_work_can_be_done_again(gate, move):
    async def visit():
        visitor = Visitor(gate)
        gate.clear()
        if move == "upload":
            send(visitor.tab("file").box, {"file": "fruit.csv"}, FILES["fruit.csv"].encode())
        else:
            visitor.choose(example="wedge")
        visitor.cancel()
        await visitor.wait()
        assert said(visitor.page).startswith("Cancelled.") and not visitor.page.report.has_run
        assert visitor.page.run_again.visible
        visitor.page.run_again.action()
        await visitor.wait()
        assert visitor.page.trace.problem.name == {"upload": "fruit", "example": "wedge"}[move]
        assert not visitor.page.run_again.visible

    play(visit)
