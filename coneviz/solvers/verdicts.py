"""What a run without a solution says. Each sentence claims no more than has been proved."""

import numpy as np

from coneviz.oracles.answers import Certificate
from coneviz.problem import Place, Problem
from coneviz.solvers.rescaled import default_sigma

_MOST_NAMED = 8

FUTILE_RESCALINGS = 100
"""For each unknown. Rescalings that are aimed use up the digits of a float in about 50."""

UNITS_ADVICE = (
    "If there are solutions, their cone is too thin: choose units that make the numbers alike in "
    "size, and an origin near the solutions."
)


def infeasible_message(problem: Problem, certificate: Certificate) -> str:
    """The verdict that a certificate supports, in the user's own lines where these are known."""
    origin = problem.origin
    places = origin.places(np.flatnonzero(certificate.multiplier).tolist())
    names = listed(places)
    names = names[:1].upper() + names[1:]
    given = f", given the equalities in {listed(list(origin.equalities))}" * bool(origin.equalities)
    if places and set(places) <= set(origin.equalities):
        places = list(origin.equalities)
        names, given = f"The equalities in {listed(places)}", ""
    if certificate.proved:
        verb = "contradict each other" if len(places) > 1 else "cannot hold strictly"
        sentences = [
            f"{names} {verb}{given}." if places else "",
            "No x has Ax strictly inside K: a nonzero λ in K* has Aᵀλ = 0 exactly.",
        ]
    else:
        sentences = [
            bound_sentence(certificate),
            f"{names} leave{'s' * (len(places) == 1)} no more room{given}." if places else "",
            "Aᵀλ is zero only to rounding, so double precision cannot tell which.",
        ]
    return " ".join(filter(None, [*sentences, origin.caveat]))


def bound_sentence(certificate: Certificate) -> str:
    """The factor makes sure that rounding to two digits does not lower the bound."""
    return f"There is no solution, or none wider than {certificate.width_bound * 1.05:.1e}."


def listed(places: list[Place]) -> str:
    """Such as "lines 1, 2 and 5". Two constraints on one line are told apart by their text."""
    places = sorted(places, key=lambda place: place[:2])
    units = {place.unit for place in places}
    if len({place[:2] for place in places}) < len(places) <= 3 and all(p.text for p in places):
        plural, names = "", [f"“{place.text}” ({place})" for place in places]
    elif len(units) == 1:
        names = list(dict.fromkeys(str(place.number) for place in places))
        plural = f"{places[0].unit}{'s' * (len(names) > 1)} "
    else:
        plural, names = "", list(dict.fromkeys(map(str, places)))
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more"]
    return plural + " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def stall_advice(sigma: float, n: int, rescalings: int) -> str:
    """Advice on a run whose rescalings seem not to widen the cone, and nothing for any other.

    A random x has depths of about 1/√n, so above that σ it passes Step 4 without being aimed.
    """
    fitting = default_sigma(n)
    is_unaimed = sigma > max(fitting, 0.7 / n**0.5) and rescalings >= 10
    if not is_unaimed and rescalings < FUTILE_RESCALINGS * n:
        return ""
    return (
        f"{rescalings:,} rescalings have not opened the cone. "
        f"Try a smaller sigma, such as {min(fitting, sigma / 2):.2g}."
    )
