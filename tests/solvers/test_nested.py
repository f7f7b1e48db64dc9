import math

import numpy as np
import pytest

import coneviz as cv
from coneviz.oracles.answers import InnerRun
from coneviz.solvers.events import ImprovementStep, NearFeasible
from tests.oracles.test_oracles import assert_true_cut
from tests.random_problems import distance_judge, redescribed, slack, thin_problem, unit

PROBLEM = thin_problem("semidefinite", 3, 1e-2, seed=0)


@pytest.mark.slow
def test_a_whole_semidefinite_problem_is_solved_by_the_nested_oracle_alone():
    result = cv.solve(PROBLEM, oracle="nested")
    assert slack(PROBLEM.cone, PROBLEM.A @ result.x) > 0
    assert result.rescalings >= 2
    trace = cv.Trace.load(result.trace.to_bytes())
    presumed, spent = [], 0
    for step, event in enumerate(trace):
        runs = trace.inner_runs(step)
        spent += sum(run.steps for run in runs)
        if isinstance(event, ImprovementStep):
            assert event.cut.weights.tolist() == runs[0].stop.x.tolist()
        elif isinstance(event, NearFeasible) and runs:
            assert event.presumed
            presumed.append(step)
    verdict = cv.verify(trace)
    assert verdict
    assert list(verdict.presumed) == presumed != []
    assert "presumed" in verdict.message
    assert spent == result.inner_steps


def test_inner_runs_spend_the_outer_budget():
    result = cv.solve(PROBLEM, oracle="nested", max_steps=300)
    assert result.status == "undecided"
    assert result.steps + result.inner_steps == 300


@pytest.mark.parametrize("cone", [cv.Semidefinite(2), cv.SecondOrder(3)], ids=repr)
def test_its_cuts_are_true_and_it_finds_the_deep_ones(cone):
    random, judge, t = np.random.default_rng(0), distance_judge(cone, 3), 1 / 8
    for _ in range(40):
        A, x = random.standard_normal((3, 3)), unit(random.standard_normal(3))
        problem = cv.Problem(redescribed(cone, A, random.uniform(0, 2), random), cone)
        answer = cv.deep_separate(problem, x, t, oracle="nested")
        if answer.condition == "II":
            assert_true_cut(problem, x, answer, t / 2)
        else:
            assert judge(A, x) <= t


def test_the_search_on_l_stops_within_twice_the_condition_number():
    """For A = diag(1, 1, ε) on the second-order cone, ρ(A) = ε and ‖A‖ = 1."""
    problem = cv.Problem(np.diag([1, 1, 1e-2]), cv.SecondOrder(3))
    answer = cv.deep_separate(problem, [0.03, 0, 1], 1 / 8, oracle="nested")
    (run,) = (item for item in answer.evidence if isinstance(item, InnerRun))
    assert 2 < run.L <= 200
    wanted = max(4096 * math.log(1 / run.delta), 139 * 3 * math.log(6 * run.L * 2**0.5))
    assert run.T_hat == math.ceil(wanted)
    assert answer.presumed
    assert run.spent == run.allowed
