"""The outcome of a run, for a person and for a program."""

from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import Any, NamedTuple

from coneviz.formats.describing import cone_words, reading, reading_title
from coneviz.formats.lines import counted, printable
from coneviz.geometry import width
from coneviz.problem import Problem
from coneviz.problem.problem import answer_terms
from coneviz.run import Result
from coneviz.run.advice import with_solution
from coneviz.trace.method import Method

_MOST_VALUES = 40
_IN_FLAGS = {
    "Raise max_bytes, or solve with record=False": "Solve without --trace",
    "a smaller sigma": "a smaller --sigma",
    "Raise max_steps": "Raise --max-steps",
    "Raise max_seconds": "Raise --max-seconds",
}


class Bracket(NamedTuple):
    """What is proved of the width τ: lower ≤ τ ≤ upper."""

    lower: float
    upper: float

    def __str__(self) -> str:
        if self == (0.0, 1.0):
            return "not measured"
        if self.upper - self.lower <= 1e-7 * self.upper:
            return f"{self.upper:.6g}"
        lower, upper = _digits(self.lower, ROUND_FLOOR), _digits(self.upper, ROUND_CEILING)
        return f"between {lower} and {upper}"


def measure(result: Result, method: Method, seconds: float) -> tuple[Result, Bracket]:
    """The width of F, and the result with what measuring it has shown.

    Ctrl-C gives up on it, and leaves the bounds that hold for every cone.
    """
    if result.certificate is not None:
        return result, Bracket(0.0, result.certificate.width_bound)
    if result.message.startswith("Interrupted"):
        return result, Bracket(0.0, 1.0)
    try:
        measured = width(result.problem, inside=result.x, max_seconds=seconds)
    except KeyboardInterrupt:
        return result, Bracket(0.0, 1.0)
    center = measured.center
    if result.x is None and center is not None and not result.problem.breach(center):
        result = replace(result, message=with_solution(result.message, method))
    return result, Bracket(measured.lower, measured.upper)


def _digits(value: float, rounding: str) -> str:
    """Four digits, rounded outwards so that the bracket stays true."""
    return f"{float(Context(4, rounding).create_decimal(repr(float(value)))):.4g}"


def as_object(result: Result, bracket: Bracket) -> dict[str, Any]:
    """What --json prints."""
    certificate = result.certificate
    return {
        "status": str(result.status),
        "message": message_of(result),
        "x": None if result.x is None else result.x.tolist(),
        "answer": result.answer,
        "steps": result.steps,
        "rescalings": result.rescalings,
        "seconds": result.seconds,
        "width": bracket._asdict(),
        "certificate": certificate
        and {
            "proved": certificate.proved,
            **certificate._asdict(),
            "multiplier": certificate.multiplier.tolist(),
        },
        "notes": result.problem.notes,
        "unknowns": answer_terms(result.problem).names,
        "reading": [
            {"line": place.number, "label": label, "text": tidied}
            for place, tidied, label, _, _ in result.problem.origin.statements
            if tidied
        ],
    }


def as_text(result: Result, bracket: Bracket) -> str:
    """The summary. Whatever came from the user's file is printed as plain text."""
    problem = result.problem
    work = [counted(result.steps, "oracle call"), counted(result.rescalings, "rescaling")]
    if result.inner_steps:
        work.append(counted(result.inner_steps, "inner call"))
    is_unproved = result.certificate is not None and not result.certificate.proved
    # An undecided run has a width of 0 only if rounding has taken the room away.
    of_what = ", once rounded" * (result.certificate is None and bracket.upper == 0)
    lines = [
        f"{problem.name or 'The problem'}: {result.status}{', not proved' * is_unproved}",
        message_of(result),
        "",
        f"  Problem  {counted(problem.n, 'unknown')}; {cone_words(problem.cone)}",
        f"  Run      {', '.join(work)}, {result.seconds:.2f} s",
        f"  Width    {bracket}{of_what}",
    ]
    if result.certificate is not None:
        kind = "Proof" if result.certificate.proved else "Bound"
        lines.append(f"  {kind}    --json gives λ, and --trace saves it for coneviz verify")
    lines += ["", *_reading(problem)]
    if result.answer is not None:
        caption = problem.terms.caption if problem.terms else ""
        lines += ["", f"Answer. {caption}" if caption else "Answer", *_values(result.answer)]
    return "\n".join(map(printable, lines))


def message_of(result: Result) -> str:
    """The run's message, with its advice in the command's own words."""
    message = result.message
    for words, flag in _IN_FLAGS.items():
        message = message.replace(words, flag)
    return message


def _reading(problem: Problem) -> list[str]:
    """The unknowns, and each typed constraint as it was read."""
    rows = reading(problem)
    room = max((len(name) for name, _ in rows[:_MOST_VALUES]), default=0)
    lines = [f"  {name:<{room}}  {text}" for name, text in rows[:_MOST_VALUES]]
    if len(rows) > _MOST_VALUES:
        lines.append(f"  and {len(rows) - _MOST_VALUES:,} more, which --json gives")
    return [reading_title(problem), *lines]


def _values(answer: dict[str, float]) -> list[str]:
    """Every digit is printed, because a rounded point may lie outside a thin cone."""
    shown = [(printable(name), value) for name, value in answer.items()][:_MOST_VALUES]
    room = max((len(name) for name, _ in shown), default=0)
    lines = [f"  {name:<{room}} = {value: }" for name, value in shown]
    if len(answer) > len(shown):
        lines.append(f"  and {len(answer) - len(shown)} more, which --json gives")
    return lines
