"""Lesson 7: a race on ever thinner cones and in ever more unknowns, and two thin problems."""

from coneviz.lessons.race import tasks
from coneviz.lessons.race.comparison import Track
from coneviz.lessons.race.ellipsoid_run import Halving
from coneviz.lessons.race.friction import Friction
from coneviz.lessons.race.oscillator import Oscillator
from coneviz.lessons.race.timed_runs import Laps
from coneviz.lessons.race.unknowns import USUAL, Aiming, Stall
from coneviz.teach import Lesson
from coneviz.widgets.step import Figure


class TheRace(Lesson):
    def __init__(self) -> None:
        super().__init__("07_the_race")
        self.race = race = Track(self)
        self.oscillator = oscillator = Oscillator(self)
        self.friction = Friction(self)
        self.halving, self.stall, self.aiming = Halving(self), Stall(self), Aiming(self)
        self.growing = Laps(self, "sizes", ("rescaled", "ellipsoid"))
        usual = {"cone": "orthant", "dimension": 3, "sigma": 1 / 8, "budget": 10_000, "seeds": 5}
        bare = {**usual, "bounds": False}
        calls = Figure(race.calls, controls=race.short_bar, readout=race.readout)
        free = Figure(race.calls, controls=race.bar, readout=race.readout)
        iterations = Figure(race.iterations, controls=race.short_bar, readout=race.tries)

        self.add_part("Thinner and thinner")
        first_two = {**bare, "runners": 2}
        self.add_step(
            "two-runners", calls, tasks.growth(race), setup={**first_two, "thinnest": 1e-4}
        )
        self.add_step("ellipsoid", self.halving.figure, tasks.halve(self.halving))
        self.add_step("three-runners", calls, tasks.winner(race), setup=first_two)
        self.add_step("bounds", calls, tasks.loosest(race), setup=bare)
        self.add_step("theorem", iterations, tasks.allowed(race), setup=bare, loop="all")
        self.add_step("papers-sigma", free, tasks.papers_sigma(), setup=usual, opens_old_links=True)

        self.add_part("More and more unknowns")
        stall = self.stall
        self.add_step("stall", stall.fixed, tasks.stalls(stall), setup={"climbers": "fewer"})
        self.add_step("aim", self.aiming.figure, tasks.why_it_stalls(), loop="aim")
        tuned = {"climbers": "tuned", "inverse_sigma": USUAL}
        self.add_step("smaller-sigma", stall.tuned, tasks.unstall(stall), setup=tuned)
        few = {"sizes": 2, "timed_sizes": False}
        self.add_step("growing", self.growing.in_calls, tasks.overtakes(), setup=few)

        self.add_part("Thin by nature")
        damped = {"damping": 0.04, "oscillator_method": "rescaled"}
        self.add_step("oscillator", oscillator.run, tasks.prove(self, oscillator), setup=damped)
        self.add_step("losses", oscillator.losses, tasks.thinner(), setup=damped)
        gripped = {"overlap": 0.01, "friction_method": "rescaled"}
        self.add_step("friction", self.friction.figure, tasks.more_rescalings(), setup=gripped)
        both = Figure(
            race.calls,
            self.growing.calls,
            controls=race.bar,
            readout=race.readout,
            inputs=[self.growing.bar],
        )
        self.add_step("verdict", both, tasks.verdict(), setup={**bare, "runners": 4})
