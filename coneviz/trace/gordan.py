"""Checks of a certificate of infeasibility, in fractions wherever rounding could decide.

Like `claims`, this shares no code with the search that made the certificate.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from coneviz.basics.arrays import EPSILON, Matrix, Vector
from coneviz.cones import Cone, Orthant, SecondOrder, Semidefinite
from coneviz.oracles.answers import Certificate, Proof
from coneviz.problem import Problem
from coneviz.trace.claims import length, require, slack_in, symmetric

_LOOSEST_BOUND = 1e-3
_ROOT_HALF_OR_MORE = Fraction(math.isqrt(2**299) + 1, 2**150)


def check_certificate(problem: Problem, certificate: Certificate) -> None:
    """λ is a nonzero member of K*, and proves what it is said to."""
    multiplier = certificate.multiplier
    require(np.isfinite(multiplier).all() and multiplier.any(), "the certificate λ is zero")
    bound = _width_bound(problem, certificate)
    if not isinstance(certificate, Proof):
        require(bound <= _LOOSEST_BOUND, "Aᵀλ is not zero, so λ proves nothing")
        is_stated = 0.99 * bound <= certificate.width_bound <= _LOOSEST_BOUND
        require(is_stated and certificate.width_bound, "λ does not prove the stated width bound")
    elif certificate.exact:
        _check_exact(problem, multiplier, certificate.exact)
    else:
        _check_correction(problem, multiplier)


def _check_exact(problem: Problem, multiplier: Vector, exact: Sequence[int]) -> None:
    require(len(exact) == problem.m and any(exact), "the exact λ has the wrong length, or is zero")
    distance = length(_floats(exact) - multiplier / np.abs(multiplier).max())
    require(distance <= 2e-7, "the exact λ is not beside the one that is reported")
    require(not any(_combination(problem.A, exact)), "Aᵀλ is not zero, so λ proves nothing")
    for block in problem.blocks:
        require(_is_member(block.cone.dual, exact[block.rows]), "the exact λ is not in K*")


def _check_correction(problem: Problem, multiplier: Vector) -> None:
    """λ + Wu is in K* if ‖u‖ ≤ 1, for a diagonal W. Show that some such u gives Aᵀ(λ + Wu) = 0.

    If R(WA) is within ½ of I, that u has ‖u‖ ≤ 2‖R‖‖Aᵀλ‖.
    """
    W = np.concatenate([_reach(b.cone.dual, multiplier[b.rows]) for b in problem.blocks])
    used = W > 0
    require(not multiplier[~used].any(), "λ is on the boundary of K*, and no exact λ is given")
    A = problem.A[used][:, problem.A[used].any(axis=0)]
    require(A.size, "λ uses only zero rows, and no exact λ is given")
    factors, powers = np.frexp(W[used, None])
    sizes = np.where(A != 0, np.frexp(A)[1] + powers, -9999).max(axis=0)
    WA = factors * np.ldexp(A, powers - sizes)
    sums = _combination(A, multiplier[used].tolist())
    residual = [total / Fraction(2) ** int(size) for total, size in zip(sums, sizes, strict=True)]
    R = np.linalg.pinv(WA)
    miss = length(R @ WA - np.eye(len(R))) + (len(WA) + 4) * EPSILON * length(abs(R) @ abs(WA))
    is_small = miss < 0.5 and 2.01 * np.linalg.norm(R, 2) * length(np.array(residual, float)) < 1
    require(is_small, "Aᵀλ is not zero, and removing what is left may take λ out of K*")


def _reach(cone: Cone, part: Vector) -> Vector:
    """One block's diagonal of W. A matrix is weighed against its own diagonal, as DXD."""
    if type(cone) is Orthant or not part.any():
        return part
    scale = np.full(len(part), np.abs(part).max())
    if type(cone) is Semidefinite:
        roots = np.sqrt(np.maximum(symmetric(part, cone.size).diagonal(), 0))
        scale = np.outer(roots, roots)[np.tril_indices(cone.size)]
        cone = Semidefinite(int((roots > 0).sum()) or 1)
    level = part[scale > 0] / scale[scale > 0]
    require(len(level) == cone.dim, "the certificate λ is not in K*")
    radius = slack_in(cone, level) / (math.sqrt(2) if type(cone) is SecondOrder else 1)
    radius -= 16 * cone.size * EPSILON * length(level)
    return np.asarray(scale * max(radius, 0.0))


def _width_bound(problem: Problem, certificate: Certificate) -> float:
    """τ ≤ ‖Aᵀλ‖/Σ‖Aᵀλⱼ‖ for extreme rays λⱼ that add up to λ. The residual is checked too."""
    sizes = np.abs(problem.A).max(axis=1)
    for block in problem.blocks:
        if not isinstance(block.cone, Orthant):
            sizes[block.rows] = sizes[block.rows].max() or 1.0
    weights = certificate.multiplier * sizes
    largest = np.abs(weights).max()
    require(largest > 0, "the certificate λ is zero")
    scale = pieces = outside = 0.0
    for block in problem.blocks:
        A, part = block.A / sizes[block.rows, None], weights[block.rows] / largest
        slack, is_rows = slack_in(block.cone.dual, part), isinstance(block.cone, Orthant)
        require(slack >= (0 if is_rows else -1e-12 * length(part)), "λ is not in K*")
        parts = _piece_lengths(block.cone, A, part)
        pieces += parts
        scale += parts if is_rows else (length(A) or 1.0) * length(part)
        outside += 0 if is_rows else (max(-slack, 0) + EPSILON * length(part)) * length(A)
    sums = _combination(problem.A, certificate.multiplier.tolist())
    left_over = length(np.array([total / Fraction(largest) for total in sums], float))
    is_stated = 0.99 * left_over <= (certificate.residual + 16 * EPSILON) * scale
    require(is_stated, "Aᵀλ is not zero: the residual is larger than stated")
    return (left_over + outside) / pieces if pieces > left_over + outside else 1.0


def _combination(A: Matrix, weights: Sequence[float]) -> list[Fraction]:
    """Aᵀ·weights, exactly. Sums are kept as whole multiples of the least product of two floats."""
    shift, totals = 2 * 1074, [0] * A.shape[1]
    for row, weight in zip(A, weights, strict=True):
        top, bottom = weight.as_integer_ratio()
        for j in np.flatnonzero(row).tolist() if top else ():
            over, under = row.item(j).as_integer_ratio()
            totals[j] += (top * over) << (shift + 2 - bottom.bit_length() - under.bit_length())
    return [Fraction(total, 1 << shift) for total in totals]


def _floats(numbers: Sequence[int]) -> Vector:
    largest = max(map(abs, numbers))
    return np.array([number / largest for number in numbers])


def _is_member(cone: Cone, y: Sequence[int]) -> bool:
    if type(cone) is Orthant or not any(y):
        return min(y) >= 0
    if type(cone) is SecondOrder:
        return y[-1] > 0 and y[-1] ** 2 >= sum(entry**2 for entry in y[:-1])
    if type(cone) is not Semidefinite:
        return slack_in(cone, _floats(y)) > 16 * cone.dim * EPSILON * length(_floats(y))
    entries = dict(zip(zip(*np.tril_indices(cone.size), strict=True), y, strict=True))
    used = sorted({index for place, entry in entries.items() if entry for index in place})
    lower = [[entries[i, j] for j in used if j <= i] for i in used]
    face = _floats([entry for row in lower for entry in row])
    if slack_in(Semidefinite(len(used)), face) > 16 * len(face) * EPSILON * length(face):
        return True
    if len(used) == 2:
        (a,), (b, c) = lower
        return a > 0 and 2 * a * c >= b * b
    # Growing every entry off the diagonal can only take a matrix out of the cone.
    X = [[entry * _ROOT_HALF_OR_MORE for entry in row[:-1]] + [Fraction(row[-1])] for row in lower]
    for k, pivot_row in enumerate(X):
        for i in range(k + 1, len(X)):
            if X[i][k]:
                if pivot_row[k] <= 0:
                    return False
                for j in range(k + 1, i + 1):
                    X[i][j] -= X[i][k] * X[j][k] / pivot_row[k]
    return all(row[-1] >= 0 for row in X)


def _piece_lengths(cone: Cone, A: Matrix, multiplier: Vector) -> float:
    """Σ‖Aᵀλⱼ‖, where the λⱼ are extreme rays of K* that add up to λ."""
    if isinstance(cone, Orthant):
        return float(multiplier @ np.linalg.norm(A, axis=1))
    if type(cone) is SecondOrder and cone.size > 1:
        head, bound = multiplier[:-1], multiplier[-1]
        u = head / length(head) if head.any() else np.eye(len(head))[0]
        rays = [(bound + sign * length(head)) / 2 * np.append(sign * u, 1.0) for sign in (1, -1)]
    elif type(cone) is Semidefinite:
        values, vectors = np.linalg.eigh(symmetric(multiplier, cone.size))
        stored = np.where(np.eye(cone.size), 1.0, math.sqrt(2))
        rays = [
            (value * np.outer(v, v) * stored)[np.tril_indices(cone.size)]
            for value, v in zip(values, vectors.T, strict=True)
        ]
    else:
        rays = cone.split(multiplier)
    return sum(length(ray @ A) for ray in rays)
