"""What to try after a run that found nothing, which depends on how the run was set up."""

from functools import partial

import numpy as np

from coneviz.oracles.as_written import is_solution
from coneviz.oracles.units import even_units
from coneviz.problem import Problem
from coneviz.solvers.supervisor import PATIENT_CALLS, Advice
from coneviz.solvers.system import System
from coneviz.solvers.verdicts import UNITS_ADVICE, stall_advice
from coneviz.trace.settings import Settings


def advice(system: System, settings: Settings) -> Advice:
    # The multi-rank method notices for itself when its cuts add up to zero.
    patience = max(PATIENT_CALLS, system.n**2) if settings.method == "multirank" else PATIENT_CALLS
    return Advice(
        patience,
        " ".join(filter(None, [_on_budget(settings, system.n), _quicker(settings.method)])),
        partial(with_solution, method=settings.method),
        partial(_on_stall, settings, system.problem),
        partial(_sees_interior, system),
    )


def with_solution(message: str, method: str) -> str:
    """The message of an undecided run, once some other part of coneviz has met a solution.

    That point is never given as the method's answer.
    """
    other = "rescaled" if method == "multirank" else "multirank"
    known = f'A solution exists, but this run has not found it: try the method "{other}".'
    message = message.replace(f" {_quicker(method)}", "") if _quicker(method) else message
    message = message.replace("If there are solutions, their", "The")
    message = message.replace("There is no solution, or none", "No solution is")
    return message if known in message else f"{message} {known}"


def _quicker(method: str) -> str:
    return "" if method == "multirank" else 'The method "multirank" usually needs far fewer calls.'


def _on_budget(settings: Settings, n: int) -> str:
    if settings.method == "classical":
        return "The classical perceptron may need 1/τ² steps."
    if settings.method != "rescaled":
        return ""
    if settings.oracle in ("plain", "nested"):
        return f'The oracle "{settings.oracle}" only presumes Condition I: try "auto".'
    if settings.sigma < min(1 / 16, 0.35 / n**0.5):
        return "A larger sigma, such as the default, rescales sooner."
    return ""


def _on_stall(settings: Settings, problem: Problem, rescalings: int) -> str:
    """A smaller σ does not help if the unknowns differ in size by half the digits of a float."""
    if settings.method != "rescaled":
        return ""
    advice = stall_advice(settings.sigma, problem.n, rescalings)
    if advice and np.ptp(even_units(problem).columns) > 26:
        return f"{advice} {UNITS_ADVICE}"
    return advice


def _sees_interior(system: System, seconds: float) -> bool:
    """Whether the centre of F can be found, as it was given or as it has been rescaled."""
    from coneviz.geometry import width

    problem = system.problem
    center = width(problem, max_seconds=seconds / 2).center
    if center is None and system.rescalings and (problem.A @ system.B).any(axis=1).all():
        center = width(problem.transformed(system.B), max_seconds=seconds / 2).center
        return center is not None and is_solution(problem, system.B @ center)
    return center is not None and is_solution(problem, center)
