"""Lyapunov's inequalities P ≻ 0 and MᵀP + PM ≺ 0: the energy sᵀPs must fall along s′ = Ms."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix, near_one, norm
from coneviz.cones import Semidefinite
from coneviz.drawing.shapes import Arrow, Axes, Ellipsoid, Points, Polyline, Shape
from coneviz.geometry.polar import directions, lengths
from coneviz.problem import Problem
from coneviz.scenes.own.iterates import Iterates
from coneviz.scenes.own.picture import (
    INSIDE,
    NOWHERE,
    OUTSIDE,
    Picture,
    Track,
    Verdicts,
    judge,
    positive,
    track,
)

_CONE = Semidefinite(2)
_MOST_SYSTEMS = 4
_LEVEL_CURVE = 0.88
"""The longest semi-axis of the level curve that is drawn."""


class _Systems(NamedTuple):
    """The rows that take x to P, and each M."""

    rows: Matrix
    dynamics: list[Matrix]


def _systems(problem: Problem) -> _Systems | None:
    """One block is P, and each of the others is −(MᵀP + PM) for an M that least squares finds."""
    blocks, has_constants = problem.blocks, problem.terms and problem.terms.scale is not None
    if problem.n != 3 or has_constants or not 1 < len(blocks) <= _MOST_SYSTEMS + 1:
        return None
    if any(block.cone != _CONE for block in blocks):
        return None
    for energy in blocks:
        rows = near_one(energy.A)
        if np.linalg.cond(rows) > 1e8:
            continue
        P = _CONE.unpack(rows.T)
        terms = np.array([-(E.T @ P + P @ E).ravel() for E in np.eye(4).reshape(4, 2, 2)]).T
        others = [near_one(block.A) for block in blocks if block is not energy]
        wanted = np.column_stack([_CONE.unpack(A.T).ravel() for A in others])
        found = np.linalg.lstsq(terms, wanted)[0]
        if np.abs(terms @ found - wanted).max() < 1e-12 and found.any(axis=0).all():
            found[np.abs(found) < 1e-14] = 0
            return _Systems(rows, list(found.T.reshape(-1, 2, 2)))
    return None


class Motion(Picture):
    kind = "motion"
    title = "The motion, and a curve of equal energy"
    bounds = (-1.25, 1.25, -1.25, 1.25)

    @classmethod
    def suits(cls, problem: Problem) -> bool:
        return _systems(problem) is not None

    def __init__(self, problem: Problem, run: Iterates, deadline: float) -> None:
        super().__init__(problem, 2)
        systems = _systems(problem)
        assert systems
        self._rows, first = systems.rows, systems.dynamics[0]
        self.units = np.array([1, _balance(first)])
        self._dynamics = [M * self.units / self.units[:, None] for M in systems.dynamics]
        swings = all(M[0, 0] == 0 and M[0, 1] > 0 for M in systems.dynamics)
        swings = swings and _is_unit_rate(problem, first)
        names = ("position", "velocity") if swings else ("state 1", "state 2")
        self.backdrop = [
            Axes(names, (1, self.units[1])),
            *(
                shape
                for index, M in enumerate(self._dynamics)
                for shape in _motions(M, index, len(self._dynamics))
            ),
        ]

    def follow(self, run: Iterates) -> tuple[list[Track], Verdicts]:
        P = _CONE.unpack(directions(run.x @ self._rows.T)) * np.outer(self.units, self.units)
        energies, axes = np.linalg.eigh(P)
        is_definite = run.inside | (energies[:, 0] > 1e-15 * energies[:, 1])
        shares = np.sqrt(positive(energies[:, :1]) / positive(energies))
        ellipse = np.nan_to_num(_LEVEL_CURVE * axes * shares[:, None, :])
        curve = Ellipsoid((), role="x", weight=1.4, legend="equal energy", id="x")
        before = Ellipsoid((), fill=False, role="x", dashed=True, weight=0.6, opacity=0.7, id="at")

        # On the curve s = Eu with ‖u‖ = 1, the energy changes at the rate uᵀEᵀ(MᵀP + PM)Eu.
        M = np.array(self._dynamics)[:, None]
        rates, turns = np.linalg.eigh(
            ellipse.swapaxes(1, 2) @ (M.swapaxes(2, 3) @ P + P @ M) @ ellipse
        )
        worst, steps = rates[..., 1].argmax(axis=0), np.arange(len(P))
        state = np.einsum("kij,kj->ki", ellipse, turns[worst, steps, :, 1])
        state *= np.where(state @ [1, 0.3] < 0, -1, 1)[:, None]
        heading = directions(np.einsum("kij,kj->ki", M[worst, 0], state))
        rises = is_definite & ~run.inside
        spot = Points((), role="bad", weight=1.3, id="rise")
        arrow = Arrow((), role="bad", weight=0.8, label="energy rises", id="heading")

        is_zero = run.is_zero
        flaw = Polyline((), role="bad", dashed=True, label="energy ≤ 0 here", id="flaw")
        tracks = [
            replace(track(is_definite, curve, matrix=ellipse), echoes=(before,)),
            track(rises, spot, points=state[:, None]),
            track(rises, arrow, start=state, to=state + 0.3 * heading),
            track(~is_definite & ~is_zero, flaw, points=axes[:, None, :, 0] * [[-1.1], [1.1]]),
        ]
        return tracks, judge(
            (is_zero, NOWHERE, "No energy yet: the iterate is 0"),
            (~is_definite, NOWHERE, "No closed curve: P is not positive definite"),
            (run.inside, INSIDE, "The energy falls along every motion"),
            (True, OUTSIDE, "The energy does not fall everywhere"),
        )


def _is_unit_rate(problem: Problem, M: Matrix) -> bool:
    """Whether s₁′ = s₂ as the problem gives it, and not only up to a factor."""
    sizes = [np.abs(block.A).max() / np.abs(near_one(block.A)).max() for block in problem.blocks]
    return any(math.isclose(M[0, 1] * a / b, 1) for a in sizes for b in sizes)


def _balance(M: Matrix) -> float:
    """The unit of the second state in which M's two couplings are alike."""
    up, down, own = abs(M[0, 1]), abs(M[1, 0]), 2 * np.abs(M.diagonal()).max()
    ratio = 1.0
    if up and down:
        ratio = math.sqrt(down / up)
    elif own and (up or down):
        ratio = min(own / up, 1) if up else max(down / own, 1)
    return 1.0 if 0.6 < ratio < 1 / 0.6 else ratio


def _motions(M: Matrix, index: int, count: int) -> Iterator[Shape]:
    """A few trajectories with an arrowhead each: nested if they circle, and else from all sides."""
    M = M / np.linalg.norm(M, 2)
    rate = np.linalg.eigvals(M)[0]
    angles = np.arange(8) * np.pi / 4 + 0.3
    starts, duration = np.column_stack([np.cos(angles), np.sin(angles)]), 14.0
    if abs(rate.imag) > 6 * abs(rate.real):
        starts, duration = np.outer([1.08, 0.68, 0.3], [-0.8, 0.6]), 2 * np.pi / abs(rate.imag)
        starts, duration = (
            (starts[:1], 5 * duration) if -rate.real * duration > 0.15 else (starts, duration)
        )
    elif rate.real <= 0:
        starts = 1.15 * starts
    else:
        starts = 0.15 * starts
    small = 0.08 * M
    advance = sum(np.linalg.matrix_power(small, k) / math.factorial(k) for k in range(9))
    states = [starts]
    for _ in range(min(math.ceil(duration / 0.08), 900)):
        states.append(states[-1] @ np.transpose(advance))
    style: dict[str, Any] = {
        "role": ("cone", "block1", "block2", "block3")[index],
        "weight": 0.7,
        "opacity": 0.8,
    }
    legend = "motions" if count == 1 else f"system {index + 1}"
    for path in np.stack(states, axis=1):
        path = path[np.logical_and.accumulate(lengths(path) < 6)]
        yield Polyline(path, legend=legend, id="motion", **style)
        travelled = np.cumsum(lengths(np.diff(path, axis=0)))
        if (at := int(travelled.searchsorted(0.35))) < len(travelled):
            yield Arrow(path[at], path[at] - 0.1 * (M @ path[at]) / norm(M @ path[at]), **style)
