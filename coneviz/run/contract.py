"""What every cone and every deep oracle must do, tested on seeded random points."""

import numpy as np
from numpy.typing import ArrayLike

from coneviz.basics.arrays import Matrix, Vector, norm, unit, whole_number
from coneviz.basics.errors import InputError
from coneviz.cones import Cone
from coneviz.oracles.answers import Cut
from coneviz.oracles.custom import OracleFunction
from coneviz.problem import Problem, require_problem
from coneviz.run.solving import deep_separate
from coneviz.solvers.system import stretched

_SLACK = 1e-9
_LOWEST = (
    "`lowest(y)` must return the least ⟨λ, y⟩ over all extreme rays λ of K* that have Euclidean "
    "length 1, and that λ."
)


class _Breach(Exception):
    """A counterexample, and what was wanted."""


def check_cone(cone: Cone, *, samples: int = 200, seed: int = 0) -> str:
    """Test a cone's `center`, `lowest` and `dual`. The first fault raises `InputError`."""
    if not isinstance(cone, Cone):
        raise InputError(f"Expected an instance of a subclass of Cone, not {cone!r}.")
    random = _generator(samples, seed)
    for side in dict.fromkeys([cone, cone.dual]):
        name = repr(side) if side is cone else f"{side!r}, the dual of {cone!r},"
        try:
            _check_one_side(side, random.standard_normal((samples, cone.dim)))
        except _Breach as breach:
            raise InputError(f"{name} breaks the contract: {breach}") from None
    return f"{cone!r} keeps the contract at {samples} random points."


def _generator(samples: int, seed: int) -> np.random.Generator:
    whole_number(samples, "samples", least=1)
    return np.random.default_rng(whole_number(seed, "seed", least=0))


def _check_one_side(cone: Cone, points: Matrix) -> None:
    center = cone.center
    if np.shape(center) != (cone.dim,):
        raise _Breach(
            f"`center` needs `dim` entries, here {cone.dim}. It has shape {np.shape(center)}."
        )
    if not abs(norm(center) - 1) < _SLACK:
        raise _Breach(
            f"`center` must have length 1, but {_shown(center)} has length {norm(center):.6g}."
        )
    points = np.vstack([points, np.zeros(cone.dim), center, -center])
    answers = [_checked_answer(cone, y) for y in points]
    if not cone.width > 0:
        raise _Breach(
            f"`center` must be strictly inside, but `lowest` gives {cone.width:.6g} at "
            f"{_shown(center)}. That value must be positive inside K."
        )
    values, rays = np.array([value for value, _ in answers]), np.array([ray for _, ray in answers])
    shortfalls = values[:, None] - points @ rays.T
    if shortfalls.max() > _SLACK:
        i, j = np.unravel_index(shortfalls.argmax(), shortfalls.shape)
        raise _Breach(
            f"`lowest` misses a lower ray. At y = {_shown(points[i])} it gives λ = "
            f"{_shown(rays[i])}, with ⟨λ, y⟩ = {values[i]:.6g}. But μ = {_shown(rays[j])}, its "
            f"λ at another point, has ⟨μ, y⟩ = {points[i] @ rays[j]:.6g}. {_LOWEST} A λ that "
            "merely separates y from K, such as the one from Hölder's inequality, is not enough: "
            "inside K the value is taken as the distance to the boundary. Minimise ⟨λ, y⟩/‖λ‖ over "
            "the rays instead, numerically if there is no formula."
        )
    for y in points[:-3]:
        nearby = unit(center + 0.05 * unit(y))
        if not cone.margin(nearby) < cone.width + _SLACK:
            raise _Breach(
                f"a point lies deeper than `center`. `lowest` gives {cone.margin(nearby):.6g} at "
                f"{_shown(nearby)}, and only {cone.width:.6g} at {_shown(center)}. `center` must "
                "be the unit vector that is farthest from the boundary."
            )


def _checked_answer(cone: Cone, y: Vector) -> tuple[float, Vector]:
    value, ray = cone.lowest(y)
    at = f"At y = {_shown(y)} it gives"
    if not (isinstance(ray, np.ndarray) and ray.shape == y.shape and ray.dtype == np.float64):
        raise _Breach(f"`lowest` must return a number and an array of `dim` floats. {at} {ray!r}.")
    gives = f"{at} λ = {_shown(ray)}"
    if not abs(norm(ray) - 1) < _SLACK:
        raise _Breach(
            f"the λ of `lowest` must have length 1. {gives}, of length {norm(ray):.6g}. {_LOWEST}"
        )
    if not abs(ray @ y - value) < _SLACK:
        raise _Breach(
            f"the value of `lowest` must be ⟨λ, y⟩. {gives} and the value {value:.6g}, but "
            f"⟨λ, y⟩ = {ray @ y:.6g}. {_LOWEST}"
        )
    margin, witness = cone.dual.lowest(ray)
    if not margin > -_SLACK:
        raise _Breach(
            f"λ must be in `dual`. {gives}, which {cone.dual!r} rejects: its ray {_shown(witness)} "
            f"has the inner product {margin:.6g} < 0 with λ. Is K* really that? A cone that is not "
            "its own dual must give the property `dual`."
        )
    if not np.allclose(total := sum(cone.split(ray)), ray):
        raise _Breach(
            f"the pieces of `split` must add up to λ. For {_shown(ray)} they give {_shown(total)}."
        )
    return value, ray


def _shown(vector: ArrayLike) -> str:
    return f"[{', '.join(f'{entry:.4g}' for entry in np.ravel(vector))}]"


def check_oracle(
    oracle: OracleFunction, problem: Problem, *, t: float = 1 / 8, samples: int = 200, seed: int = 0
) -> str:
    """Test a deep oracle on a problem and on rescalings of it, against the built-in one.

    A cut must be certified and at least t/2 deep. Condition I is a fault wherever an extreme ray
    is known to be deeper than t. The first fault raises `InputError`.
    """
    random = _generator(samples, seed)
    B, cuts = np.eye(require_problem(problem).n), 0
    for sample in range(samples):
        rescalings = 8 * sample // samples
        if rescalings > 8 * (sample - 1) // samples >= 0:
            B = stretched(B, random.standard_normal(problem.n))
        rescaled, x = problem.transformed(B), unit(random.standard_normal(problem.n))
        if isinstance(deep_separate(rescaled, x, t, oracle=oracle), Cut):
            cuts += 1
        elif (depth := _deep_extreme_ray(rescaled, x, t)) > t:
            raise InputError(
                f"The oracle reports Condition I at x = {np.round(x, 3).tolist()}, after "
                f"{rescalings} rescalings, but a cut of depth {depth:.3f} > t = {t:.3g} exists."
            )
    return f"The oracle keeps the contract at {samples} random points, {cuts} of them cut."


def _deep_extreme_ray(problem: Problem, x: Vector, t: float) -> float:
    """The depth of the deepest cut found among those that extreme rays of K* give."""
    answer = deep_separate(problem, x, t)
    if not isinstance(answer, Cut):
        return 0.0
    block = problem.blocks[answer.block]
    rays = block.cone.split(answer.multiplier(problem.m)[block.rows])
    cuts = [ray @ block.A for ray in rays if norm(ray) > 1e-6 * norm(answer.weights)]
    return max(-float(unit(d) @ x) for d in cuts if d.any())
