"""The multi-rank method against its proof, and its nearest point against SciPy's."""

import math

import numpy as np
import pytest
from scipy.optimize import nnls

import coneviz as cv
from coneviz.oracles.convex import ClarabelProgram
from coneviz.solvers.events import Carry, Enclosure, HullStep
from coneviz.solvers.nearest import KeptCuts
from tests.random_problems import KINDS, exactly_inside, refuted_problem, thin_problem, unit
from tests.run.test_solving import plain_data
from tests.trace.archives import nudge
from tests.trace.test_verify import failure, rerecorded, steps_of

EVERY_KIND = [*KINDS, "box"]


def points_of(problem, inside, random, count=40):
    """Unit points of F, out to its boundary along random lines."""
    points = []
    for direction in random.standard_normal((count, problem.n)):
        low, high = -60.0, 3.0
        for _ in range(20):
            middle = (low + high) / 2
            is_inside = problem.contains(inside + 2**middle * direction)
            low, high = (middle, high) if is_inside else (low, middle)
        points.append(unit(inside + 2**low * direction))
    return np.array(points)


@pytest.mark.parametrize("kind", EVERY_KIND)
@pytest.mark.parametrize(("n", "thinness"), [(2, 1e-5), (3, 1e-7), (6, 1e-4), (10, 1e-6)])
@pytest.mark.slow
def test_every_proved_ellipsoid_holds_the_cone(kind, n, thinness, monkeypatch):
    problem = thin_problem(kind, n, thinness, seed=2)
    with monkeypatch.context() as patch:
        patch.delattr(ClarabelProgram, "solve")  # Clarabel takes no part.
        result = cv.solve(problem, "multirank")
    trace = result.trace
    assert exactly_inside(problem, result.x)
    assert cv.verify(cv.Trace.load(trace.to_bytes()))
    width = cv.width(problem, inside=result.x).upper
    assert result.rescalings <= 2 * n * math.log2(1 + 1 / width)
    assert result.rescalings or n not in (3, 6)

    points = points_of(problem, unit(result.x), np.random.default_rng(n))
    for step in steps_of(trace, Enclosure):
        (cuts, weights), (y, g, _) = trace.kept_cuts(step), trace[step]
        R = (np.eye(n) + g * (cuts.T * weights) @ cuts) / (1 + g * np.linalg.norm(y))
        assert np.linalg.det(R) >= 2
        eigenvalues, axes = np.linalg.eigh(R)
        points = points @ (axes * np.sqrt(eigenvalues)) @ axes.T
        assert np.linalg.norm(points, axis=1).max() <= 1 + 1e-6


@pytest.mark.parametrize("kind", EVERY_KIND)
@pytest.mark.slow
def test_a_changed_weight_g_or_carried_cut_fails_at_its_step(kind):
    trace = cv.solve(thin_problem(kind, 4, 1e-6, seed=0), "multirank").trace
    first = carried = 0
    for step, event in enumerate(trace):
        if isinstance(event, HullStep | Carry):
            assert failure(trace, "kept_weights", nudge((first,), 1e-6)) == step
            assert failure(trace, "kept", nudge((first,), 50)) == step
            first += len(event.kept)
        if isinstance(event, Carry):
            assert failure(trace, "carried", nudge((carried, 0))) == step
            carried += len(event.kept)
    assert carried
    for index, step in enumerate(steps_of(trace, Enclosure)):
        assert failure(trace, "enclosure", nudge((index, 0), 1e-3)) == step
        assert failure(trace, "B", nudge((index, 0, 1), 1e-7)) == step + 1


def test_a_rescaling_that_gains_too_little_is_rejected():
    trace = cv.solve(cv.example("needle"), "multirank").trace
    step = steps_of(trace, Enclosure)[0]
    (cuts, weights), y, g = trace.kept_cuts(step), trace.x[step], 0.25
    R = (np.eye(3) + g * (cuts.T * weights) @ cuts) / (1 + g * np.linalg.norm(y))
    timid = Enclosure(y, g, math.log2(np.linalg.det(R)))
    assert "less than 2" in cv.verify(rerecorded(trace, [*trace[:step], timid])).message


@pytest.mark.parametrize("kind", EVERY_KIND)
def test_cuts_that_add_up_to_zero_end_in_a_proof(kind):
    for n in (1, 3, 12):
        result = cv.solve(refuted_problem(kind, n, seed=0), "multirank")
        assert result.steps < 200
        assert cv.verify(result.trace).proved


@pytest.mark.parametrize("kind", EVERY_KIND)
def test_a_cone_that_is_a_ray_to_rounding_ends_truthfully(kind):
    for seed in range(3):
        result = cv.solve(thin_problem(kind, 3, 0.0, seed), "multirank", max_steps=5000)
        assert result.steps < 5000
        assert cv.verify(result.trace)


def test_hooks_steps_and_the_trace_see_the_same_run():
    seen, problem = [], cv.example("product", 1e-6)
    events = list(map(plain_data, cv.solve(problem, "multirank", hooks=[seen.append]).trace))
    assert list(map(plain_data, seen)) == events
    assert list(map(plain_data, cv.steps(problem, "multirank"))) == events
    assert cv.solve(problem, "multirank", max_steps=2).status == "undecided"


def test_an_undecided_run_points_to_this_method():
    assert '"multirank"' in cv.solve(cv.example("needle"), max_steps=5).message


@pytest.mark.parametrize("n", [1, 2, 5, 20])
def test_the_updated_point_is_the_nearest_of_the_kept_cuts(n):
    random, kept = np.random.default_rng(n), KeptCuts(n)
    cuts = [unit(d + 1.5 * np.eye(n)[0]) for d in random.standard_normal((8 * n, n))]
    y = np.zeros(n)
    for number, d in enumerate(cuts):
        if d @ y > y @ y - 1e-9 and number:
            continue
        y = kept.add(d, number)
        held = np.array(cuts)[kept.numbers]
        weights = nnls(np.vstack([held.T, np.ones(len(held))]), np.eye(n + 1)[-1])[0]
        assert y == pytest.approx(weights @ held / weights.sum(), abs=1e-12)
        assert y == pytest.approx(kept.weights @ kept.cuts, abs=1e-14)
