"""Lesson 3: Step 4, which finds a direction that violates no constraint by much."""

from coneviz.lessons.nearly_feasible.crowd import Crowd
from coneviz.lessons.nearly_feasible.start import OneStart
from coneviz.lessons.nearly_feasible.tasks import tasks
from coneviz.widgets.page import Page


class NearlyFeasible(Page):
    def __init__(self) -> None:
        super().__init__("03_getting_nearly_feasible")
        self.one = OneStart(self)
        self.crowd = Crowd(self, self.one)
        self.exercises = self.tasks(*tasks(self.one))
