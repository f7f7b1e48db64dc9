"""The checks of a student's plain oracles, and the perceptron's run on one of them."""

import math
from collections.abc import Callable, Iterator
from itertools import combinations

import numpy as np

from coneviz.basics.arrays import Vector, norm, unit
from coneviz.cones import Cone, Orthant, SecondOrder, Semidefinite
from coneviz.examples import example
from coneviz.lessons.labs.cases import near_boundary, small_problem, whole_points
from coneviz.lessons.labs.exercise import Shown, player
from coneviz.lessons.labs.faults import Fault, returned_array, same_direction
from coneviz.lessons.labs.student_code import StudentCode
from coneviz.lessons.labs.watched_run import MOST_CALLS, Watch
from coneviz.methods.classical import Classical
from coneviz.oracles.answers import Cut
from coneviz.problem import Problem
from coneviz.run import solve
from coneviz.solvers.events import Event
from coneviz.trace.method import Setup

_ROUNDING = 1e-9
_ROOT_TWO = math.sqrt(2)

Case = tuple[Problem, Vector]
Weights = Callable[[Vector], Vector | None]
"""From y = Ax, the λ that a mistaken oracle takes, or None where it takes x to be inside."""


def _eigenvector_weights(
    which: int = 0, divisor: float = _ROOT_TWO, factor: float = _ROOT_TWO
) -> Weights:
    def weights(y: Vector) -> Vector | None:
        values, vectors = np.linalg.eigh([[y[0], y[1] / divisor], [y[1] / divisor, y[2]]])
        a, b = [*vectors.T, vectors[0]][which]
        return None if values[0] > 0 else np.array([a * a, factor * a * b, b * b])

    return weights


def _norm_weights(sign: float, last: Callable[[Vector], float]) -> Weights:
    return lambda y: None if norm(y[:-1]) < y[-1] else np.append(sign * y[:-1], last(y))


_USUAL: dict[str, dict[str, Weights]] = {
    Orthant.name: {
        "You take the largest entry of y, but a violated constraint has an entry of 0 or less.": (
            lambda y: None if y.min() > 0 else np.eye(len(y))[y.argmax()]
        ),
    },
    SecondOrder.name: {
        "The sign of u in λ is wrong. Only with −u is ⟨λ, y⟩ at most 0.": (
            _norm_weights(1, lambda y: norm(y[:-1]))
        ),
        "u is not normalised. If the last entry of λ is 1, the others must be −u/‖u‖.": (
            _norm_weights(-1, lambda y: 1.0)
        ),
    },
    Semidefinite.name: {
        "You take the wrong eigenvector. `eigh` sorts upwards, so the lowest is column 0.": (
            _eigenvector_weights(which=1)
        ),
        "You take the wrong eigenvector: `vectors[0]` is a row, and you need the column "
        "`vectors[:, 0]`.": _eigenvector_weights(which=2),
        "The √2 is missing where you unpack y. Its middle entry is √2·Y₁₂, so divide it by √2.": (
            _eigenvector_weights(divisor=1)
        ),
        "The √2 is on the wrong side where you unpack y: divide by it, and do not multiply.": (
            _eigenvector_weights(divisor=1 / _ROOT_TWO)
        ),
        "The √2 is missing where you pack vvᵀ. The middle entry of λ is √2·v₁v₂.": (
            _eigenvector_weights(factor=1)
        ),
        "The middle entry of λ is √2·v₁v₂, and you have 2 in place of √2.": (
            _eigenvector_weights(factor=2)
        ),
        "The √2 is missing twice: where you unpack y, and where you pack vvᵀ.": (
            _eigenvector_weights(divisor=1, factor=1)
        ),
    },
}

_SHAPES: dict[str, list[tuple[Cone, int]]] = {
    Orthant.name: [(Orthant(3), 2), (Orthant(3), 3), (Orthant(5), 3)],
    SecondOrder.name: [(SecondOrder(3), 3), (SecondOrder(3), 3), (SecondOrder(5), 5)],
    Semidefinite.name: [(Semidefinite(2), 3)] * 3,
}
"""Cones, and numbers of unknowns. A curved one has a square A, so that d gives its λ back."""


def _cases(kind: str) -> tuple[list[Case], list[Case]]:
    """Points of whole numbers and then points near the boundary; and apart from them the origin."""
    random = np.random.default_rng(2)
    whole: list[Case] = []
    close: list[Case] = []
    origins: list[Case] = []
    for cone, n in _SHAPES[kind]:
        problem, inside = small_problem(cone, n, random)
        for x in whole_points(n, 12, random):
            if abs(margin := cone.margin(problem.A @ x)) > 0.1:
                whole.append((problem, x))
            if margin < -0.1:
                close += [(problem, near) for near in near_boundary(problem, inside, x)]
        origins.append((problem, np.zeros(n)))
    return whole + close, origins


def _bases(problem: Problem) -> Iterator[tuple[list[int], Cone]]:
    """Sets of n independent rows, with their cone. Each cut is made of the rows of one of them."""
    for rows in map(list, combinations(range(problem.m), problem.n)):
        if np.linalg.cond(problem.A[rows]) < 1e9:
            yield rows, problem.cone if problem.m == problem.n else Orthant(problem.n)


def _weights_of(problem: Problem, d: Vector) -> Vector | None:
    """A λ in K* with Aᵀλ = d. There is one exactly if d is in F*."""
    for rows, cone in _bases(problem):
        weights = np.zeros(problem.m)
        weights[rows] = np.linalg.solve(problem.A[rows].T, d)
        if cone.margin(weights[rows]) >= -_ROUNDING * norm(weights):
            return np.where(np.abs(weights) > _ROUNDING * norm(weights), weights, 0.0)
    return None


def _point_cut_off(problem: Problem, d: Vector) -> Vector:
    """A point z of F with ⟨d, z⟩ < 0, for a d that is not in F*."""
    edges = []
    for rows, cone in _bases(problem):
        inverse = np.linalg.inv(problem.A[rows])
        edges += [*inverse.T, inverse @ cone.lowest(d @ inverse)[1]]
    points = [z for z in map(unit, edges) if problem.cone.margin(problem.A @ z) > -_ROUNDING]
    return min(points, key=lambda z: float(d @ z))


def _asked(code: StudentCode, problem: Problem, x: Vector) -> Vector | None:
    answer = code(problem.A.copy(), x.copy())
    return None if answer is None else returned_array(answer, x.shape, "the cut d or `None`")


def _judged(problem: Problem, x: Vector, d: Vector | None) -> Cut | None:
    """The answer with its certificate. Within rounding of the boundary, either answer is right."""
    margin, slack = problem.cone.margin(problem.A @ x), _ROUNDING * norm(x)
    if d is None:
        if margin > -slack and x.any():
            return None
        message = "Your function returns nothing, which says that x is inside F. But it is not."
        if not x.any():
            message += " The origin is on the boundary: only a strict inequality counts as inside."
        raise Fault(message, {"you return": None, "wanted": "a cut"})
    if margin > slack:
        message = "This x is strictly inside F, so the answer is `None`."
        raise Fault(message, {"you return": d, "wanted": None})
    facts = {"your d": d, "⟨d, x⟩": float(d @ x)}
    if not d.any():
        raise Fault("Your cut is the zero vector. It must have length 1.", facts)
    if (weights := _weights_of(problem, d)) is None:
        z, message = _point_cut_off(problem, d), "Your d is no cut: it rules out a point z of F."
        if _weights_of(problem, -d) is not None and d @ x >= 0:
            message = "The sign is wrong. A cut points towards F, and yours points away from it."
        facts |= {"a point z of F": z, "⟨d, z⟩": float(d @ z), "wanted": "⟨d, z⟩ ≥ 0"}
        raise Fault(message, facts)
    if d @ x > slack * norm(d):
        message = "Your d keeps all of F, but it does not cut x off."
        raise Fault(message, {**facts, "wanted": "⟨d, x⟩ ≤ 0"})
    if not math.isclose(norm(d), 1, rel_tol=1e-6):
        message = "Your cut points the right way, but is not of length 1. Divide it by its length."
        raise Fault(message, {"your d": d, "its length": norm(d), "wanted": unit(d)})
    return Cut(d, 0, 0, unit(weights))


def _usual_mistake(code: StudentCode, kind: str, cases: list[Case]) -> str | None:
    """The mistake that gives the student's answer in every case, if there is one."""
    try:
        answers = [_asked(code, *case) for case in cases]
    except Fault:
        return None

    def fits(weights: Weights) -> bool:
        for (problem, x), d in zip(cases, answers, strict=True):
            found = weights(problem.A @ x)
            if (found is None) != (d is None):
                return False
            if found is not None and d is not None and not same_direction(d, found @ problem.A):
                return False
        return True

    return next((message for message, weights in _USUAL[kind].items() if fits(weights)), None)


def _facts(problem: Problem, x: Vector) -> dict[str, object]:
    return {"A": problem.A, "x": x, "y = Ax": problem.A @ x}


def check_oracle(kind: str, code: StudentCode) -> None:
    cases, origins = _cases(kind)
    for problem, x in cases + origins:
        try:
            _judged(problem, x, _asked(code, problem, x))
        except Fault as fault:
            if x.any() and (message := _usual_mistake(StudentCode(code.code), kind, cases)):
                fault.args = (message,)
            raise fault.given(_facts(problem, x)) from None


class _PerceptronOn(Classical):
    """The classical perceptron, which asks `separate` in place of our plain oracle."""

    def __init__(self, separate: Callable[[Vector], Cut | None]) -> None:
        self._separate = separate

    def generate(self, setup: Setup) -> Iterator[Event]:
        vars(setup.system)["separate"] = self._separate
        return super().generate(setup)


def _shown_problem(kind: str) -> Problem:
    if kind == Orthant.name:
        return example("needle", 0.1)
    if kind == SecondOrder.name:
        return example("second-order", 0.1)
    a, b, c = example("second-order", 0.07).A
    return Problem([c + a + 0.3 * b, _ROOT_TWO * b, c - a - 0.3 * b], Semidefinite(2))


def show_oracle(kind: str, code: StudentCode) -> Shown:
    problem, watch = _shown_problem(kind), Watch()

    def separate(x: Vector) -> Cut | None:
        with watch.stopping():
            try:
                return _judged(problem, x, _asked(code, problem, x))
            except Fault as fault:
                raise fault.given(_facts(problem, x)) from None

    run = watch.finish(solve(problem, _PerceptronOn(separate), max_steps=MOST_CALLS))
    sentence = f"Below, the perceptron calls your oracle {run.steps} times to solve a thin cone."
    return Shown(sentence, [player(run, title=f"The perceptron on your {code.function.__name__}")])
