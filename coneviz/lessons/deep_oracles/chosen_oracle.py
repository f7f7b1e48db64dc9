"""Which deep oracle the solver takes for a block, before a rescaling and after some."""

import numpy as np

from coneviz.comparison.counterexample import rescaled_along
from coneviz.drawing.camera import Camera
from coneviz.drawing.shapes import Globe
from coneviz.geometry import Survey
from coneviz.lessons.common_shapes import cone_shapes, tabulated
from coneviz.lessons.deep_oracles.condition import CONES
from coneviz.oracles.deep import EigenvalueOracle, RowOracle
from coneviz.oracles.projection import NewtonOracle, ProjectionOracle
from coneviz.problem import Problem
from coneviz.solvers.budget import Budget
from coneviz.solvers.choice import OracleChoice
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.step import Figure

ORACLES: dict[type, tuple[str, str]] = {
    RowOracle: ("scan of the rows", "There are finitely many extreme cuts, and it tries them all."),
    NewtonOracle: ("projection, by Newton", "The nearest point depends on one unknown number."),
    EigenvalueOracle: ("eigenvalue test", "AAᵀ = cI, so the lowest eigenvalue is enough."),
    ProjectionOracle: ("projection, by a solver", "AAᵀ is not cI, so the test would be unsafe."),
}
"""Each oracle's name, and why it is the one."""


def rescaled(kind: str, rescalings: int) -> Problem:
    """The cone K itself, after so many rescalings along its centre."""
    cone = CONES[kind]
    return rescaled_along(cone.center, cone, rescalings)


def oracle_for(problem: Problem) -> tuple[str, str]:
    """The entry of `ORACLES` for the solver's own choice."""
    choice = OracleChoice("auto", 1 / 8, Budget(), np.random.default_rng(0))
    return ORACLES[type(choice.for_block(problem.blocks[0]))]


class ChosenOracle:
    def __init__(self, lesson: Lesson) -> None:
        self.cone = controls.cone("semidefinite", name="chosen_cone")
        self.rescalings = controls.Slider("chosen_rescalings", "Rescalings", 0, 2, 0, step=1)
        self.sketch = Sketch(dim=3, description="The cone F of one block, as it is rescaled.")
        self.readout = Readout()
        bar = lesson.controls(self.cone, self.rescalings)
        self.figure = Figure(self.sketch, controls=bar, readout=self.readout)
        lesson.watch(
            lambda: self.sketch.look(Camera.facing(CONES[self.cone.value].center)), self.cone
        )
        lesson.watch(self._draw, self.cone, self.rescalings, when=self.sketch)

    def _draw(self) -> None:
        problem = rescaled(self.cone.value, round(self.rescalings.value))
        self.sketch.show([Globe(axes=False), *cone_shapes(Survey(problem), ball=False)[:1]])
        name, reason = oracle_for(problem)
        values = {"A": tabulated(problem.A), "AAᵀ": tabulated(problem.A @ problem.A.T)}
        self.readout.show({**values, "the solver takes": name}, reason)
