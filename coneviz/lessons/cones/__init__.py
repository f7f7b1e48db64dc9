"""Lesson 1: the cones K, F and F*, and the width."""

from coneviz.lessons.cones.closure import Closure
from coneviz.lessons.cones.explorer import Explorer
from coneviz.lessons.cones.tasks import tasks
from coneviz.widgets.page import Page


class ConesAndWidth(Page):
    def __init__(self) -> None:
        super().__init__("01_cones_and_width")
        self.explorer = Explorer(self)
        self.closure = Closure(self)
        self.exercises = self.tasks(*tasks(self.explorer))
