"""Prove an oscillator stable, by finding an energy that falls along every motion."""

import math

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.cones import Semidefinite
from coneviz.drawing.marks import Axis, Line, Mark, Rule
from coneviz.geometry import width
from coneviz.lessons.common_shapes import figure, width_figure
from coneviz.lessons.late_player import LatePlayer
from coneviz.lessons.race.seeded_runs import Rules
from coneviz.run import Result
from coneviz.store.runs import oscillator, solve
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.readout import Readout
from coneviz.widgets.step import Figure

BUDGET = Rules().budget
PHYSICAL_ENERGY = np.diag([4.0, 1.0])

_TO_PICTURE = np.diag([1.0, 0.5])
_LOSS = "rate at which E falls, −E′/(ζE)"


def dynamics(damping: float) -> Matrix:
    """M, with s′ = Ms for the state s = (position, velocity)."""
    return np.array([[0, 1], [-4, -4 * damping]])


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
    picture = OldLayout()

    def __init__(self, lesson: Lesson) -> None:
        self.damping = controls.Slider("damping", "Damping ζ", 1e-6, 0.1, 0.04, log=True)
        self.method = controls.method(name="oscillator_method")
        self.method.as_menu = True
        self.bar = lesson.controls(self.damping, self.method)
        self.late = LatePlayer(lesson, "oscillator", self.bar, first_step=lambda _: -1, simple=True)
        self.chart = Chart(
            x=Axis("angle of the state (position, velocity / 2), in degrees", domain=(-90, 90)),
            y=Axis(_LOSS, log=True),
            description="How fast two functions E fall, for each direction of the state.",
            height=335,
        )
        self.readout = Readout()
        self.result: Result | None = None
        self.solved_damping = self.damping.value
        lesson.watch(self._run, self.damping, self.method, when=self.readout)
        self.run = Figure(self.late.place, controls=self.bar, readout=self.readout)
        self.losses = Figure(self.chart, controls=self.bar, readout=self.readout)

    def _run(self) -> None:
        damping, method = self.damping.value, self.method.value
        self.late.play(
            lambda job: solve(oscillator(damping), method, hooks=[job.hook], max_steps=BUDGET),
            lambda result: self._draw(result, damping),
        )

    def _draw(self, result: Result, damping: float) -> None:
        self.result, self.solved_damping = result, damping
        values = {
            "width at the start": width_figure(width(result.problem)),
            "oracle calls": calls_spent(result),
        }
        found: list[Mark] = []
        bottom, title = 1e-4, "No Lyapunov function was found"
        if result.x is None:
            sentence = "The budget ran out before a P was found. That proves nothing."
            self.readout.show(values, sentence, "bad")
        else:
            P = Semidefinite(2).unpack(result.x)
            angles, rates = loss_rates(P, damping)
            bottom, title = rates.min() / 100, "The function found falls in every state"
            found = [
                Line(angles, rates, role="cone", label="function found"),
                Rule(y=rates.min(), role="good", label="its least rate"),
            ]
            self.readout.show(values, _proof(P), "good")
        angles, rates = loss_rates(PHYSICAL_ENERGY, damping)
        physical = Line(
            angles, rates.clip(bottom), role="bound", dashed=True, label="physical energy"
        )
        axis = Axis(_LOSS, log=True, domain=(bottom, 10))
        self.chart.show([physical, *found], y=axis, title=title)


def _proof(P: Matrix) -> str:
    """It speaks of the last step, wherever the player stands."""
    lowest = figure(np.linalg.eigvalsh(P)[0])
    return f"At the last step, P has the lowest eigenvalue {lowest}, and E falls in every state."
