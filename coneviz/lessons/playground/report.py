"""What the page says of the problem: the answer in the reader's terms, or why there is none."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Vector, norm
from coneviz.cones import Orthant
from coneviz.formats import describing
from coneviz.lessons.playground.parts import subscripted
from coneviz.lessons.playground.reading import Reading
from coneviz.lessons.playground.running import for_the_page
from coneviz.oracles.answers import Certificate
from coneviz.oracles.as_written import Standing, standing
from coneviz.problem import Problem
from coneviz.problem.printing import short_answer
from coneviz.scenes.own.labels import unknown_names
from coneviz.scenes.own.points import TwoClasses, inseparable
from coneviz.scenes.refutation import own_names
from coneviz.solvers.events import Stop
from coneviz.solvers.verdicts import with_certificate
from coneviz.trace import Trace
from coneviz.widgets.editors import Report
from coneviz.widgets.readout import Tone

MOST_TERMS = 6
MOST_VALUES = 200
_SECONDS = 1.0


class Term(NamedTuple):
    """One part's share of Aᵀλ: `weight` times a row of A, or times a unit cut of a block."""

    name: str
    meaning: str
    weight: float
    vector: Vector


def terms_of(problem: Problem, certificate: Certificate) -> list[Term]:
    """The shares that add up to Aᵀλ, scaled so that the largest weight is 1."""
    terms, own = [], own_names(problem)
    for block in problem.blocks:
        weights = certificate.multiplier[block.rows]
        if isinstance(block.cone, Orthant):
            for place in np.flatnonzero(weights):
                row, weight = block.first_row + int(place), weights[place]
                name = own.get(row, subscripted("a", row))
                terms.append(Term(name, _meaning(problem, row), weight, weight * block.A[place]))
        else:
            share, typed = weights @ block.A, _typed(problem, block.first_row)
            name = own.get(block.first_row, subscripted("d", block.index))
            terms.append(Term(name, f"a cut of {typed or 'its curved cone'}", norm(share), share))
    longest = max((norm(term.vector) for term in terms), default=0.0)
    terms = [term for term in terms if norm(term.vector) > 1e-12 * longest]
    most = max((term.weight for term in terms), default=1.0)
    return [term._replace(weight=term.weight / most, vector=term.vector / most) for term in terms]


def _typed(problem: Problem, row: int) -> str:
    return "".join(place.text for place in problem.origin.places([row]))


def _meaning(problem: Problem, row: int) -> str:
    """What a row of an orthant says, in the user's words where there are any."""
    rows = problem.origin.rows
    if not rows:
        return "a row of A"
    if rows[row] is None:
        return "which always holds"
    typed, terms = _typed(problem, row), problem.terms
    if typed and terms and terms.scale is not None and (problem.A[row] == -terms.scale).all():
        return f"{typed}, which fails, and counts as −1 > 0"
    if not typed or rows[max(row - 1, 0) : row + 2].count(rows[row]) == 1:
        return typed
    names = (
        (*terms.names, *[""] * (terms.scale is not None)) if terms and terms.matrix is None else ()
    )
    if len(names) != problem.n:
        return f"one side of {typed}"
    return f"{_sum_of(problem.A[row], names)} > 0, from {typed}"


def _sum_of(coefficients: Vector, names: Sequence[str]) -> str:
    """Such as −x + 2y − 1. The constant has no name."""
    text = ""
    for value, name in zip(coefficients, names, strict=True):
        if value:
            size = "" if abs(value) == 1 and name else f"{abs(value):.4g}"
            text += f" {'+' if value > 0 else '−'} {size}{name}"
    return text[3:] if text[1] == "+" else f"−{text[3:]}"


def tell(
    report: Report,
    problem: Problem,
    headline: str,
    tone: Tone,
    sentence: str = "",
    values: Sequence[tuple[str, str]] = (),
    shares: Sequence[tuple[str, str, str]] = (),
) -> None:
    """Say something of the problem, above how it was read from the reader's text or file."""
    unknowns, lines = "", []
    if problem.origin.rounding is not None:  # An example was not read.
        unknowns, lines = describing.reading_title(problem), describing.reading(problem)
    if len(lines) > MOST_VALUES:
        lines[MOST_VALUES:] = [("", f"and {len(lines) - MOST_VALUES:,} more")]
    report.show(headline, tone, sentence, values, problem.notes, shares, unknowns, lines)


def show_waiting(
    report: Report, reading: Reading, problem: Problem | None, is_cancelled: bool
) -> None:
    """Why there is no result."""
    advice = "Press Run again, or change something." * is_cancelled
    if problem is not None:
        tell(report, problem, "Cancelled." if is_cancelled else "Not solved yet.", "plain", advice)
    elif reading.error is None:
        report.show("Cancelled." if is_cancelled else "Not read yet.", "plain", advice)
    else:
        report.show("No result.", "stale", reading.fault)


def show_certificate(report: Report, problem: Problem, certificate: Certificate) -> None:
    """What a certificate about A shows, before any run has ended."""
    _show_unsolved(report, problem, with_certificate(problem, certificate, _SECONDS))


def show_outcome(report: Report, trace: Trace) -> None:
    problem, stop = trace.problem, trace.stop
    if stop.x is None:
        _show_unsolved(report, problem, stop)
        return
    answer = short_answer(problem, stop.x)
    names = answer if problem.terms else unknown_names(problem)
    values = [
        (name, repr(value + 0.0).removesuffix(".0").replace("-", "−"))
        for name, value in zip(names, answer.values(), strict=True)
    ]
    sentence = problem.terms.caption if problem.terms else ""
    if len(values) > MOST_VALUES:
        sentence += f" These are the first {MOST_VALUES} of {len(values):,} values."
    rescalings = f"{trace.rescalings:,} rescaling{'' if trace.rescalings == 1 else 's'}"
    calls = f"{trace.steps:,} oracle call{'' if trace.steps == 1 else 's'}"
    headline = f"Solved, with {calls} and {rescalings}."
    tell(report, problem, headline, "good", sentence, values[:MOST_VALUES])


def _show_unsolved(report: Report, problem: Problem, stop: Stop) -> None:
    certificate, sentence = stop.certificate, stop.message
    if certificate is None:
        tell(report, problem, "Undecided.", "plain", for_the_page(sentence))
        return
    terms = terms_of(problem, certificate)
    shares = [
        (f"{term.weight:.3g} ×", term.name, "" if term.meaning == term.name else term.meaning)
        for term in terms[:MOST_TERMS]
    ]
    if len(terms) > MOST_TERMS:
        shares.append(("", f"{len(terms) - MOST_TERMS} more", ""))
    if not certificate.proved:
        headline, total = "No solution, or almost none.", "0 > 0, up to rounding"
    elif standing(problem, certificate, _SECONDS) is Standing.CONTRADICTION:
        headline, total = "No solution.", "0 > 0"
    else:
        headline, total = "No strict solution.", "0 > 0, if ≥ is read as >"
    if TwoClasses.suits(problem):
        sentence = f"{inseparable(problem, certificate)}. {sentence}"
    if len(terms) > 1:
        given = "with the equalities, " if problem.origin.equalities else ""
        sentence += f" Certificate: {given}these add up to {total}."
    tell(report, problem, headline, "bad", sentence, shares=shares * (len(terms) > 1))
