"""What every cone and every deep oracle must do, tested on seeded random points."""

import numpy as np

from coneviz.basics.arrays import Vector, norm, unit, whole_number
from coneviz.basics.errors import InputError
from coneviz.cones import Cone
from coneviz.oracles.answers import Cut
from coneviz.oracles.custom import OracleFunction
from coneviz.problem import Problem, require_problem
from coneviz.run.solving import deep_separate
from coneviz.solvers.system import stretched

_SLACK = 1e-9


def check_cone(cone: Cone, *, samples: int = 200, seed: int = 0) -> str:
    """Test a cone's `center`, `lowest` and `dual`. The first fault raises `InputError`."""
    if not isinstance(cone, Cone):
        raise InputError(f"Expected an instance of a subclass of Cone, not {cone!r}.")
    random = _generator(samples, seed)
    for side in dict.fromkeys([cone, cone.dual]):
        _check_one_side(side, random.standard_normal((samples, cone.dim)))
    return f"{cone!r} keeps the contract at {samples} random points."


def _generator(samples: int, seed: int) -> np.random.Generator:
    whole_number(samples, "samples", least=1)
    return np.random.default_rng(whole_number(seed, "seed", least=0))


def _check_one_side(cone: Cone, points: Vector) -> None:
    def require(condition: object, fault: str) -> None:
        if not condition:
            raise InputError(f"{cone!r} breaks the contract: {fault}.")

    center = cone.center
    require(np.shape(center) == points.shape[1:] == (cone.dim,), "`center` needs `dim` entries")
    require(abs(norm(center) - 1) < _SLACK, "`center` must have length 1")
    require(cone.width > 0, "`center` must be strictly inside")
    points = np.vstack([points, np.zeros(cone.dim), center, -center])
    answers = [cone.lowest(y) for y in points]
    for y, (value, ray) in zip(points, answers, strict=True):
        at = f"at y = {np.round(y, 3).tolist()}"
        is_vector = isinstance(ray, np.ndarray) and ray.shape == y.shape and ray.dtype == np.float64
        require(is_vector, "`lowest` must return a number and an array of `dim` floats")
        require(abs(norm(ray) - 1) < _SLACK, f"the λ of `lowest` must have length 1, {at}")
        require(abs(ray @ y - value) < _SLACK, f"the value of `lowest` must be ⟨λ, y⟩, {at}")
        require(cone.dual.margin(ray) > -_SLACK, f"λ must be in `dual`, {at}. Is K* really that?")
        require(np.allclose(sum(cone.split(ray)), ray), "the pieces of `split` must add up to λ")
    values = np.array([value for value, _ in answers])
    products = points @ np.transpose([ray for _, ray in answers])
    require((products.min(axis=1) > values - _SLACK).all(), "`lowest` misses a lower ray")
    for y in points[:-3]:
        nearby = unit(center + 0.05 * unit(y))
        require(cone.margin(nearby) < cone.width + _SLACK, "a point lies deeper than `center`")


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
