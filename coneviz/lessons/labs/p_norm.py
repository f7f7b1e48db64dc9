"""The check of a student's p-norm cone, and Table 1's run on it."""

import math
from numbers import Real
from typing import Any

import numpy as np

from coneviz.basics.arrays import Vector, norm, number_between, unit_rows
from coneviz.cones import Cone
from coneviz.examples.constructions import turned
from coneviz.lessons.from_above import circle
from coneviz.lessons.labs.cases import whole_points
from coneviz.lessons.labs.exercise import Shown, player
from coneviz.lessons.labs.faults import Fault, returned_array, same_direction
from coneviz.lessons.labs.student_code import StudentCode
from coneviz.lessons.labs.watched_run import uninterrupted
from coneviz.problem import Problem
from coneviz.run import solve

_SLACK = 1e-5


def _least_ray(y: Vector, q: float) -> Vector:
    heads = circle(4000)
    rays = unit_rows(np.column_stack([heads, np.linalg.norm(heads, q, axis=1)]))
    return np.asarray(rays[(rays @ y).argmin()])


def _is_on_boundary(ray: Vector, q: float) -> bool:
    return math.isclose(np.linalg.norm(ray[:2], q), ray[2], rel_tol=_SLACK)


def _judge(answer: Any, y: Vector, p: float) -> None:
    if answer is None:
        raise Fault("`lowest` returns nothing. It must return the least value and its λ.")
    if not isinstance(answer, tuple | list) or len(answer) != 2 or not isinstance(answer[0], Real):
        raise Fault("`lowest` must return a pair: the least value, then λ.", {"you return": answer})
    if not isinstance(answer[1], np.ndarray):
        raise Fault("The library needs λ as a NumPy array.", {"your λ": answer[1]})
    ray, q = returned_array(answer[1], (3,), "λ"), p / (p - 1)
    wanted = _least_ray(y, q)
    facts = {"your λ": ray, "its ⟨λ, y⟩": float(ray @ y)}
    facts |= {"wanted λ": wanted, "wanted ⟨λ, y⟩": float(wanted @ y)}
    if not _is_on_boundary(ray, q):
        message = "Your λ is no extreme ray of K*: its last entry must be the q-norm of the rest."
        if _is_on_boundary(ray, p):
            message = "You use p where q is needed. λ lies in K*, which is the cone of the q-norm."
        raise Fault(message, {"q": q, **facts})
    if not math.isclose(norm(ray), 1, rel_tol=1e-9):
        message = "Your λ is not of length 1. Divide it by its ordinary, Euclidean length."
        raise Fault(message, {"your λ": ray, "its length": norm(ray)})
    if ray @ y > wanted @ y + _SLACK * norm(y):
        message = "Your λ is an extreme ray of K*, but another one has a lower ⟨λ, y⟩."
        if same_direction(ray[:2], -np.sign(y[:2]) * np.abs(y[:2]) ** (p - 1)):
            message += " Hölder's inequality gives the best λ with last entry 1, not of length 1."
        elif ray @ y > _least_ray(-y, q) @ y - _SLACK * norm(y):
            message = "The sign is wrong: your λ has the greatest ⟨λ, y⟩, and not the least."
        raise Fault(message, facts)
    if not abs(float(answer[0]) - ray @ y) <= 1e-9 * norm(y):
        message = "The number that `lowest` returns must be ⟨λ, y⟩, for the λ that it returns."
        raise Fault(message, {"your number": answer[0], "wanted": float(ray @ y)})


def _check_lowest(code: StudentCode, cone: object, p: float, points: list[Vector]) -> None:
    if not isinstance(cone, Cone):
        raise Fault("This must be a cone, made from your subclass of `cv.Cone`.", {"it is": cone})
    for y in points:
        try:
            _judge(code.call(cone.lowest, y.copy()), y, p)
        except Fault as fault:
            raise fault.given({"p": p, "y": y}) from None


def check_cone(code: StudentCode) -> None:
    random = np.random.default_rng(4)
    for p in (4.0, 1.5, 2.5):
        cone, points = code(p), [*whole_points(3, 6, random), np.array([0.5, -1.0, 6.0])]
        _check_lowest(code, cone, p, points)
        dual, q = code.call(getattr, cone, "dual"), p / (p - 1)
        try:
            _check_lowest(code, dual, q, points[:2])
        except Fault:
            message = "`dual` must return the cone of the q-norm, made with your own class."
            raise Fault(message, {"p": p, "q": q, "your dual": dual}) from None


def show_cone(code: StudentCode, p: float = 4) -> Shown:
    p = number_between(p, "p", 1, 100)
    with code.errors_reported():
        problem = turned(Problem(np.diag([1.0, 1.0, 0.01]), code(p)))
        run = uninterrupted(solve(problem, sigma=1 / 4, max_seconds=20))
        shown = player(run)
    sentence = (
        f"Below, Table 1 runs on a needle made from your cone with p = {p:g}. It takes "
        f"{run.rescalings} rescalings and {run.steps:,} oracle calls."
    )
    return Shown(sentence, [shown])
