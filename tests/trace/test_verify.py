"""Change one thing in a saved trace, and `verify` must fail at that step."""

import ast
import io
from pathlib import Path

import numpy as np
import pytest

import coneviz as cv
from coneviz.solvers import events
from coneviz.trace import KINDS as EVENT_KINDS
from coneviz.trace import claims
from coneviz.trace.recorder import Recorder
from tests.random_problems import KINDS, thin_problem
from tests.trace.archives import edited, nudge


@pytest.fixture(scope="module", params=KINDS)
def trace(request):
    return cv.solve(thin_problem(request.param, 3, 1e-3, seed=0)).trace


def failure(trace, member, change):
    verdict = cv.verify(cv.Trace.load(edited(trace.to_bytes(), member, change)))
    assert not verdict
    assert f"Step {verdict.step} " in verdict.message
    return verdict.step


def steps_of(trace, kind):
    return np.flatnonzero(trace.kind == EVENT_KINDS.index(kind)).tolist()


def one_of_each_kind(trace):
    return [steps[len(steps) // 2] for kind in EVENT_KINDS if (steps := steps_of(trace, kind))]


def rerecorded(trace, steps, stop=None):
    recorder = Recorder(trace.problem, trace.settings)
    recorder.pending = list(steps)
    return recorder.finish(stop or events.Stop(events.Status.UNDECIDED, ""))


@pytest.mark.slow
def test_a_changed_iterate(trace):
    for step in one_of_each_kind(trace):
        assert failure(trace, "x", nudge((step, 1))) == step
        assert failure(trace, "x", nudge((step, 0), np.nan)) == step


@pytest.mark.slow
def test_a_changed_cut_or_certificate(trace):
    ends = np.cumsum(np.load(io.BytesIO(trace.to_bytes()))["weight_count"])
    for step in one_of_each_kind(trace):
        if trace.block[step] >= 0:
            assert failure(trace, "d", nudge((step, 2))) == step
            is_row = len(trace[step].cut.weights) == 1  # Any positive weight on it is as good.
            assert (
                failure(trace, "weights", nudge((ends[step] - 1,), -2 if is_row else 0.01)) == step
            )
            assert failure(trace, "first_row", nudge((step,), 1)) == step


@pytest.mark.slow
def test_a_changed_rescaling(trace):
    for index, step in enumerate(steps_of(trace, events.Rescaling)):
        assert failure(trace, "B", nudge((index, 0, 1), 1e-8)) == step


def test_changed_evidence(trace):
    table = np.load(io.BytesIO(trace.to_bytes()))["evidence"]
    ends = np.cumsum(table[:, 3])
    for (step, _, _, count), end in list(zip(table, ends, strict=True))[:6]:
        if count:
            assert failure(trace, "evidence_numbers", nudge((end - 1,), 1e-3)) == step


def test_a_changed_answer_or_problem(trace):
    assert failure(trace, "solution", nudge((0,), 1e-7)) == len(trace) - 1
    assert failure(trace, "A", nudge((0, 0), 0.1)) < 70


@pytest.mark.slow
def test_a_missing_step(trace):
    for step in set(one_of_each_kind(trace)) - {len(trace) - 2, len(trace) - 1}:
        assert cv.verify(rerecorded(trace, trace[:step] + trace[step + 1 : -1])).step == step


def test_condition_one_needs_evidence_from_every_block(trace):
    step = steps_of(trace, events.NearFeasible)[0]
    forged = trace[step]._replace(evidence=trace[step].evidence[1:])
    assert cv.verify(rerecorded(trace, [*trace[:step], forged])).step == step


def test_condition_one_is_refused_where_a_deep_cut_exists(trace):
    step = steps_of(trace, events.ImprovementStep)[0]
    x = trace[step].at
    evidence = cv.deep_separate(trace.problem_at(trace.frame[step]), x, 1.5).evidence
    verdict = cv.verify(rerecorded(trace, [*trace[:step], events.NearFeasible(x, evidence)]))
    assert verdict.step == step
    assert "may have a deep cut" in verdict.message


def test_a_changed_ellipsoid_or_inner_run():
    problem = thin_problem("semidefinite", 3, 1e-2, seed=0)
    assert failure(cv.solve(problem, "ellipsoid").trace, "x", nudge((9, 0))) == 9
    nested = cv.solve(problem, oracle="nested", max_steps=3000).trace
    first = next(step for step in range(len(nested)) if nested.inner_runs(step))
    assert failure(nested, "inner/0/x", nudge((1, 0))) == first
    assert failure(nested, "inner/0/A", nudge((-1, 0))) == first


PACKAGE = Path(claims.__file__).parents[1]
CHECKERS = [f"trace/{name}.py" for name in ("claims", "gordan", "rules", "verifier")]
CHECKERS += sorted(f"methods/{path.parent.name}/rules.py" for path in PACKAGE.glob("*/*/rules.py"))


@pytest.mark.parametrize("file", CHECKERS)
def test_the_verifier_takes_only_data_types_from_the_solver(file):
    tree = ast.parse((PACKAGE / file).read_text(encoding="utf-8"))
    modules = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    borrowed = {module for module in modules if ".oracles" in module or ".solvers" in module}
    assert borrowed <= {"coneviz.oracles.answers", "coneviz.solvers.events"}
