"""Lesson 7: three methods on ever thinner cones, and two problems that are thin by nature."""

from coneviz.lessons.race.friction import Friction
from coneviz.lessons.race.oscillator import Oscillator
from coneviz.lessons.race.tasks import tasks
from coneviz.lessons.race.track import Track
from coneviz.widgets.page import Page


class TheRace(Page):
    def __init__(self) -> None:
        super().__init__("07_the_race")
        self.race = Track(self)
        self.oscillator = Oscillator(self)
        self.friction = Friction(self)
        self.exercises = self.tasks(*tasks(self, self.oscillator))
