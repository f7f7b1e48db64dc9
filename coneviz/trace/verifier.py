"""Re-checking a trace from its problem alone: the order of the steps, and each one of them."""

import os
from dataclasses import dataclass

import numpy as np

from coneviz.basics.errors import InputError
from coneviz.trace.claims import FalseClaimError, require
from coneviz.trace.trace import Trace


@dataclass(frozen=True)
class Verdict:
    """True if the trace is right. If not, `step` is the first bad step.

    `presumed` lists the steps whose Condition I has no proof. They make a trace no less true:
    the final answer never rests on them. `proved` says whether it is proved that there is no
    solution; an infeasible run without that has only bounded the width.
    """

    ok: bool
    step: int | None
    message: str
    presumed: tuple[int, ...] = ()
    proved: bool = False

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self.message


def verify(trace: Trace | str | os.PathLike[str]) -> Verdict:
    """Check every certificate, update and rescaling of a trace or trace file, and its answer."""
    if isinstance(trace, str | os.PathLike):
        trace = Trace.load(trace)
    if not isinstance(trace, Trace):
        raise InputError(f"Expected a trace, not {type(trace).__name__}. Give result.trace.")
    rules = trace.method.rules(trace, _check_inner_run)
    with np.errstate(all="ignore"):  # A NaN or an overflow fails the check that it appears in.
        for step in range(len(trace)):
            try:
                rules.check(step)
            except (FalseClaimError, ArithmeticError, np.linalg.LinAlgError) as error:
                message = f"Step {step} is wrong: {str(error).rstrip('.')}."
                return Verdict(False, step, message, tuple(rules.presumed))
    message = f"All {len(trace):,} steps are right. The outcome is {trace.stop.status}."
    certificate = trace.stop.certificate
    if certificate is not None and certificate.proved:
        message += " That is proved: Aᵀλ = 0 has an exact nonzero solution in K*."
    elif certificate is not None:
        message += (
            " That is not proved: λ shows only that there is no solution, "
            f"or none wider than {certificate.width_bound * 1.05:.1e}."
        )
    if rules.presumed:
        message += (
            f" Condition I is presumed, not proved, at {len(rules.presumed)} of them, "
            f"first at step {rules.presumed[0]}."
        )
    is_proved = certificate is not None and certificate.proved
    return Verdict(True, None, message, tuple(rules.presumed), is_proved)


def _check_inner_run(run: Trace) -> None:
    verdict = verify(run)
    require(verdict, f"in its inner run, {verdict.message[0].lower()}{verdict.message[1:]}")
