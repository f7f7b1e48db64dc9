"""Lesson 4: Step 6, and how fast it widens the cone."""

from coneviz.lessons.rescaling.by_hand import ByHand
from coneviz.lessons.rescaling.runs import Runs
from coneviz.lessons.rescaling.tasks import tasks
from coneviz.widgets.page import Page


class Rescaling(Page):
    def __init__(self) -> None:
        super().__init__("04_rescaling")
        self.by_hand = ByHand(self)
        self.runs = Runs(self, self.by_hand.cone)
        self.exercises = self.tasks(*tasks(self.by_hand))
