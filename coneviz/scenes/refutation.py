"""Gordan's certificate as a picture: cuts that add up to zero, so that no x can pass them all."""

import numpy as np

from coneviz.basics.arrays import Vector, near_one, norm
from coneviz.cones import Orthant
from coneviz.oracles.answers import Certificate
from coneviz.problem import Problem
from coneviz.scenes.scene import Refutation
from coneviz.trace.reading import padded

MOST_PARTS = 8
_NEGLIGIBLE = 1e-6


def picture_refutation(problem: Problem, certificate: Certificate) -> Refutation:
    """Split Aᵀλ into the cuts of rows and blocks, and add the smallest together.

    A block that contradicts itself is split further, into its extreme rays.
    """
    names, cuts = zip(*_named_parts(problem, certificate.multiplier), strict=True)
    named = sorted(
        zip(names, near_one(np.array(cuts)), strict=True), key=lambda part: -norm(part[1])
    )
    longest = norm(named[0][1]) or 1.0
    named = [named[0], *(part for part in named[1:] if norm(part[1]) > _NEGLIGIBLE * longest)]
    if len(named) > MOST_PARTS:
        rest = [part for _, part in named[MOST_PARTS - 1 :]]
        named[MOST_PARTS - 1 :] = [(f"{len(rest)} more", np.sum(rest, axis=0))]

    parts = padded(np.array([part for _, part in named]), max(problem.n, 2))
    parts = parts / (np.linalg.norm(parts, axis=1).max() or 1.0)
    principal = np.linalg.svd(parts)[2]
    flat = parts if problem.n <= 2 else parts @ principal[:2].T
    if problem.n > 3:
        parts = parts @ principal[:3].T
    order = np.argsort(np.arctan2(flat[:, 1], flat[:, 0]))
    names = tuple(named[place][0] for place in order)
    _, residual, width_bound = certificate
    return Refutation(parts[order], flat[order], names, certificate.proved, residual, width_bound)


def own_names(problem: Problem) -> dict[int, str]:
    """What the user would call each row of A. The one row that a reader adds is s > 0."""
    labels = problem.origin.labels()
    return {row: labels[p] if p else "1 > 0" for row, p in enumerate(problem.origin.rows)}


def _named_parts(problem: Problem, multiplier: Vector) -> list[tuple[str, Vector]]:
    parts, own = [], own_names(problem)
    for block in problem.blocks:
        weights = multiplier[block.rows]
        if isinstance(block.cone, Orthant):
            for row in np.flatnonzero(weights):
                index = block.first_row + int(row)
                parts.append((own.get(index, f"row {index}"), weights[row] * block.A[row]))
        else:
            whole, rays = weights @ block.A, [ray @ block.A for ray in block.cone.split(weights)]
            cancels = np.abs(whole).max() < 0.1 * np.abs(rays).max()
            name = own.get(block.first_row, f"block {block.index}")
            parts += [(name, cut) for cut in (rays if cancels else [whole])]
    return parts
