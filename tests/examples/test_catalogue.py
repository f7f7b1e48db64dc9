import numpy as np
import pytest

import coneviz as cv
from coneviz.examples import EXAMPLES, example_for, oscillator, separation, two_class_points

FEASIBLE = [name for name, entry in EXAMPLES.items() if entry.feasible]


@pytest.mark.parametrize("name", FEASIBLE)
def test_the_setting_is_the_true_width(name):
    for tau in np.geomspace(*EXAMPLES[name].width_range, 4):
        found = cv.width(cv.example(name, width=tau))
        assert 0.99 * tau <= found.lower <= tau * (1 + 1e-6)
        assert 1.01 * tau >= found.upper >= tau * (1 - 1e-6)


@pytest.mark.parametrize("name", FEASIBLE)
@pytest.mark.slow
def test_each_example_needs_several_rescalings(name):
    for seed in range(3):
        result = cv.solve(cv.example(name), seed=seed)
        assert result.status == "solved"
        assert result.rescalings >= 3


def test_the_infeasible_example():
    assert cv.solve(cv.example("infeasible")).status == "infeasible"


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_catalogue_describes_the_problem(name):
    entry, problem = EXAMPLES[name], cv.example(name)
    kinds = {block.cone.name for block in problem.blocks}
    assert (problem.name, problem.n) == (name, entry.dimension)
    assert entry.cone == (kinds.pop() if len(kinds) == 1 else "product")


def test_every_kind_of_cone_has_an_example_in_both_dimensions():
    kinds = ("orthant", "second_order", "semidefinite", "product")
    assert len({example_for(kind, dimension) for kind in kinds for dimension in (2, 3)}) == 8


def test_the_oscillators_energy_falls():
    problem = oscillator(1e-3)
    assert cv.width(problem).upper == pytest.approx(4.706e-4, rel=1e-3)
    answer = cv.solve(problem).answer
    P = np.array([[answer["P11"], answer["P12"]], [answer["P12"], answer["P22"]]])
    M = np.array([[0, 1], [-4, -4e-3]])
    assert np.linalg.eigvalsh(P).min() > 0 > np.linalg.eigvalsh(M.T @ P + P @ M).max()


def test_the_line_separates_the_classes():
    first, second = two_class_points(1e-4)
    *w, b = cv.solve(separation(first, second)).answer.values()
    assert (first @ w + b).min() > 0 > (second @ w + b).max()


def test_the_isometric_example_uses_the_eigenvalue_test():
    assert cv.solve(cv.example("isometric"), oracle="eigenvalue").status == "solved"


@pytest.mark.parametrize("width", [0, -1, 2, 1e-30, float("nan"), "thin", True])
def test_a_bad_width_is_refused_with_the_range(width):
    with pytest.raises(cv.InputError, match="from 1e-08 to"):
        cv.example("needle", width=width)


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(cv.InputError, match="Did you mean 'needle'"):
        cv.example("Neddle")
