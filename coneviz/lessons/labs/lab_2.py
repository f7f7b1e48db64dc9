"""Lab 2: Aim, Rescale and Table 1, and the experiment on the stretch."""

from coneviz.lessons.labs import experiment, table_1
from coneviz.lessons.labs.exercise import Exercise
from coneviz.lessons.labs.lab import Lab
from coneviz.teach import Explain

EXERCISES = (
    Exercise(
        "aim-from",
        "Aim from one start",
        defines="aim_from",
        check=table_1.check_attempt,
        show=table_1.show_attempt,
        hints=[
            "The deep oracle takes the point and the threshold: `system.deep_cut(x, sigma)`. If it "
            "answers `None`, then $x$ is near-feasible, and that is what Aim was looking for.",
            "$\\langle d, x\\rangle$ is the number `d @ x`. Multiply the vector `d` by that number "
            "with `*`, and subtract the result from `x`.",
        ],
    ),
    Exercise(
        "aim",
        "Aim, with its cap and restart",
        defines="aim",
        check=table_1.check_aim,
        show=table_1.show_aim,
        needs=["aim-from"],
        hints=[
            "The natural logarithm is `np.log`, the number of unknowns is `system.n`, and `int` "
            "rounds a positive number down.",
            "Draw a vector with `system.random.standard_normal(system.n)`. Hand it to `aim_from` "
            "after you have divided it by its `norm`, together with `sigma` and `cap`.",
        ],
    ),
    Exercise(
        "rescale",
        "Rescale",
        defines="rescale",
        check=table_1.check_rescale,
        show=table_1.show_rescale,
        hints=[
            "The identity matrix is `np.eye(system.n)`, and $\\bar x\\bar x^\\top$ is "
            "`np.outer(x_bar, x_bar)`. The `x` that you are given need not have length 1.",
            "The product of two matrices is written with `@`, and its order matters. $A$ is "
            "multiplied by $M$ on the right, and so is $B$.",
        ],
    ),
    Exercise(
        "table-1",
        "Table 1",
        defines="rescaled_perceptron",
        check=table_1.check_table,
        show=table_1.show_table,
        needs=["aim-from", "aim", "rescale"],
        hints=[
            "Each phase is one call of a function from above: `search(system, sigma)`, "
            "`aim(system, sigma)` and `rescale(system, B, x, s)`. Each returns something that you "
            "must keep.",
            "`x` solves the problem as it is now, after all the rescalings. Which matrix takes it "
            "back to the original coordinates? You need that in both `return` lines.",
        ],
    ),
    Exercise(
        "plot",
        "Your plot of the experiment",
        defines="plot_stretches",
        check=experiment.check_plot,
        show=experiment.show_plot,
        needs=["aim-from", "aim", "rescale", "table-1"],
        hints=[
            "`[count_calls(s, seed) for seed in seeds]` is the list of the counts for one stretch, "
            "and `np.median` takes the median of a list.",
            "`Line(stretches, medians, dots=True)` draws one list against the other. An axis is "
            '`Axis("…")`, with your label in the quotes. The one across also needs `log=True`.',
        ],
    ),
)


class RescalingLab(Lab):
    def __init__(self) -> None:
        super().__init__("lab_2_rescaling", EXERCISES)
        self.question = self.tasks(
            Explain(
                "Which stretch is best in your plot? Why does a much smaller one cost more calls, "
                "and why does a much larger one save no more?",
                name="best-stretch",
                solution="On this needle the best stretch is well above the paper's $s = 1$, and "
                "the curve is flat around it. A small $s$ widens $F$ by a factor of at most "
                "$1 + s$, so it takes many rounds, and each round pays for a whole Search. A large "
                "$s$ trusts $\\bar x$ too much. Aim only promises a near-feasible $\\bar x$, which "
                "may point just outside $F$. Squeezing very hard along it then leaves $F$ almost "
                "flat, at right angles to $\\bar x$, so the width gains far less than $1 + s$, and "
                "may even fall. "
                "The paper takes $s = 1$ because its proof must cover every cone.",
            )
        )
