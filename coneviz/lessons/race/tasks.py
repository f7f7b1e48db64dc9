"""The tasks of lesson 7. Those about the race make their own runs, by the usual rules."""

from coneviz.lessons.race.heats import DELTA, Rules, heat
from coneviz.lessons.race.oscillator import Oscillator
from coneviz.solvers.rescaled import iteration_bound
from coneviz.widgets.page import Page
from coneviz.widgets.tasks import ActionTask, ChoiceTask, NumberTask, OpenTask, Task

GROWTH = ("about the same", "about twice as many", "about 10,000 times as many")
LIGHT_DAMPING = 1e-5


def tasks(page: Page, oscillator: Oscillator) -> list[Task]:
    def proved_quickly() -> bool:
        result = oscillator.result
        is_light = oscillator.solved_damping <= 1.001 * LIGHT_DAMPING
        return is_light and result.x is not None and result.steps < 100

    return [
        ChoiceTask(
            "predict",
            "The width goes from $10^{-4}$ to $10^{-8}$. How many oracle calls does the re-scaled "
            "perceptron now need, at $\\sigma = 1/8$?",
            GROWTH,
            measure=_growth,
            right=GROWTH[1],
            hint="Each rescaling about doubles the width. How many doublings are there to make?",
            solution=lambda: (
                "The cost grows as $\\ln(1/\\tau)$, which has doubled. On the polyhedral needle, "
                f"seed 0 takes {_calls('rescaled', 1e-4):,} and then {_calls('rescaled', 1e-8):,} "
                "calls. The classical bound has grown by $10^8$."
            ),
        ),
        NumberTask(
            "predict",
            "How many iterations $T$ does Theorem 5.1 allow for $n = 3$, $\\tau = 10^{-8}$ and "
            "$\\delta = 0.01$?",
            measure=lambda: iteration_bound(3, 1e-8, DELTA),
            right=18_863,
            wrong=5_778,
            hint="$T$ is the *larger* of two terms. The right-hand chart shows both.",
            solution=lambda: (
                "The terms are $4096 \\ln 100 \\approx 18{,}863$ and $417 \\ln(10^8/96) \\approx "
                "5{,}778$. The first decides, which is why the bound is flat. On the polyhedral "
                f"needle, seed 0 needs {heat(Rules(), 'rescaled', 1e-8).starts} at $\\sigma = 1/8$."
            ),
        ),
        ActionTask(
            "Prove the oscillator stable at a damping of $10^{-5}$ or less, in fewer than 100 "
            "oracle calls.",
            measure=proved_quickly,
            right=lambda: page.change({"damping": LIGHT_DAMPING, "oscillator_method": "ellipsoid"}),
            wrong=lambda: page.change({"damping": LIGHT_DAMPING, "oscillator_method": "rescaled"}),
            hint="Lower the damping first. Which method stays near 100 calls in the race?",
            solution="Only the ellipsoid method manages it. The re-scaled perceptron spends 64 "
            "calls in Step 2 before each rescaling, and needs more than ten rescalings.",
        ),
        OpenTask(
            "Set $\\sigma$ to $1/(32n)$ and the budget to 500,000. The re-scaled perceptron is now "
            "guaranteed to work, and far slower. Where do the calls go?",
            solution="Into Step 2. Before each rescaling it makes $1/\\sigma^2$ hopeless updates: "
            "9,216 in 3D, in place of 64. The number of iterations falls a little, as the "
            "right-hand chart shows, since Step 2 can now finish a thinner cone. The small "
            "$\\sigma$ guards against a rescaling that narrows the cone, and these needles "
            "hardly need the guard.",
        ),
    ]


def _calls(method: str, width: float) -> int:
    return heat(Rules(), method, width).calls


def _growth() -> str:
    factor = _calls("rescaled", 1e-8) / _calls("rescaled", 1e-4)
    return GROWTH[(factor >= 1.4) + (factor >= 100)]
