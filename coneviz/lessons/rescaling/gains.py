"""The gain τ̂/τ of a rescaling: measured, and as Lemmas 4.1 and 5.2 bound it."""

from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.geometry import Survey
from coneviz.lessons.common_shapes import center_of
from coneviz.methods.rescaled import lemma_4_1
from coneviz.problem import Problem
from coneviz.run import Result
from coneviz.solvers.events import Rescaling
from coneviz.store.sharing import shared
from coneviz.trace.reading import is_kind


def stretch(directions: Matrix) -> Matrix:
    """I + x̄x̄ᵀ, for one unit x̄ or for each of a list."""
    return np.eye(directions.shape[-1]) + directions[..., :, None] * directions[..., None, :]


def gains(problem: Problem, directions: Matrix) -> Vector:
    """τ̂/τ for a rescaling along each unit direction."""
    bases = np.concatenate([np.eye(problem.n)[None], stretch(directions)])
    widths = np.array([found.lower for found in Survey(problem, bases).widths])
    return np.asarray(widths[1:] / widths[0])


def worst_gain(n: int) -> float:
    """Lemma 5.2 (i): no rescaling gains less."""
    return 1 - 1 / (32 * n) - 1 / (512 * n**2)


def lucky_gain(n: int) -> float:
    """Lemma 5.2 (ii): a rescaling gains this much with probability at least 1/8."""
    return 1 + 1 / (3.02 * n)


class History(NamedTuple):
    """A run's width before each rescaling and at the end, and Lemma 4.1's bound on each gain."""

    widths: Vector
    promised: Vector
    solved: bool

    @property
    def gains(self) -> Vector:
        return self.widths[1:] / self.widths[:-1]


@shared
def history(result: Result) -> History:
    trace = result.trace
    bases = [trace.basis(frame) for frame in range(trace.rescalings + 1)]
    survey = Survey(result.problem, bases, inside=result.x)
    widths = np.array([found.lower for found in survey.widths])
    promised = [
        lemma_4_1(widths[frame], center_of(survey, frame), x, trace.settings.sigma) / widths[frame]
        for frame, x in enumerate(trace.x[is_kind(trace, Rescaling)])
    ]
    return History(widths, np.array(promised), result.status == "solved")
