"""One 2×2 matrix X: vᵀXv for a v that the student turns, and the constraint that each v gives."""

import numpy as np

from coneviz.basics.arrays import Matrix
from coneviz.lessons.two_by_two import TwoByTwo, worked
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.readout import Readout
from coneviz.widgets.step import Figure

FIRST_ANGLE = 0


class QuadraticForm:
    def __init__(self, lesson: Lesson) -> None:
        self.corner = controls.Slider("off_diagonal", "X₁₂", -3, 3, 3, step=0.25)
        self.pictures = pictures = TwoByTwo(lesson, FIRST_ANGLE)
        self.readout = Readout()
        bar = lesson.controls(pictures.angle, self.corner)
        self.figure = Figure(pictures.plane, pictures.cone, controls=bar, readout=self.readout)
        lesson.watch(self._draw, pictures.angle, self.corner, when=self.readout)

    @property
    def X(self) -> Matrix:
        return np.array([[4, self.corner.value], [self.corner.value, 1]])

    @property
    def value(self) -> float:
        """vᵀXv."""
        return float(self.pictures.v @ self.X @ self.pictures.v)

    def _draw(self) -> None:
        X, v = self.X, self.pictures.v
        self.pictures.show_plane(X)
        self.pictures.show_cone(X, v)
        if self.value < -1e-9:
            sentence = "X violates the constraint of this v, so it is not positive semidefinite."
            self.readout.show(worked(X, v), sentence, "bad")
        elif np.linalg.eigvalsh(X)[0] < -1e-9:
            self.readout.show(worked(X, v), "X satisfies the constraint of this v, but not of all.")
        else:
            sentence = "X satisfies the constraint of every v: it is positive semidefinite."
            self.readout.show(worked(X, v), sentence, "good")
