"""Lesson 1: from inequalities to the cones F, F* and K, and the width."""

from coneviz.lessons.cones import tasks
from coneviz.lessons.cones.closure import Closure
from coneviz.lessons.cones.explorer import Explorer
from coneviz.lessons.cones.mixing import Mixing
from coneviz.lessons.cones.quadratic_form import QuadraticForm
from coneviz.lessons.cones.triangle import Triangle
from coneviz.lessons.cones.wedge import LINES, Wedge
from coneviz.teach import Lesson
from coneviz.widgets.first_release import tasks_of
from coneviz.widgets.step import Figure


class ConesAndWidth(Lesson):
    without_steps = tasks_of(1)

    def __init__(self) -> None:
        super().__init__("01_cones_and_width")
        self.explorer = explorer = Explorer(self)
        self.closure = Closure(self)
        self.mixing = mixing = Mixing(self, explorer.cone)
        self.quadratic = quadratic = QuadraticForm(self)
        self.triangle = Triangle(self)
        self.wedge = wedge = Wedge(self)
        flat = {"cone": "orthant", "dimension": 2}
        solid = {"cone": "orthant", "dimension": 3}
        rows = Figure(explorer.unknowns, controls=explorer.reset_bar, readout=explorer.readout)

        self.add_part("From inequalities to a cone")
        self.add_step("inequalities", self.triangle.flat, tasks.obey_all(self.triangle))
        self.add_step("lift", self.triangle.lifted, tasks.doubled())
        self.add_step(
            "one-wall", rows, tasks.on_the_wall(explorer), setup={**flat, "layers": ("one row",)}
        )
        self.add_step("three-walls", rows, tasks.solve(explorer), setup={**flat, "layers": ()})

        self.add_part("Width and cuts")
        self.add_step("width", rows, tasks.thin(explorer), setup={**flat, "layers": ("ball",)})
        self.add_step("wedge", wedge.fixed, tasks.width_of_wedge(), setup={"opening": 60})
        self.add_step(
            "cuts", wedge.fixed, tasks.cut_off(wedge), setup={"opening": 60, "wedge": "cut"}
        )
        self.add_step(
            "dual", wedge.free, tasks.dual_opening(), setup={"opening": 20, "wedge": "cuts"}
        )
        self.add_step(
            "leaning",
            wedge.fixed,
            setup={"opening": 60, "wedge": "proof"},
            lines=[{"line": line} for line in range(LINES)],
        )
        self.add_step(
            "least-lean", wedge.free, tasks.leaning(), setup={"opening": 60, "wedge": "lean"}
        )

        self.add_part("Curved cones")
        self.add_step("space", rows, tasks.widen(explorer), setup={**solid, "layers": ("ball",)})
        both = explorer.beside_k(explorer.reset_bar)
        with_k = {**solid, "layers": ("ball", "K")}
        self.add_step("allowed-lists", both, tasks.orthant_width(), setup=with_k)
        self.add_step(
            "round", both, tasks.solve_round(explorer), setup={**with_k, "cone": "second_order"}
        )
        self.add_step("quadratic-form", quadratic.figure, tasks.refute(quadratic))
        self.add_step(
            "matrices",
            explorer.beside_k(explorer.kind_bar),
            tasks.in_the_plane(),
            setup={**with_k, "cone": "semidefinite"},
        )
        self.add_step("mixes", mixing.figure, tasks.bad_mix(mixing), setup={"cone": "orthant"})
        self.add_step(
            "weights",
            explorer.beside_k(explorer.bar),
            tasks.row_as_cut(),
            setup=flat,
            opens_old_links=True,
        )
        self.add_step("closure", self.closure.figure, tasks.far_out(self.closure))
