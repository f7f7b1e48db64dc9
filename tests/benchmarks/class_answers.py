"""The classroom benchmark with a lecturer: does a class that follows and answers wait longer?

One seated class goes through rounds of 20 s. In each, every visitor goes from one step to another,
and every 10 s changes a setting of the step that they are on. Rounds with and without the lecturer
take turns.

    without   each visitor goes at a time of their own in the first 10 s, and answers nothing
    with      all follow the lecturer, answer within 10 s, and are all given their verdicts at 12 s

A change's wait counts from when it was due, so the time spent behind a step or an answer is in it.

    python -m tests.benchmarks.class_answers [VISITORS [PAIRS_OF_ROUNDS [LESSON_NUMBER]]]
"""

import math
import random
import select
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

import numpy as np

from coneviz.course.contents import course_folder
from tests.benchmarks.classroom import LESSONS, MOST_VISITORS, print_waits
from tests.benchmarks.student import Student
from tests.browser import harness
from tests.browser.client import ClassSocket


@dataclass
class Outcome:
    waits: dict = field(default_factory=lambda: {False: [], True: []})
    """For changes, by whether the lecturer led."""
    follows: list = field(default_factory=list)
    tally_seconds: list = field(default_factory=list)
    given: int = 0
    wrongly_counted: int = 0


class Follower(Student):
    """A visitor whose page also has the class's socket."""

    def __init__(self, server, lesson, number):
        super().__init__(
            server.page_url(lesson, f"token={server.token}"), [], random.Random(number)
        )
        self.room = ClassSocket(server, lesson, self.session)
        self.room.send(following=True)
        self.lists = {
            w["outline"]["name"]: id for id, w in self.widgets.items() if w.get("outline")
        }
        self.is_held = None

    def predictions(self):
        """The steps that have a prediction and a control, each with its task."""
        for place, step in enumerate(self.steps):
            self.place = place
            items = self.widgets[self.lists[step["name"]]]["items"]
            if items and items[0]["kind"] == "predict" and self._choices():
                yield step, items[0]

    def wait(self, until, outcome):
        """Keep both sockets read, and follow the lecturer."""
        while (left := until - time.monotonic()) > 0:
            ready, *_ = select.select([self.socket.sock, self.room.socket.sock], [], [], left)
            if self.socket.sock in ready:
                self.receive_frame()
            if self.room.socket.sock in ready and (place := self.room.receive().get("place")):
                if place["held"]:
                    self.go(place["step"])
                    outcome.follows.append(time.monotonic() - place["sent"])
                elif self.is_held:
                    self.ask_kernel(*self.is_held, held=False)

    def go(self, name):
        self.place = [step["name"] for step in self.steps].index(name)
        assert self._reach(self.steps[self.place], time.monotonic() + harness.PATIENCE) < math.inf

    def ask_kernel(self, step, answer, held):
        self.custom = None
        self.tell(self.lists[step], {"index": 0, "answer": answer, "held": held})
        self.receive_until(lambda: "vote" in (self.custom or {}))
        self.is_held = (step, answer) if held else None
        return self.custom["vote"]

    def attend(self, step, item, round, start, pause, outcome):
        """One round, which the lecturer leads if it has a number. Returns the answer given."""
        first, index = self.chance.uniform(0.01, 1) * pause, self.chance.randrange(2)
        agenda = [(first, "change"), (first + pause, "change")]
        agenda += [(self.chance.uniform(0.01, 1) * pause, "answer" if round else "go")]
        while agenda:
            agenda.remove(due := min(agenda))
            seconds, action = due
            self.wait(start + seconds, outcome)
            if action == "go":
                self.go(step["name"])
            elif action == "answer" and self.steps[self.place]["name"] != step["name"]:
                assert seconds < harness.PATIENCE, "nobody led"
                agenda.append((seconds + 0.1, action))
            elif action == "answer":
                vote = self.ask_kernel(step["name"], (item["options"] or "01")[index], held=True)
                self.room.send(task=item["name"], vote=vote, round=round)
            else:
                late = time.monotonic() - start - seconds
                _, wait = self.change_a_setting(pause, time.monotonic() + harness.PATIENCE)
                outcome.waits[bool(round)].append(late + wait)
        self.wait(start + 2 * pause, outcome)
        return index


def hold_class(server, lesson, visitors, pairs, pause=10):
    assert 0 < visitors <= MOST_VISITORS and 0 < pairs <= 20
    outcome, rounds = Outcome(), Counter()
    lecturer = ClassSocket(server, lesson, address=server.lecturers_url())
    with ThreadPoolExecutor(6) as door:
        students = list(door.map(lambda k: Follower(server, lesson, k), range(visitors)))
    asked = list(students[0].predictions())
    assert len(asked) > 1, "this lesson has too few predictions with a control"
    with ThreadPoolExecutor(visitors) as pool:
        for number in range(2 * pairs):
            (before, _), (step, item) = (asked[(number // 2 + k) % len(asked)] for k in (-1, 0))
            # Each kind of round comes first as often, since the first fills the room's store.
            is_led = number % 4 in (1, 2)
            list(pool.map(Follower.go, students, [before["name"]] * visitors))
            rounds[item["name"]] += is_led
            round, start = is_led and rounds[item["name"]], time.monotonic()
            work = [
                pool.submit(s.attend, step, item, round, start, pause, outcome) for s in students
            ]
            counted = is_led and lead(lecturer, step, item, start, pause, visitors, outcome)
            given = Counter(each.result() for each in work)
            if is_led:
                outcome.given += visitors
                outcome.wrongly_counted += (given - counted).total() + (counted - given).total()
                lecturer.send(task=item["name"], new_round_after=round)
                lecturer.receive_until(lambda: not lecturer.counts(item["name"]))  # noqa: B023
    for student in students:
        student.room.close()
        student.close()
    lecturer.close()
    return outcome


def lead(lecturer, step, item, start, pause, visitors, outcome):
    """Go to the step, wait for the tally, and reveal the answer. Returns the counts."""
    place = {"file": "lesson", "step": step["name"], "line": 0, "sent": start}
    lecturer.send(place={**place, "held": [item["name"]]})
    lecturer.receive_until(lambda: lecturer.counts(item["name"]).total() >= visitors)
    outcome.tally_seconds.append(time.monotonic() - start)
    time.sleep(max(start + 1.2 * pause - time.monotonic(), 0))
    lecturer.send(place={**place, "held": []})
    return lecturer.counts(item["name"])


def main(visitors=100, pairs=6, number=1):
    with tempfile.TemporaryDirectory() as nothing:
        options = ("--room", "--host", "127.0.0.1", "--visitors", visitors)
        environment = {"CONEVIZ_PREPARED": nothing}
        with harness.serve(course_folder(), *options, environment=environment) as server:
            outcome = hold_class(server, LESSONS[number - 1], visitors, pairs)
    print(f"{visitors} visitors in {LESSONS[number - 1]}, {pairs} rounds of each kind")
    print_waits("a change, without the lecturer", outcome.waits[False])
    print_waits("a change, while following and answering", outcome.waits[True])
    without, led = (np.percentile(w, 95, method="higher") for w in outcome.waits.values())
    print(f"p95 ratio: {led / without:.2f} (target 1.5)")
    print_waits("a step followed", outcome.follows)
    print(f"answers: {outcome.given} given, {outcome.wrongly_counted} lost or miscounted")
    print(f"the slowest tally was whole after {max(outcome.tally_seconds):.1f} s")
    if outcome.wrongly_counted:
        sys.exit(1)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
