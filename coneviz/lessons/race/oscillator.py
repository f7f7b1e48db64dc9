"""Prove an oscillator stable, by finding an energy that falls along every motion."""

import math

import numpy as np

from coneviz.arrays import Matrix, Vector
from coneviz.cones import Semidefinite
from coneviz.drawing.marks import Axis, Line, Mark, Rule
from coneviz.drawing.shapes import Axes, Ellipsoid, Points, Polyline, Shape
from coneviz.examples import oscillator
from coneviz.geometry import width
from coneviz.lessons.race.heats import Rules
from coneviz.lessons.scenery import figure
from coneviz.run import Result, solve
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.layout import column, row
from coneviz.widgets.page import Page
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Sketch

BUDGET = Rules().budget
TIMES = np.linspace(0, 3 * math.pi, 361)
"""Three swings."""

PHYSICAL_ENERGY = np.diag([4.0, 1.0])

_TO_PICTURE = np.diag([1.0, 0.5])
_TITLES = ("The motion crosses the level curves inwards", "The energy found falls in every state")
_LOSS = "rate of loss, −E′/(ζE)"


def dynamics(damping: float) -> Matrix:
    """M, with s′ = Ms for the state s = (position, velocity)."""
    return np.array([[0, 1], [-4, -4 * damping]])


def motion(damping: float) -> Matrix:
    """The state at each of `TIMES`, after a release from rest at the position 1."""
    rates, modes = np.linalg.eig(dynamics(damping))
    amounts = np.linalg.solve(modes, [1.0, 0.0])
    return np.asarray(((np.exp(np.outer(TIMES, rates)) * amounts) @ modes.T).real)


def loss_rates(P: Matrix, damping: float) -> tuple[Vector, Vector]:
    """Angles of the state in the picture, in degrees, and −E′/(ζE) at each, for E = sᵀPs.

    The angles crowd round the one where the loss is least, since that decides the proof.
    """
    M = dynamics(damping)
    loss = -(M.T @ P + P @ M) / damping
    rates, directions = np.linalg.eig(np.linalg.solve(P, loss))
    position, velocity = _TO_PICTURE @ directions[:, rates.argmin()].real
    offsets = np.geomspace(1e-5, 10, 50)
    near_the_least = math.degrees(math.atan2(velocity, position)) + np.r_[-offsets, 0, offsets]
    angles = np.union1d(np.linspace(-90, 90, 91), (near_the_least + 90) % 180 - 90)
    states = np.column_stack([np.cos(np.radians(angles)), 2 * np.sin(np.radians(angles))])
    return angles, (states @ loss * states).sum(axis=1) / (states @ P * states).sum(axis=1)


def calls_spent(result: Result) -> str:
    """The oracle calls of a run, marked if its budget cut it off."""
    return f"{result.steps:,}" if result.x is not None else f"{result.steps:,}, cut off"


class Oscillator:
    def __init__(self, page: Page) -> None:
        self.damping = controls.Slider("damping", "Damping ζ", 1e-6, 0.1, 0.04, log=True)
        self.method = controls.method(name="oscillator_method")
        self.bar = page.controls(self.damping, self.method)
        self.sketch = Sketch(
            description="A motion of the oscillator, and level curves of the energy found.",
            bounds=(-1.2, 1.2, -1.2, 1.2),
            height=440,
        )
        self.chart = Chart(
            x=Axis("angle of the state in the picture, in degrees", domain=(-90, 90)),
            y=Axis(_LOSS, log=True),
            description="How fast two energies fall, for each direction of the state.",
            height=335,
            legend="box",
        )
        self.readout = Readout()
        page.watch(self._run, self.damping, self.method)
        side = column(self.chart, self.readout)
        self.picture = column(self.bar, row(self.sketch, side, shares=(2, 3)))

    def _run(self) -> None:
        damping, method = self.damping.value, self.method.value
        self.bar.start(
            lambda job: solve(oscillator(damping), method, hooks=[job.hook], max_steps=BUDGET),
            lambda result: self._draw(result, damping),
            "Solving",
        )

    def _draw(self, result: Result, damping: float) -> None:
        self.result, self.solved_damping = result, damping
        path = motion(damping) @ _TO_PICTURE
        values = {"width": figure(width(result.problem).lower), "oracle calls": calls_spent(result)}
        levels: list[Shape] = []
        found: list[Mark] = []
        bottom, titles = 1e-4, ("A motion", "No energy was found")
        if result.x is None:
            sentence = "The budget ran out before an energy was found. That proves nothing."
            self.readout.show(values, sentence, "bad")
        else:
            P = Semidefinite(2).unpack(result.x)
            P = P / P[1, 1]
            angles, rates = loss_rates(P, damping)
            levels, bottom, titles = _level_curves(P), rates.min() / 100, _TITLES
            found = [
                Line(angles, rates, role="cone", label="energy found"),
                Rule(y=rates.min(), role="good", label="its least loss"),
            ]
            values |= {"P₁₁": f"{P[0, 0]:.6f}", "P₁₂": figure(P[0, 1]), "P₂₂": "1"}
            self.readout.show(values, _proof(P, dynamics(damping)), "good")
        self.sketch.show(
            [
                Axes(("position", "velocity / 2")),
                *levels,
                Polyline(path, role="x", legend="a motion"),
                Points(path[:1], role="x", legend="its start"),
            ],
            title=titles[0],
        )
        angles, rates = loss_rates(PHYSICAL_ENERGY, damping)
        physical = Line(
            angles, rates.clip(bottom), role="bound", dashed=True, label="physical energy"
        )
        axis = Axis(_LOSS, log=True, domain=(bottom, 10))
        self.chart.show([physical, *found], y=axis, title=titles[1])


def _proof(P: Matrix, M: Matrix) -> str:
    first, second = (figure(np.linalg.eigvalsh(S)[0]) for S in (P, -M.T @ P - P @ M))
    return f"Stable: P and −(MᵀP + PM) have the lowest eigenvalues {first} and {second}."


def _level_curves(P: Matrix) -> list[Shape]:
    """The ellipses of constant sᵀPs through the start, and through fractions of it."""
    axes = math.sqrt(P[0, 0]) * _TO_PICTURE @ np.linalg.inv(np.linalg.cholesky(P)).T
    return [
        Ellipsoid(share * axes, role="cone", weight=0.5, opacity=0.5, legend="equal energy")
        for share in (1, 0.8, 0.6, 0.4, 0.2)
    ]
