"""CVXPY models, judged by CVXPY itself."""

import operator
import subprocess
import sys
from fractions import Fraction

import cvxpy as cp
import numpy as np
import pytest

import coneviz as cv
from coneviz.formats import dumps, loads

M = np.array([[0, 1], [-4, -0.4]])


def variables():
    return (
        cp.Variable(3, name="x"),
        cp.Variable(name="t"),
        cp.Variable((2, 2), symmetric=True, name="P"),
        cp.Variable((2, 3), name="W"),
    )


def special(**attributes):
    return cp.Variable((2, 2), name="S", **attributes)


MODELS = {
    "linear": lambda x, t, P, W: [x >= [1, 2, 3], cp.sum(x) == t, t <= 7, W[0] - W[1] == x],
    "norm": lambda x, t, P, W: [cp.norm(x - [3, 4, 5]) <= t, t <= 0.5, x[0] + P[0, 1] == 2],
    "cone": lambda x, t, P, W: [cp.SOC(t, x - 2), t == 1],
    "columns": lambda x, t, P, W: [cp.SOC(x, W - np.arange(6).reshape(2, 3)), x <= [1, 2, 0.1]],
    "rows": lambda x, t, P, W: [cp.SOC(x[:2], W - np.arange(6).reshape(2, 3), axis=1), x <= 0.5],
    "lyapunov": lambda x, t, P, W: [P >> 0, M.T @ P + P @ M << 0, cp.trace(P) == 1],
    "lopsided": lambda x, t, P, W: [W[:, :2] >> np.eye(2), W[0, 1] == 5, W[0, 0] <= 2],
    "schur": lambda x, t, P, W: [cp.bmat([[P, W], [W.T, t * np.eye(3)]]) >> 0, W == 1, t <= 2],
    "pieces": lambda x, t, P, W: [cp.norm1(x - 2) + cp.max(W) <= 1, cp.abs(W) <= 0.3],
    "squares": lambda x, t, P, W: [cp.sum_squares(x - 3) <= t, cp.quad_form(x, np.eye(3)) <= 25],
    "powers": lambda x, t, P, W: [cp.geo_mean(x) >= 2, cp.pnorm(x, 3) <= 4, cp.sqrt(t) >= 3],
    "spectrum": lambda x, t, P, W: [cp.lambda_max(P) <= 1, P[0, 1] == 3, cp.sigma_max(W - 1) <= 1],
    "nuclear": lambda x, t, P, W: [cp.normNuc(W - 2) <= 1, cp.lambda_sum_largest(P, 1) <= -1],
    "parameter": lambda x, t, P, W: [cp.Parameter(value=-2.0) * t >= cp.Parameter(value=6.0)],
    "repeats": lambda x, t, P, W: [P == P.T, 0.1 * x == 0.3, cp.sum(x) / 7 == 9 / 7, t >= x[0]],
    "equalities only": lambda x, t, P, W: [x == [1, 2, 3]],
    "pinched": lambda x, t, P, W: [x >= 0, x[0] == 0, t >= 1, 3 * t <= 3],
    "unbounded sides": lambda x, t, P, W: [x <= [1, np.inf, 2], x >= 0.5, True],
    "definite": lambda x, t, P, W: [(S := special(PSD=True))[0, 1] == 2, S[0, 0] <= 1],
    "negative": lambda x, t, P, W: [special(NSD=True)[1, 0] >= 2],
    "diagonal": lambda x, t, P, W: [special(diag=True) >> 3 * np.ones((2, 2))],
    "signed": lambda x, t, P, W: [cp.sum(special(nonneg=True)) <= 1],
    "bounded": lambda x, t, P, W: [cp.sum(special(bounds=[2, 3])) <= t],
    "complex": lambda x, t, P, W: [cp.abs(special(complex=True) - (1 + 2j)) <= 0.5],
    "hermitian": lambda x, t, P, W: [(S := special(hermitian=True)) >> 0, S[0, 1] == 1 + 2j],
    "complex spectrum": lambda x, t, P, W: [cp.lambda_max(special(hermitian=True)) <= -1],
}


def assign(model, answer):
    """Give the variables their values. CVXPY refuses one that breaks an attribute."""
    left = dict(answer)
    for variable in model.variables():
        value = np.zeros(variable.shape, dtype=complex if variable.is_complex() else float)
        for index in np.ndindex(variable.shape):
            name = variable.name() + (str(list(index)).replace(" ", "") if index else "")
            if variable.is_complex():
                value[index] = left.pop(f"Re {name}") + 1j * left.pop(f"Im {name}")
            else:
                value[index] = left.pop(name)
        variable.value = value
    assert left == {}


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.slow
def test_the_answer_satisfies_the_models_own_constraints(name):
    model = cp.Problem(cp.Minimize(0), MODELS[name](*variables()))
    result = cv.solve(cv.load(model), "ellipsoid", record=False)
    assert result.status == "solved"
    assert all(variable.value is None for variable in model.variables())
    assign(model, result.answer)
    for constraint in model.constraints:
        assert np.max(constraint.violation()) <= 1e-12


@pytest.mark.slow
def test_random_models_get_the_verdict_that_cvxpy_gives():
    verdicts = set()
    for seed in range(12):
        random = np.random.default_rng(seed)
        x, _, P, _ = variables()
        constraints = [
            random.normal(size=(2, 3)) @ x <= random.normal(size=2),
            cp.norm(x - random.normal(size=3)) <= 2,
            P >> 0,
            cp.diag(P) + P[0, 1] == random.normal(size=(2, 3)) @ x,
        ]
        result = cv.solve(cv.load(constraints), record=False)
        model = cp.Problem(cp.Minimize(0), constraints)
        model.solve(cp.CLARABEL)
        assert result.status == model.status.replace("optimal", "solved"), seed
        verdicts.add(result.status)
        if result.answer:
            assign(model, result.answer)
            assert max(np.max(each.violation()) for each in constraints) <= 1e-12
    assert verdicts == {"solved", "infeasible"}


def test_integers_are_relaxed_and_the_objective_is_ignored():
    n, b = cp.Variable(name="n", integer=True), cp.Variable(name="b", boolean=True)
    spare = cp.Variable(name="spare", nonneg=True)
    problem = cv.load(cp.Problem(cp.Maximize(cp.log(spare)), [n >= 0.2, n <= 0.8, b >= n]))
    answer = cv.solve(problem).answer
    assert 0.2 < answer["n"] < answer["b"] < 1
    assert answer["spare"] > 0
    assert "objective is ignored" in problem.notes[0]
    assert "Integer marks are relaxed" in problem.notes[1]


def test_rows_know_their_constraint_even_through_helpers():
    x = cp.Variable(name="x", nonpos=True)
    problem = cv.load([x >= -5, cp.abs(x - 3) <= 1])
    result = cv.solve(problem)
    weights = result.certificate.multiplier
    places = problem.origin.places(np.flatnonzero(weights > 1e-6 * weights.max()))
    assert {"constraint 1", "variable 0"} <= set(map(str, places))
    assert problem.origin.rows[0] == ("constraint", 0, "-5.0 <= x")


@pytest.mark.parametrize(
    ("constraint", "cause"),
    [
        (lambda t: cp.exp(t) <= 2, "Constraint 1 .* an exponential cone"),
        (lambda t: cp.PowCone3D(t, t, t, 0.3), "Constraint 1 .* a power cone"),
        (lambda t: cp.FiniteSet(t, [1, 2]), "a finite set"),
        (lambda t: cp.square(t) >= 1, "Constraint 1 .* not convex"),
        (lambda t: t >= cp.Parameter(name="p"), "the parameter 'p'"),
        (lambda t: t >= np.nan, "NaN"),
        (lambda t: t >= np.inf, "infinite"),
        (lambda t: cp.Variable(name="t") >= 1, "same name"),
        (lambda t: cp.Variable(1001) >= 1, "1,002 unknowns"),
        (lambda t: t + 1, "Item 1 of the list"),
    ],
)
def test_what_is_not_supported_is_refused_by_name(constraint, cause):
    t = cp.Variable(name="t")
    with pytest.raises(cv.InputError, match=cause):
        cv.load([t >= 0, constraint(t)])


def test_solve_sends_a_model_to_load():
    constraints = [cp.Variable() >= 0]
    for model in constraints, cp.Problem(cp.Minimize(0), constraints):
        with pytest.raises(cv.InputError, match=r"CVXPY.*cv\.load"):
            cv.solve(model)


def test_optional_libraries_are_not_imported():
    program = (
        "import io, sys, coneviz as cv; cv.solve(cv.load(io.StringIO('x > 1; x = y')));"
        "sys.exit(bool({'cvxpy', 'pandas', 'openpyxl'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", program], timeout=120).returncode == 0


@pytest.mark.parametrize(
    "constraints",
    [
        lambda x, t: [cp.quad_form(x[:2], np.diag([1e6, 1e-5])) <= 1, x[1] >= 1000],
        lambda x, t: [cp.power(t, 1.0004) <= 1000, t >= 999],
    ],
)
def test_a_point_that_only_cvxpys_reduction_allows_is_no_answer(constraints):
    result = cv.solve(cv.load(constraints(*variables()[:2])))
    assert (result.status, result.answer) == ("undecided", None)
    assert "violates constraint 0" in result.message
    assert cv.verify(result.trace)


@pytest.mark.parametrize("relation", [operator.eq, operator.le, operator.ge])
@pytest.mark.parametrize("value", [0, 1, 2])
def test_an_answer_is_checked_on_both_sides_of_a_constraint(relation, value):
    t = cp.Variable(name="t")
    check = cv.load([relation(t, 1), cp.Variable(name="u") >= 0]).origin.check
    assert bool(check({"t": Fraction(value), "u": Fraction(1)})) != relation(value, 1)


def test_a_proof_that_rests_on_a_rounded_exponent_is_none():
    x, t, _, _ = variables()
    rounded = cp.power(t, 1.0004) <= 0.000998
    problem = cv.load([rounded, t >= 0.001])
    assert "rounded an exponent by 0.0004" in " ".join(problem.notes)
    for each in problem, loads(dumps(problem)):
        result = cv.solve(each)
        assert (result.status, result.certificate) == ("undecided", None)
        assert "rounded an exponent" in result.message
    assert cv.solve(cv.load([rounded, x >= 1, x <= 0])).certificate.proved
    assert cv.solve(cv.load([cp.power(t, 1.5) <= 1, t >= 2])).certificate.proved


def test_constraints_that_touch_do_not_contradict_each_other():
    x = variables()[0]
    assert "cannot all hold strictly" in cv.solve(cv.load([cp.norm(x) <= 1, x[0] >= 1])).message
    assert "contradict each other" in cv.solve(cv.load([cp.norm(x) <= 1, x[0] >= 2])).message


@pytest.mark.parametrize(
    ("attributes", "has_form"),
    [
        ({"diag": True}, lambda S: S[0, 1] == S[1, 0] == 0),
        ({"sparsity": ([0, 1], [1, 1])}, lambda S: S[0, 0] == S[1, 0] == 0),
        ({"symmetric": True}, lambda S: S[0, 1] == S[1, 0]),
        ({"PSD": True}, lambda S: (S.conj().T == S).all() and np.linalg.eigvalsh(S)[0] > 0),
    ],
)
def test_a_complex_variable_keeps_its_form(attributes, has_form):
    S = special(complex=True, **attributes)
    answer = cv.solve(cv.load([cp.abs(S - np.array([[3, 1j], [1 + 1j, 3 + 1j]])) <= 3.5])).answer
    real, imaginary = np.reshape(list(answer.values()), (2, 2, 2))
    assert has_form(real + 1j * imaginary)
    assert imaginary.any()


@pytest.mark.filterwarnings("ignore:(?s).*NonPos")
def test_cvxpys_warnings_become_notes_and_parameters_keep_the_values_that_were_read():
    t, floor = cp.Variable(name="t"), cp.Parameter(value=-2.0)
    problem = cv.load([cp.NonPos(t), t >= floor])
    assert "CVXPY warns: Explicitly invoking" in " ".join(problem.notes)
    floor.value = 5.0
    assert -2 < cv.solve(problem).answer["t"] < 0
