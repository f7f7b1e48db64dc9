"""What the page says of the problem: the answer in the reader's terms, or why there is none."""

from typing import NamedTuple

import numpy as np

from coneviz.arrays import Vector, norm
from coneviz.cones import Orthant
from coneviz.lessons.playground.parts import subscripted, unknown_names
from coneviz.lessons.scenery import figure
from coneviz.oracles.answers import Certificate
from coneviz.problem import Problem
from coneviz.trace import Trace
from coneviz.widgets.editors import Report

MOST_TERMS = 6
MOST_VALUES = 200


class Term(NamedTuple):
    """One part's share of Aᵀλ: `weight` times a row of A, or times a unit cut of a block."""

    name: str
    weight: float
    vector: Vector


def terms_of(problem: Problem, certificate: Certificate) -> list[Term]:
    """The shares that add up to Aᵀλ = 0, scaled so that the longest has length 1."""
    terms = []
    for block in problem.blocks:
        weights = certificate.multiplier[block.rows]
        if isinstance(block.cone, Orthant):
            for row in np.flatnonzero(weights):
                name = subscripted("a", block.first_row + int(row))
                terms.append(Term(name, weights[row], weights[row] * block.A[row]))
        else:
            share = weights @ block.A
            terms.append(Term(subscripted("d", block.index), norm(share), share))
    longest = max((norm(term.vector) for term in terms), default=0.0)
    return [
        Term(name, weight / longest, vector / longest)
        for name, weight, vector in terms
        if norm(vector) > 1e-12 * longest
    ]


def show_certificate(report: Report, problem: Problem, certificate: Certificate) -> None:
    terms = terms_of(problem, certificate)
    written = [f"{figure(term.weight)} {term.name}" for term in terms[:MOST_TERMS]]
    if len(terms) > MOST_TERMS:
        written.append(f"{len(terms) - MOST_TERMS} more")
    if len(terms) < 2:
        reason = "Some nonzero λ in K* has Aᵀλ = 0, but ⟨λ, Ax⟩ > 0 for any solution x."
    else:
        kinds = {"a": "each a is a row of A", "d": "each d is a unit cut of its curved cone"}
        meaning = " and ".join(kinds[key] for key in sorted({term.name[0] for term in terms}))
        reason = (
            f"Certificate: {' + '.join(written)} = 0, where {meaning}. A solution would have a "
            "positive inner product with every term, and so with 0."
        )
    bound = f"With rounding, this proves τ ≤ {figure(certificate.width_bound)}."
    report.show("The cone is closed: no solution.", "bad", f"{reason} {bound}", notes=problem.notes)


def show_outcome(report: Report, trace: Trace) -> None:
    problem, stop = trace.problem, trace.stop
    if stop.certificate is not None:
        show_certificate(report, problem, stop.certificate)
    elif stop.x is None:
        cause = stop.message.partition(". ")[0].rstrip(".")
        advice = "Try other settings, or download the problem and give coneviz solve more room."
        report.show("Undecided.", "plain", f"{cause}. {advice}", notes=problem.notes)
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
