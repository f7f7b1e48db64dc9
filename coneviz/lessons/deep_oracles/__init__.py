"""Lesson 6: the three ways in which §6 builds a deep oracle, and what conditioning costs."""

from coneviz.lessons.deep_oracles.bounds import Bounds
from coneviz.lessons.deep_oracles.eigenvalues import Eigenvalues
from coneviz.lessons.deep_oracles.nesting import Nesting
from coneviz.lessons.deep_oracles.projecting import Projecting
from coneviz.lessons.deep_oracles.tasks import tasks
from coneviz.widgets.page import Page


class DeepOracles(Page):
    def __init__(self) -> None:
        super().__init__("06_building_deep_oracles")
        self.projection = Projecting(self)
        self.eigenvalues = Eigenvalues(self)
        self.nesting = Nesting(self)
        self.bounds = Bounds(self)
        self.exercises = self.tasks(*tasks(self, self.projection, self.eigenvalues, self.bounds))
