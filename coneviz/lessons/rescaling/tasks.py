"""The tasks of lesson 4."""

from coneviz.examples import example
from coneviz.geometry import Survey
from coneviz.lessons.rescaling.by_hand import ByHand
from coneviz.lessons.rescaling.gains import gains
from coneviz.lessons.scenery import center_of, standard_problem
from coneviz.run import solve
from coneviz.widgets.tasks import ActionTask, NumberTask, OpenTask, Task


def tasks(by_hand: ByHand) -> list[Task]:
    def gain_along_the_centre() -> float:
        problem = standard_problem(by_hand.cone, by_hand.dimension, 1e-3)
        return float(gains(problem, center_of(Survey(problem))[None])[0])

    def is_opened() -> bool:
        return len(by_hand.kept.value) <= 4 and by_hand.survey.widths[0].lower > 0.65

    def rescale_four_times(degrees: float) -> None:
        by_hand.width.value = 0.1
        by_hand.kept.value = []
        for _ in range(4):
            by_hand.aim(degrees)
            by_hand.rescale()

    return [
        NumberTask(
            "predict",
            "Rescale a very thin cone exactly along its centre, $\\bar x = \\bar z$. "
            "What is the gain $\\hat\\tau/\\tau$?",
            measure=gain_along_the_centre,
            right=2,
            wrong=0.5,
            hint="The cone becomes half as long, and stays as thick. What happens to its angle?",
            solution="The cross-section of radius $\\tau$ at distance 1 moves to distance $1/2$, "
            "and keeps its size. So the width doubles. No single rescaling gains more.",
        ),
        ActionTask(
            "In the first picture, find a direction that costs the cone over 40 % of its width: "
            "a gain below $0.6$.",
            measure=lambda: by_hand.gain < 0.6,
            right=lambda: by_hand.aim(90),
            wrong=lambda: by_hand.aim(180),
            hint="Pointing backwards does no harm, since $\\bar x$ and $-\\bar x$ give the same "
            "matrix. Look for the lowest point of the chart. In 3D the chart shows only one plane, "
            "which may not hold the worst direction, so begin in 2D.",
            solution="Put $\\bar x$ at a right angle to $\\bar z$. The cone keeps its length and "
            "is squeezed sideways, so its width halves. (In 3D, squeeze across its narrow side.) "
            "Such a direction violates a constraint about as deeply as any can, so Step 4 never "
            "returns it.",
        ),
        ActionTask(
            "Open the cone to a width above $0.65$, by keeping at most four rescalings.",
            measure=is_opened,
            right=lambda: rescale_four_times(0),
            wrong=lambda: rescale_four_times(40),
            hint="Press *Keep this rescaling* to go on from the new cone. Its centre moves, so aim "
            "again each time. The number that counts is the *width before*.",
            solution="Start from the width $0.1$, and aim along $\\bar z$ each time. The tangent "
            "of the half-angle doubles, so the widths are $0.20$, $0.37$, $0.63$ and $0.85$. The "
            "gains fall below 2 as the cone gets wide.",
        ),
        NumberTask(
            "predict",
            "With $\\sigma = 1/8$, a needle of width $10^{-4}$ takes about 10 rescalings. "
            "About how many does one of width $10^{-8}$ take?",
            measure=lambda: solve(example("needle", 1e-8), record=False).rescalings,
            right=23,
            wrong=100_000,
            tolerance=0.2,
            hint="Each rescaling about doubles the width. How many doublings make a factor $10^4$?",
            solution="A factor of $10^4$ is $\\log_2 10^4 \\approx 13$ more doublings, so about 23 "
            "in all. Check it in the player. The classical perceptron would need $10^8$ times as "
            "many updates as before.",
        ),
        OpenTask(
            "The solver never knows $\\bar z$. Why is a near-feasible $x$ a safe direction anyway, "
            "even if it points *away* from the cone?",
            solution="The walls of the new cone have the normals $d + \\langle d, \\bar x\\rangle "
            "\\bar x$. A wall can close in on the ball only if $\\langle d, \\bar x\\rangle$ is "
            "negative, and near-feasibility keeps that above $-\\sigma$. So the loss is at most "
            "about a share $\\sigma$, whatever the alignment. And the matrix $I + \\bar x\\bar "
            "x^\\top$ is the same for $\\bar x$ and $-\\bar x$, so pointing away gains just as "
            "much.",
        ),
    ]
