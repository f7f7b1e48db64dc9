import numpy as np
import pytest

import coneviz as cv
from coneviz.course import links
from coneviz.formats import dumps, loads
from coneviz.formats.levels import Levels
from coneviz.lessons.playground import Playground
from coneviz.lessons.playground.document import TYPED, Document

PROGRAM = "max 3x + 2y; x + 4y < 8; 2x + y < 5; x, y > 0"


def opened(text):
    playground = Playground()
    playground.open()
    playground.edit(Document(text, TYPED))
    return playground


@pytest.mark.parametrize(
    ("text", "best", "value"),
    [
        (PROGRAM, 58 / 7, lambda x, y: 3 * x + 2 * y),
        ("max x + 3y; x + y < 1e5; x, y > 0; y < 4e4", 1.8e5, lambda x, y: x + 3 * y),
        ("min x + y + 7; x, y > 0", 7, lambda x, y: x + y + 7),
        ("max x; x + y + z = 1; x, y > 0; z > 0.2", 0.8, lambda x, y, z: x),
        ("min x^2 + y^2; x + y > 2000", 2e6, lambda x, y: x**2 + y**2),
        ("min |x| + |y|; x + 2y > 2", 1, lambda x, y: abs(x) + abs(y)),
        (
            "min norm(x - 3, y) + norm(x, y - 3); x + y < 2",
            np.sqrt(20),
            lambda x, y: np.hypot(x - 3, y) + np.hypot(x, y - 3),
        ),
    ],
)
def test_a_run_at_a_level_comes_that_close_to_the_optimum(text, best, value):
    levels = Levels(loads(text))
    assert levels.sign * levels.best == pytest.approx(best, rel=1e-7)
    level = levels.level(1e-4)
    assert abs(level - best) == pytest.approx(1e-4 * levels.span, rel=0.01)
    problem = levels.problem(level)
    found = value(*cv.solve(problem, "multirank").answer.values())
    assert min(level, best) < found < max(level, best)
    again = Levels(loads(dumps(problem))).problem(level)
    assert np.array_equal(again.A, problem.A)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("max x*y; x + y < 2; x, y > 0", "concave"),
        ("max x; x > 1; x < 0", "No point was found"),
        ("max x + y; x + y = 1; x > 0", "one value"),
        ("min y; x*y > 1; x > 0", "cannot be measured"),
    ],
)
def test_an_objective_without_levels_says_why(text, reason):
    with pytest.raises(cv.InputError, match=reason):
        Levels(loads(text))


@pytest.mark.slow
def test_the_cone_thins_and_the_rescalings_grow_with_the_logarithm():
    playground = opened(PROGRAM)
    assert np.array_equal(playground.problem.A, loads(PROGRAM).A)
    counts = {cost.share: cost.rescalings for cost in playground.level.costs}
    assert 8 <= counts[1e-6] - counts[1e-2] <= 24
    widths = []
    for gap in 1e-2, 1e-4:
        playground.level.gap.value = gap
        assert playground.trace.rescalings == counts[gap]
        widths.append(playground.player.scene.frames.lower[0])
    assert widths[0] / widths[1] == pytest.approx(100, rel=0.05)

    trace, other = playground.trace, Playground()
    other.open(links.encode(playground.state))
    assert np.array_equal(other.trace.x, trace.x)
    other.editor.file.upload("run.trace", trace.to_bytes())
    assert other.trace is other.reading.run.trace
    assert np.array_equal(other.trace.x, trace.x)


def test_an_unbounded_objective_gets_a_rising_level():
    playground = opened("max x + y; x, y > 0")
    assert (playground.level.gap.visible, playground.level.rise.visible) == (False, True)
    playground.level.rise.value = 1000
    assert sum(playground.problem.answer(playground.trace.stop.x).values()) > 1000
    assert "unbounded" in playground.level.bar.message
    playground.example.value = "needle"
    assert playground.problem.m == 5
