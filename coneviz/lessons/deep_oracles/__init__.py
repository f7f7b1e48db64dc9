"""Lesson 6: how §6 builds a deep oracle, in three parts and an advanced track of two.

Only released notebooks show the steps that others `took_over`.
"""

from coneviz.lessons.deep_oracles import tasks
from coneviz.lessons.deep_oracles.bounds import Bounds
from coneviz.lessons.deep_oracles.chosen_oracle import ChosenOracle
from coneviz.lessons.deep_oracles.eigenvalues import Eigenvalues
from coneviz.lessons.deep_oracles.intersection import ANSWER, CORNER, CUTS, Intersection
from coneviz.lessons.deep_oracles.nesting import Nesting
from coneviz.lessons.deep_oracles.projecting import Projecting
from coneviz.lessons.deep_oracles.weights import Weights
from coneviz.teach import Lesson
from coneviz.widgets.first_release import tasks_of


class DeepOracles(Lesson):
    without_steps = tasks_of(6)

    def __init__(self) -> None:
        super().__init__("06_building_deep_oracles")
        self.projection = projection = Projecting(self)
        self.eigenvalues = test = Eigenvalues(self)
        self.nesting = nesting = Nesting(self)
        self.bounds = bounds = Bounds(self)
        self.intersection = blocks = Intersection(self)
        self.weights = weights = Weights(self)
        self.chosen = ChosenOracle(self)

        self.add_part("One block at a time")
        self.add_step("two-blocks", blocks.alone, tasks.both_object(blocks))
        proof = [{"intersection": line} for line in range(CUTS, ANSWER + 1)]
        kinds = ("first_block", "second_block")
        self.add_step("intersection", blocks.with_cuts, lines=proof, carries=kinds)
        self.add_step(
            "corner",
            blocks.alone,
            tasks.past_the_corner(blocks),
            setup={"intersection": CORNER},
            carries=kinds,
        )

        self.add_part("The projection")
        self.add_step("trap", projection.alone, tasks.behind_the_tip(), setup={"decides": False})
        self.add_step(
            "rounds",
            projection.closing,
            tasks.close_the_gap(self, projection),
            setup={"rounds": 1, "decides": False},
        )
        self.add_step(
            "half-deep",
            projection.figure,
            tasks.prove_both(self, projection),
            loop="aim",
            opens_old_links=True,
        )

        self.add_part("The eigenvalue test")
        outside = {"lowest": -0.3}
        self.add_step(
            "matrix-cuts",
            test.turning,
            tasks.lowest_eigenvector(test),
            setup={**outside, "eigenvalues": "cuts"},
        )
        self.add_step(
            "test", test.testing, tasks.barely_pass(test), setup={**outside, "eigenvalues": "test"}
        )
        barely = {"lowest": -0.02}
        self.add_step("rescaled", test.rescaling, tasks.first_wrong(), setup=barely)
        self.add_step(
            "equal-cuts",
            test.comparing,
            setup={**barely, "rescalings": 3, "v": 80, "eigenvalues": "lengths"},
            took_over="counterexample",
        )
        self.add_step("counterexample", test.fixed, setup={"eigenvalues": "tall"})
        self.add_step("which-oracle", self.chosen.figure, tasks.next_oracle())

        self.add_part("Advanced, the nested oracle")
        self.add_step("weights", weights.figure, tasks.deep_weights(weights))
        self.add_step(
            "system",
            weights.figure,
            tasks.no_weights(weights),
            setup={"system": True},
            carries=["weights_cone"],
        )
        self.add_step("inner-run", nesting.inside, tasks.no_solution(), setup={"inner_run": True})
        run = ("nested_cone", "seed")
        self.add_step("giving-up", nesting.spent, tasks.why_presumed(), carries=run)
        simple = {"nested": {"simple": True}}
        self.add_step("outer-run", nesting.outside, views=simple, carries=run, loop="all")

        self.add_part("Advanced, its bounds")
        self.add_step("condition", bounds.of_cone, tasks.far_above_the_bound(self, bounds))
        self.add_step(
            "inner-width",
            bounds.of_system,
            tasks.what_thins(),
            setup={"families": False},
            took_over="iterations",
        )
        matrix = ("distortion", "thinness", "condition_cone")
        self.add_step("iterations", bounds.of_system, carries=matrix)
