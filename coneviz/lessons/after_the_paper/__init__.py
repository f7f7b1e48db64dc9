"""Lesson 8: rescaling along several axes, from plain cuts alone, and the race once more."""

from coneviz.lessons.after_the_paper import enclosure_proof, nested_ellipses, tasks
from coneviz.lessons.after_the_paper.dragging import Dragging, leaning
from coneviz.lessons.after_the_paper.one_each import OneEach
from coneviz.lessons.after_the_paper.watching import BUSY, Watching
from coneviz.lessons.race.charts import RUNNERS
from coneviz.lessons.race.timed_runs import Laps
from coneviz.teach import Lesson
from coneviz.widgets import controls


class AfterThePaper(Lesson):
    def __init__(self) -> None:
        super().__init__("08_after_the_paper")
        self.cuts = cuts = Dragging(self)
        self.trap, self.nest = enclosure_proof.Trap(self), nested_ellipses.Nest(self)
        self.one_each, self.watching = OneEach(self), Watching(self)
        course = controls.example(BUSY, "friction", name="course")
        course.as_menu = True
        self.thinning = Laps(self, "widths", RUNNERS, course)
        self.growing = Laps(self, "sizes", RUNNERS)

        self.add_part("What the cuts know")
        self.add_step("hull", cuts.plain, tasks.shorten(cuts))
        self.add_step("weights", cuts.plain, tasks.push_out(cuts), setup={"kit": "trio"})
        self.add_step("no-room", cuts.plain, tasks.surround(cuts), setup={"kit": "trio"})
        self.add_step("reply", cuts.plain, tasks.stingy(cuts), setup={"kit": "reply"})

        self.add_part("From cuts to a rescaling")
        self.add_step(
            "trap", self.trap.figure, lines=[{"trap": k} for k in range(enclosure_proof.LINES)]
        )
        flat = {"enclosing": True, "g": 0.5, "pair": leaning(78, -78)}
        self.add_step("ellipse", cuts.with_g, tasks.shrink(cuts), setup=flat)
        solid = {"enclosing": True, "kit": "tripod"}
        self.add_step("ellipsoid", cuts.plain, tasks.flatten(cuts), setup=solid)
        first = {"cone": "orthant", "both": False}
        self.add_step(
            "one-each", self.one_each.figure, tasks.gain(self.one_each), setup=first, loop="rescale"
        )
        wedge = {"example": "product-2d", "width": 1e-3}
        self.add_step("run", self.watching.figure, tasks.find_drop(self.watching), setup=wedge)
        self.add_step(
            "volume", self.nest.figure, lines=[{"nest": k} for k in range(nested_ellipses.LINES)]
        )
        self.add_step("potential", self.nest.figure, tasks.why_it_ends())

        self.add_part("The race again")
        rough = {"course": "friction"}
        short = {**rough, "widths": 2, "timed_widths": False}
        self.add_step("calls", self.thinning.in_calls, tasks.calls(), setup=short)
        self.add_step("time", self.thinning.in_times, tasks.dearer(), setup=rough)
        self.add_step("growing", self.growing.in_both, tasks.at_100(), setup={"sizes": 3})
        self.add_step("credit", self.growing.in_both, tasks.no_deep_oracle())
