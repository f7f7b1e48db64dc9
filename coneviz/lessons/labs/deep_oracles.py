"""The checks of a student's deep oracles and of the plain stand-in, and Table 1's runs on them."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, norm, unit_rows
from coneviz.comparison.descriptions import automorphism, redescribed
from coneviz.cones import Cone, Orthant, SecondOrder, Semidefinite
from coneviz.examples import example
from coneviz.lessons.from_above import circle
from coneviz.lessons.labs.cases import small_problem, whole_points
from coneviz.lessons.labs.exercise import Shown, player
from coneviz.lessons.labs.faults import Fault, returned_array, same_direction
from coneviz.lessons.labs.student_code import StudentCode
from coneviz.lessons.labs.table_1 import SIGMA
from coneviz.lessons.labs.watched_run import MOST_CALLS, Watch
from coneviz.problem import Problem
from coneviz.run import Result, solve
from coneviz.solvers.events import NearFeasible

_CIRCLE = np.column_stack([circle(4000), np.ones(4000)])


class Question(NamedTuple):
    """The arguments of a deep oracle."""

    A: Matrix
    cone: Cone
    x: Vector
    t: float

    def depth(self, weights: Vector) -> float:
        d = weights @ self.A
        return -float(d @ self.x) / (norm(d) * norm(self.x)) if d.any() else 0.0


Best = Callable[[Question], Vector]
"""Gives the λ whose depth decides whether an oracle must answer with a cut."""


def deepest(question: Question) -> Vector:
    """Of the extreme rays of an orthant, or of the second-order cone in three dimensions."""
    A, cone, x, _ = question
    rays = np.eye(cone.dim) if isinstance(cone, Orthant) else _CIRCLE
    return np.asarray(rays[(unit_rows(rays @ A) @ x).argmin()])


def plain(question: Question) -> Vector:
    return question.cone.lowest(question.A @ question.x)[1]


def _questions(cones: Sequence[Cone], best: Best) -> Iterator[Question]:
    """An x outside comes with a threshold just below the depth of `best`, and one just above."""
    random = np.random.default_rng(3)
    for place, cone in enumerate(cones):
        problem, inside = small_problem(cone, 3, random)
        A = problem.A
        if isinstance(cone, Orthant):
            A = A * random.choice([0.1, 1, 10, 100], (cone.dim, 1))
        else:
            A = automorphism(cone, 1.0 + place % 2).round(1) @ A
        for x, size in zip(whole_points(3, 12, random), [1, 0.1] * 6, strict=True):
            question = Question(A, cone, size * x, 0.0)
            if 0.05 < (depth := question.depth(best(question))) < 0.9:
                yield from (question._replace(t=round(depth * k, 3)) for k in (0.9, 1.1))
        yield Question(A, cone, inside, 0.01)


def _asked(code: StudentCode, question: Question) -> Vector | None:
    A, cone, x, t = question
    answer = code(A.copy(), cone, x.copy(), t)
    name = "the weights λ, one for each row of A, and not the cut or a row's number"
    return None if answer is None else returned_array(answer, (len(A),), name)


def _require_deep(question: Question, weights: Vector) -> None:
    facts = {"your λ": weights, "its depth": question.depth(weights)}
    if question.cone.margin(weights) < -1e-12 * norm(weights):
        message = "Your λ is not in K*, so Aᵀλ need not be a cut. Do you return d in place of λ?"
        if question.cone.margin(-weights) >= -1e-12 * norm(weights):
            message = "The sign of λ is wrong: −λ is in K*, and λ is not."
        raise Fault(message, {"your λ": weights, "wanted": "λ in K*"})
    if question.depth(weights) < question.t:
        raise Fault("Your cut is not deep.", {**facts, "wanted": "a depth of t or more, or None"})


def _judge(question: Question, weights: Vector | None, best: Best) -> None:
    wanted = best(question)
    if weights is not None:
        _require_deep(question, weights)
        if best is plain and not same_direction(weights, wanted):
            message = "This oracle must try only the plain cut, whose λ `cone.lowest` gives."
            raise Fault(message, {"your λ": weights, "wanted": wanted})
    elif question.depth(wanted) > question.t:
        raise Fault(
            "Your function returns nothing, which says that no cut is deep. But this one is.",
            {"you return": None, "a deep λ": wanted, "its depth": question.depth(wanted)},
        )


def _usual_mistake(code: StudentCode, questions: Sequence[Question], best: Best) -> str | None:
    """The mistake that would answer with a cut in just the cases where the student does."""
    try:
        answered = [_asked(code, question) is not None for question in questions]
    except Fault:
        return None
    if answered == [q.depth(best(q)) >= q.t for q in questions]:
        return None

    def unscaled(q: Question) -> float:
        weights = plain(q) if best is plain else plain(q) / np.abs(plain(q)).max()
        return -float(weights @ q.A @ q.x) / norm(q.x)

    usual: dict[str, Callable[[Question], float]] = {
        "x is not normalised. The depth is −⟨d, x⟩/‖x‖, so divide by the length of x.": (
            lambda q: q.depth(best(q)) * norm(q.x)
        ),
        "Your cut is not of length 1 when you measure its depth. Divide Aᵀλ by its length.": (
            unscaled
        ),
        "You are fooled: you try only the λ with the lowest ⟨λ, Ax⟩, and that need not be the "
        "deepest. Compare the cuts after each is scaled to length 1.": lambda q: q.depth(plain(q)),
        "The sign is wrong. The depth is −⟨d, x⟩/‖x‖, which is positive where x violates d.": (
            lambda q: -q.depth(best(q if best is plain else q._replace(x=-q.x)))
        ),
    }
    fitting = (m for m, depth in usual.items() if answered == [depth(q) >= q.t for q in questions])
    return next(fitting, None) if any(answered) else None


def _facts(question: Question) -> dict[str, object]:
    return dict(zip(("A", "K", "x", "t"), question, strict=True))


def _check(code: StudentCode, cones: Sequence[Cone], best: Best) -> None:
    questions = list(_questions(cones, best))
    for question in questions:
        try:
            _judge(question, _asked(code, question), best)
        except Fault as fault:
            if message := _usual_mistake(StudentCode(code.code), questions, best):
                fault.args = (message,)
            raise fault.given(_facts(question)) from None


def check_rows(code: StudentCode) -> None:
    _check(code, [Orthant(4), Orthant(3), Orthant(6)], deepest)


def check_plain(code: StudentCode) -> None:
    _check(code, [SecondOrder(3), Semidefinite(2), Orthant(4), SecondOrder(3)], plain)


def check_rays(code: StudentCode) -> None:
    _check(code, [SecondOrder(3)] * 3, deepest)


def _run(code: StudentCode, problem: Problem) -> tuple[Result, str]:
    """Table 1 on the student's oracle, and its cost in words."""
    watch = Watch()

    def oracle(A: Matrix, cone: Cone, x: Vector, t: float) -> Vector | None:
        question = Question(A, cone, x, t)
        with watch.stopping():
            try:
                if (weights := _asked(code, question)) is not None:
                    _require_deep(question._replace(t=t / 2), weights)
            except Fault as fault:
                raise fault.given(_facts(question)) from None
        return weights

    run = watch.finish(solve(problem, sigma=SIGMA, oracle=oracle, max_steps=MOST_CALLS))
    return run, f"{run.rescalings} rescalings and {run.steps:,} oracle calls"


def _lopsided_needle() -> Problem:
    return redescribed(example("second-order", 1e-4), 3.0)


def show_rows(code: StudentCode) -> Shown:
    run, cost = _run(code, example("needle", 1e-4))
    sentence = f"Below, Table 1 runs on your oracle. It takes {cost} for a needle of width 0.0001."
    return Shown(sentence, [player(run)])


def show_plain(code: StudentCode) -> Shown:
    """The player opens where the oracle has overlooked the deepest cut."""
    run, cost = _run(code, _lopsided_needle())
    trace = run.trace
    refusals = {
        step: Question(trace.problem_at(trace.frame[step]).A, SecondOrder(3), event.x, SIGMA)
        for step, event in enumerate(trace)
        if isinstance(event, NearFeasible)
    }
    step, worst = max(refusals.items(), key=lambda item: item[1].depth(deepest(item[1])))
    sentence = (
        f"Below, Table 1 runs on your oracle, and takes {cost}. The player stands at step {step}, "
        f"where the oracle is fooled: its cut has the depth {worst.depth(plain(worst)):.3f}, below "
        f"t = {SIGMA}, although a cut of depth {worst.depth(deepest(worst)):.3f} exists."
    )
    return Shown(sentence, [player(run, step)])


def show_rays(code: StudentCode) -> Shown:
    run, cost = _run(code, _lopsided_needle())
    sentence = f"Below is the problem of the last exercise. With this oracle it takes {cost}."
    return Shown(sentence, [player(run)])
