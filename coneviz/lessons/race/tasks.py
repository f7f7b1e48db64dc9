"""The tasks of lesson 7, in the order of its steps. Most make runs of their own."""

from coneviz import examples
from coneviz.geometry import width
from coneviz.lessons.common_shapes import figure
from coneviz.lessons.race import seeded_runs
from coneviz.lessons.race.comparison import Track
from coneviz.lessons.race.ellipsoid_run import Halving
from coneviz.lessons.race.oscillator import Oscillator
from coneviz.lessons.race.seeded_runs import DELTA, Rules, heat
from coneviz.lessons.race.timed_runs import GROWING, lap
from coneviz.lessons.race.unknowns import MANY, USUAL, Stall, gain
from coneviz.run import solve
from coneviz.solvers.rescaled import iteration_bound
from coneviz.teach import Choice, Explain, Lesson, Number, Try
from coneviz.widgets.tasks import Task

LIGHT_DAMPING = 1e-5
RIVALS = ("the re-scaled perceptron", "the ellipsoid method")


def growth(race: Track) -> Task:
    options = ("about as many", "about twice as many", "about 10,000 times as many")

    def measure() -> str:
        factor = _calls("rescaled", 1e-8) / _calls("rescaled", 1e-4)
        return options[(factor >= 1.4) + (factor >= 100)]

    return Choice(
        "The width goes on from $10^{-4}$ to $10^{-8}$. How many calls will the re-scaled "
        "perceptron need there?",
        options,
        name="cost-of-thinness",
        reveals={"thinnest": 1e-8},
        answer=measure,
        right=options[1],
        hint="Each rescaling about doubles the width. How many doublings are there to make?",
        solution=lambda: (
            "There are twice as many doublings to make, so the cost grows as $\\ln(1/\\tau)$. It "
            f"is {race.median('rescaled', 1e-4).spent} at $10^{{-4}}$, and "
            f"{race.median('rescaled', 1e-8).spent} at $10^{{-8}}$. The classical bound has grown "
            "by a factor of $10^8$."
        ),
    )


def halve(halving: Halving) -> Task:
    return Try(
        "Step forward until the centre [$x$](#x) is inside [$F$](#F).",
        name="halve-the-ellipsoid",
        condition=lambda: halving.is_inside,
        right=lambda: halving.go(-2),
        wrong=lambda: halving.go(1),
        hint="Press the arrow to the right of **Play**, a few times.",
        solution="Each new ellipse is smaller by a fixed factor, and still holds the part of $F$ "
        "near the origin. That cannot go on for ever, so some centre must land in $F$.",
    )


def winner(race: Track) -> Task:
    return Choice(
        "With three unknowns and the width $10^{-8}$, which needs fewer calls?",
        RIVALS,
        name="winner-in-3d",
        reveals={"runners": 3},
        answer=lambda: RIVALS[_calls("ellipsoid", 1e-8) < _calls("rescaled", 1e-8)],
        right=RIVALS[1],
        hint="One gains on every call. The other makes at least 64 calls for each rescaling.",
        solution=lambda: (
            f"The ellipsoid method needs {race.median('ellipsoid', 1e-8).spent}, against "
            f"{race.median('rescaled', 1e-8).spent}. Both grow as $\\ln(1/\\tau)$."
        ),
    )


def loosest(race: Track) -> Task:
    options = ("classical", "re-scaled", "ellipsoid")

    def measure() -> str:
        excess = (
            seeded_runs.classical_bound(0.01) / _calls("classical", 0.01),
            seeded_runs.rescaled_bound(Rules(), 0.01) / _calls("rescaled", 0.01),
            seeded_runs.ellipsoid_bound(3, 0.01) / _calls("ellipsoid", 0.01),
        )
        return options[excess.index(max(excess))]

    return Choice(
        "At the width $10^{-2}$ all three finish. Whose bound lies furthest above its run there?",
        options,
        name="loosest-bound",
        reveals={"bounds": True},
        answer=measure,
        right=options[1],
        hint="Which proof must allow for bad luck, and for a very small $\\sigma$?",
        solution=lambda: (
            f"Theorem 5.1 allows {seeded_runs.rescaled_bound(race.rules, 0.01):,} calls, and the "
            f"run needs {race.median('rescaled', 0.01).spent}. The other two bounds are near their "
            "runs there. Further right, the classical runs are only stopped by the budget."
        ),
    )


def allowed(race: Track) -> Task:
    return Number(
        "What is $T$ for $n = 3$, $\\tau = 10^{-8}$ and $\\delta = 0.01$?",
        name="iterations-allowed",
        reveals={"bounds": True},
        answer=lambda: iteration_bound(3, 1e-8, DELTA),
        right=18_863,
        wrong=5_778,
        tolerance=0.01,
        hint="$T$ is the *larger* of two terms. The chart shows both.",
        solution=lambda: (
            "The terms are $4096 \\ln 100 \\approx 18{,}863$ and $417 \\ln(10^8/96) \\approx "
            "5{,}778$. The first decides, which is why the bound is flat. The run in the chart "
            f"makes {race.median('rescaled', 1e-8).starts} iterations."
        ),
    )


def papers_sigma() -> Task:
    return Explain(
        "Set **Seeds** to 1, **σ** to 1/(32n) and **Budget** to 500,000. "
        "Why do the calls rise so much?",
        name="cost-of-the-guarantee",
        solution="Search makes them. Before each rescaling it makes $1/\\sigma^2$ hopeless "
        "updates: 9,216 in 3D, in place of 64. That is enough for any cone wider than $1/96$, so "
        "there the re-scaled line lies on the classical one.",
    )


def stalls(stall: Stall) -> Task:
    options = ("it grows at least tenfold", "it grows, but more slowly", "it does not grow at all")

    def measure() -> str:
        factor = gain(stall.climb(MANY, USUAL))
        return options[(factor < 10) + (factor < 1.05)]

    return Choice(
        f"What will 20 rescalings do to the width, with {MANY} unknowns?",
        options,
        name="stall-at-200",
        reveals={"climbers": "all"},
        answer=measure,
        right=options[2],
        hint="Look at the new line, which stays level or sinks.",
        solution=lambda: (
            f"They multiply it by {figure(gain(stall.climb(MANY, USUAL)))}. Each rescaling is "
            "still made, but it no longer helps."
        ),
    )


def why_it_stalls() -> Task:
    return Explain(
        "Why does a rescaling along such an $x$ not widen the needle?",
        name="why-it-stalls",
        solution="A squeeze widens a needle when it runs along the needle. This $x$ is nearly at "
        "a right angle to it, so the squeeze shortens the needle hardly at all. Since $x$ is "
        "near-feasible, Lemma 4.1 still rules out a large loss. But it promises no gain.",
    )


def unstall(stall: Stall) -> Task:
    def measure() -> bool:
        run = stall.climbs.get((MANY, stall.inverse.value))
        return run is not None and gain(run) >= 30

    def slide(inverse: float) -> None:
        stall.inverse.value = inverse

    return Try(
        "Raise $1/\\sigma$ until 20 rescalings make the needle at least 30 times as wide.",
        name="end-the-stall",
        condition=measure,
        right=lambda: slide(16),
        wrong=lambda: slide(USUAL),
        hint="$\\sqrt{200}$ is about 14. Go a little beyond that.",
        solution="Take $\\sigma$ below $1/\\sqrt{200}$, such as $1/16$. The random start then "
        "violates many faces by more than $\\sigma$, so Aim has work to do again.",
    )


def overtakes() -> Task:
    def calls(method: str) -> int:
        return lap(GROWING, method, 30).calls

    return Choice(
        "Which needs fewer calls with 30 unknowns?",
        RIVALS,
        name="winner-in-30d",
        reveals={"sizes": 4},
        answer=lambda: RIVALS[calls("ellipsoid") < calls("rescaled")],
        right=RIVALS[0],
        hint="Carry both lines on, straight.",
        solution=lambda: (
            f"The re-scaled perceptron needs {calls('rescaled'):,}, and the ellipsoid method "
            f"{calls('ellipsoid'):,}. Each cut takes only about the fraction $1/(2n)$ off the "
            "ellipsoid's volume. So halving one of its axes takes a number of cuts proportional "
            "to $n$. It has $n$ axes, so its cost grows as $n^2$."
        ),
    )


def prove(lesson: Lesson, oscillator: Oscillator) -> Task:
    def proved_quickly() -> bool:
        result = oscillator.result
        is_light = oscillator.solved_damping <= 1.001 * LIGHT_DAMPING
        return is_light and result is not None and result.x is not None and result.steps < 100

    def run(method: str) -> None:
        lesson.change({"damping": LIGHT_DAMPING, "oscillator_method": method})

    return Try(
        "Find a $P$ at a damping of $10^{-5}$ or less, in fewer than 100 calls. You may "
        "change the **Method**.",
        name="prove-it-stable",
        needs={"oscillator_method": ["ellipsoid", "multirank"]},
        condition=proved_quickly,
        right=lambda: run("ellipsoid"),
        wrong=lambda: run("rescaled"),
        hint="Lower **Damping ζ** to $10^{-5}$, try each **Method**, and read the calls.",
        solution="The ellipsoid method manages it, and so does the multi-rank method of "
        "[lesson 8](08_after_the_paper.ipynb). The re-scaled perceptron spends 64 calls before "
        "each of its rescalings.",
    )


def thinner() -> Task:
    options = ("about as wide", "about 10 times as thin", "about 100 times as thin")

    def measure() -> str:
        before, after = (width(examples.oscillator(damping)).lower for damping in (0.04, 0.0004))
        return options[(before > 3 * after) + (before > 30 * after)]

    return Choice(
        "What will $F$ be with a hundredth of the damping $\\zeta$? Answer, and then try it.",
        options,
        name="damping-and-width",
        answer=measure,
        right=options[2],
        hint="Only the damping makes $E$ fall. Move the slider to $0.0004$.",
        solution="The term in $s_1s_2$ makes $E$ fall faster in some states and more slowly in "
        "others. Only the damping can make up for the latter, so its coefficient must lie in a "
        "range proportional to $\\zeta$. The width of $F$ shrinks with that range.",
    )


def more_rescalings() -> Task:
    options = ("about 10 to 30", "about 1,000", "about 100,000")

    def count(overlap: float) -> int:
        return solve(examples.friction_cones(overlap), record=False).rescalings

    return Choice(
        "How many rescalings will the re-scaled perceptron need at an overlap of $10^{-6}$? "
        "Answer, and then try it.",
        options,
        name="friction-rescalings",
        needs={"friction_method": ["rescaled"]},
        answer=lambda: options[((found := count(1e-6)) > 100) + (found > 10_000)],
        right=options[0],
        hint="The cone is 10,000 times as thin. How many doublings is that?",
        solution=lambda: (
            f"It needs {count(1e-6)}, against {count(0.01)} at $0.01$. A factor of 10,000 is only "
            "about 13 doublings."
        ),
    )


def verdict() -> Task:
    return Explain(
        "A friend says that the ellipsoid method always wins. What do you answer?",
        name="who-wins",
        solution="It wins in few unknowns, and it has the better guarantee. But its calls grow "
        "as $n^2$, and on our needles the re-scaled perceptron was ahead at 30 unknowns, with "
        "$\\sigma$ tied to $n$. The multi-rank method, which also rescales, needs the fewest.",
    )


def _calls(method: str, tau: float) -> int:
    return heat(Rules(), method, tau).calls
