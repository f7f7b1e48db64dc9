"""The load test at a small size, with one visitor for each lesson and no timing."""

from tests.benchmarks import class_answers
from tests.benchmarks.classroom import LESSONS, hold_class
from tests.browser import harness


def test_a_class_that_arrives_at_once_is_served_and_leaves_no_kernel(tmp_path):
    size = len(LESSONS)
    with harness.serve(harness.course_copy(tmp_path)) as server:
        outcome = hold_class(
            server, [], size, 0, seconds=harness.PATIENCE, pause_seconds=2, turns=2
        )
        assert "Traceback" not in server.log()
    assert outcome.failures == []
    assert len(outcome.openings) == outcome.kernels_open == size
    assert len(outcome.changes) == 2 * size
    assert outcome.kernels_left == 0


def test_a_class_that_follows_loses_no_answer(tmp_path):
    with harness.serve(harness.course_copy(tmp_path), "--room", "--host", "127.0.0.1") as server:
        outcome = class_answers.hold_class(server, LESSONS[0], visitors=4, pairs=2, pause=0.5)
        assert "Traceback" not in server.log()
    assert (outcome.given, outcome.wrongly_counted, len(outcome.follows)) == (8, 0, 8)
    assert [len(waits) for waits in outcome.waits.values()] == [16, 16]
