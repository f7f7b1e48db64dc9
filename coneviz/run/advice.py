"""What to try after a run that found nothing, which depends on how the run was set up."""

from functools import partial

from coneviz.geometry import width
from coneviz.oracles.as_written import is_solution
from coneviz.solvers.supervisor import Advice
from coneviz.solvers.system import System
from coneviz.trace.method import Method
from coneviz.trace.settings import Settings


def advice(method: Method, system: System, settings: Settings) -> Advice:
    return Advice(
        method.patience(system.n),
        method.casts_doubt,
        " ".join(filter(None, [method.on_budget(settings, system.n), method.quicker])),
        method.on_circling,
        partial(with_solution, method=method),
        partial(method.on_stall, settings, system.problem),
        partial(_sees_interior, system),
    )


def with_solution(message: str, method: Method) -> str:
    """The message of an undecided run, once some other part of coneviz has met a solution.

    That point is never given as the method's answer.
    """
    other = method.alternative
    known = f'A solution exists, but this run has not found it: try the method "{other}".'
    message = message.replace(f" {method.quicker}", "") if method.quicker else message
    message = message.replace("If there are solutions, their", "The")
    message = message.replace("There is no solution, or none", "No solution is")
    return message if known in message else f"{message} {known}"


def _sees_interior(system: System, seconds: float) -> bool:
    """Whether the centre of F can be found, as it was given or as it has been rescaled."""
    problem = system.problem
    center = width(problem, max_seconds=seconds / 2).center
    if center is None and system.rescalings and (problem.A @ system.B).any(axis=1).all():
        center = width(problem.transformed(system.B), max_seconds=seconds / 2).center
        return center is not None and is_solution(problem, system.B @ center)
    return center is not None and is_solution(problem, center)
