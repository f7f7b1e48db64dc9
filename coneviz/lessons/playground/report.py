"""What the page says of the problem: the answer in the reader's terms, or why there is none."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Vector, norm
from coneviz.cones import Orthant
from coneviz.lessons.playground.parts import subscripted, unknown_names
from coneviz.oracles.answers import Certificate
from coneviz.problem import Problem
from coneviz.scenes.refutation import own_names
from coneviz.solvers.verdicts import infeasible_message
from coneviz.trace import Trace
from coneviz.widgets.editors import Report

MOST_TERMS = 6
MOST_VALUES = 200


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


def show_certificate(report: Report, problem: Problem, certificate: Certificate) -> None:
    terms = terms_of(problem, certificate)
    shares = [
        (f"{term.weight:.3g} ×", term.name, "" if term.meaning == term.name else term.meaning)
        for term in terms[:MOST_TERMS]
    ]
    if len(terms) > MOST_TERMS:
        shares.append(("", f"{len(terms) - MOST_TERMS} more", ""))
    sentence = infeasible_message(problem, certificate)
    if certificate.proved:
        headline, total = "The cone is closed.", "0 > 0"
    else:
        headline, total = "The cone is closed, or nearly.", "0 > 0, up to rounding"
    if len(terms) > 1:
        given = "with the equalities, " if problem.origin.equalities else ""
        sentence += f" Certificate: {given}these add up to {total}."
    report.show(headline, "bad", sentence, notes=problem.notes, shares=shares * (len(terms) > 1))


def show_outcome(report: Report, trace: Trace) -> None:
    problem, stop = trace.problem, trace.stop
    if stop.certificate is not None:
        show_certificate(report, problem, stop.certificate)
    elif stop.x is None:
        # The page has no setting for the budget, so that advice is replaced.
        advice = "For more room, download the problem and use coneviz solve."
        sentence = re.sub(r"Raise .*?\.(?= |$)", advice, stop.message)
        report.show("Undecided.", "plain", sentence, notes=problem.notes)
    else:
        rescalings = f"{trace.rescalings:,} rescaling{'' if trace.rescalings == 1 else 's'}"
        calls = f"{trace.steps:,} oracle call{'' if trace.steps == 1 else 's'}"
        values = _written(problem, stop.x)
        sentence = problem.terms.caption if problem.terms else ""
        if len(values) > MOST_VALUES:
            sentence += f" These are the first {MOST_VALUES} of {len(values):,} values."
        headline = f"Solved, with {calls} and {rescalings}."
        report.show(headline, "good", sentence, values[:MOST_VALUES], problem.notes)


def _written(problem: Problem, x: Vector) -> list[tuple[str, str]]:
    """The answer, with as many digits as it takes for the rounded point to be a solution too."""
    answer, terms, digits = problem.answer(x), problem.terms, 12
    if terms is None:
        answer = dict(zip(unknown_names(problem), answer.values(), strict=True))
    if terms is None or terms.matrix is None:
        point = x if terms is None or terms.scale is None else x / (terms.scale @ x)
        for digits in range(4, 18):
            if problem.contains(np.array([float(f"{value:.{digits}g}") for value in point])):
                break
    return [(name, f"{value + 0.0:.{digits}g}".replace("-", "−")) for name, value in answer.items()]
