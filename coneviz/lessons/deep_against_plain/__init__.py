"""Lesson 5: the plain cut depends on how a cone is described, and the deepest cut does not."""

from coneviz.lessons.deep_against_plain.eigenvalue_test import EigenvalueTest
from coneviz.lessons.deep_against_plain.exercises import exercises
from coneviz.lessons.deep_against_plain.side_by_side import SideBySide
from coneviz.lessons.deep_against_plain.two_runs import TwoRuns
from coneviz.widgets.page import Page


class DeepAgainstPlain(Page):
    """The two cuts and the map of directions, the race, and the eigenvalue test's mistake."""

    def __init__(self) -> None:
        super().__init__("05_deep_against_plain")
        self.side_by_side = SideBySide(self)
        self.two_runs = TwoRuns(self)
        self.eigenvalue_test = EigenvalueTest(self)
        self.picture = self.side_by_side.picture
        self.race = self.two_runs.picture
        self.counterexample = self.eigenvalue_test.picture
        self.exercises = self.tasks(*exercises(self, self.side_by_side))
