"""The tasks of lesson 8, in the order of its steps."""

from collections.abc import Callable, Sequence

from coneviz.basics.arrays import Vector
from coneviz.examples import example
from coneviz.lessons.after_the_paper.dragging import ENOUGH, Dragging, leaning, tripod
from coneviz.lessons.after_the_paper.one_each import OneEach, first_rescaling
from coneviz.lessons.after_the_paper.watching import Watching
from coneviz.lessons.common_shapes import figure
from coneviz.lessons.race.timed_runs import GROWING, lap
from coneviz.run import solve
from coneviz.teach import Choice, Explain, Try
from coneviz.widgets.tasks import Task


def shorten(cuts: Dragging) -> Task:
    return Try(
        "Drag the cuts until [$\\varepsilon$](#epsilon) is below $0.15$. Watch the blue wedge.",
        name="shorten-y",
        condition=lambda: cuts.known("pair").epsilon < 0.15,
        right=_placing(cuts, "pair", leaning(83, -83)),
        wrong=_placing(cuts, "pair", leaning(20, -20)),
        hint="Make the two cuts point in almost opposite directions.",
        solution="The convex hull passes close to the origin just when the cuts nearly oppose "
        "each other, and then they allow only a sliver. In fact $\\varepsilon$ is its width.",
    )


def push_out(cuts: Dragging) -> Task:
    def measure() -> bool:
        known = cuts.known("trio")
        return bool(known.weights[0] == 0 and known.epsilon > 0)

    return Try(
        "Drag $d_3$ until the weight of $d_1$ is 0.",
        name="push-out-a-cut",
        condition=measure,
        right=_placing(cuts, "trio", leaning(50, -50, 80)),
        wrong=_placing(cuts, "trio", leaning(50, -50, 30)),
        hint="Only the outermost two cuts count. Turn $d_3$ a little past $d_1$.",
        solution="Once $d_3$ is further out than $d_1$, it is $d_3$ that bounds the wedge, and "
        "$y$ moves to the edge from $d_2$ to $d_3$.",
    )


def surround(cuts: Dragging) -> Task:
    return Try(
        "Drag the cuts until [$y$](#y) is at the origin.",
        name="surround-the-origin",
        condition=lambda: cuts.known("trio").epsilon == 0,
        right=_placing(cuts, "trio", leaning(50, -50, 180)),
        wrong=_placing(cuts, "trio", leaning(50, -50, 100)),
        hint="Spread the three cuts all around, so that the triangle covers the origin.",
        solution="Turn $d_3$ until it points down, away from the other two. The triangle then "
        "covers the origin, and the blue wedge is gone.",
    )


def stingy(cuts: Dragging) -> Task:
    return Try(
        "Rule out the old $y$ with $d_3$, but keep the new $\\varepsilon$ above $0.45$.",
        name="least-helpful-cut",
        condition=lambda: cuts.is_fair_reply and cuts.known("reply").epsilon > 0.45,
        right=_placing(cuts, "reply", leaning(30, -30, -92)),
        wrong=_placing(cuts, "reply", leaning(30, -30, -60)),
        hint="The least helpful cut only just rules out the old $y$: it is at a right angle to it.",
        solution="Put $d_3$ at a right angle to the old $y$. Even then $\\varepsilon$ falls from "
        "$0.87$ to $0.5$, so $1/\\varepsilon^2$ rises from $4/3$ to 4. That is more than the "
        "1 that was promised.",
    )


def shrink(cuts: Dragging) -> Task:
    def arrange(degrees: float, g: float) -> None:
        _placing(cuts, "pair", leaning(degrees, -degrees))()
        cuts.g.value = g

    return Try(
        "Move $g$ and the cuts until the area is below $0.707$ of the disc's.",
        name="shrink-the-ellipse",
        condition=lambda: cuts.known("pair").volume(cuts.g.value) <= ENOUGH,
        right=lambda: arrange(84, 8),
        wrong=lambda: arrange(55, 8),
        hint="No $g$ is enough until $\\varepsilon$ is below about $0.16$. Then try $g$ near 8.",
        solution="First turn both cuts outwards, until $\\varepsilon$ is about $0.1$. Then take "
        "$g$ near 8. A small $g$ gives back the disc, and a huge one a long, thin ellipse.",
    )


def flatten(cuts: Dragging) -> Task:
    def measure() -> bool:
        known = cuts.known("tripod")
        return known.volume(known.best_g) <= 0.4

    return Try(
        "Drag the cuts until the volume is below $0.4$ of the ball's.",
        name="shrink-the-ellipsoid",
        condition=measure,
        right=_placing(cuts, "tripod", tripod(0.04)),
        wrong=_placing(cuts, "tripod", tripod(0.3)),
        hint="Pull a cut down past the equator, until the triangle is close to the origin.",
        solution="Drag each cut down, nearly to the equator. The needle that they surround gets "
        "thinner, and so does the ellipsoid, in both directions across it.",
    )


def gain(one_each: OneEach) -> Task:
    options = ("less than twice as wide", "more than twice as wide")
    return Choice(
        "What will one multi-rank rescaling make of the same cone?",
        options,
        name="gain-of-one",
        reveals={"both": True},
        answer=lambda: options[first_rescaling(one_each.cone.value, "multirank").gain > 2],
        right=options[1],
        hint="Nothing limits the gain to 2, and nothing promises one. See the right picture.",
        solution=lambda: (
            "On this cone it multiplies the width by "
            f"{figure(first_rescaling(one_each.cone.value, 'multirank').gain)}. Nothing limits "
            "the gain to 2, and nothing promises one. Try each **Cone**."
        ),
    )


def find_drop(watching: Watching) -> Task:
    return Try(
        "Step forward, and stop where a cut is dropped.",
        name="find-a-drop",
        condition=lambda: watching.is_at_a_drop,
        right=lambda: watching.go_to_first(dropping=True),
        wrong=lambda: watching.go_to_first(dropping=False),
        hint="A dropped cut is a grey, dashed arrow.",
        solution="In the plane, $y$ lies on an edge of the convex hull, so two cuts are enough to "
        "give it. When a third arrives, one of the three gets the weight 0 and is dropped.",
    )


def why_it_ends() -> Task:
    return Explain(
        "Why must the volume fall again and again, and why can it not fall for ever?",
        name="why-the-volume-falls",
        solution="While $y$ misses $F$, each cut makes $y$ shorter. A short $y$ "
        "proves a small ellipsoid, so another rescaling must come. But every ellipsoid holds the "
        "same ball of $F$. So before the volume gets down to that ball's, $y$ must hit $F$.",
    )


def calls() -> Task:
    options = ("about 20", "about 200", "about 2,000")

    def count(method: str) -> int:
        return solve(example("friction", 1e-8), method, record=False).steps

    return Choice(
        "How many calls will the multi-rank method need for the friction cones at $10^{-8}$?",
        options,
        name="calls-at-the-end",
        needs={"course": ["friction"]},
        reveals={"widths": 8},
        answer=lambda: options[((found := count("multirank")) > 63) + (found > 630)],
        right=options[0],
        hint="How many more did it need from $10^{-1}$ to $10^{-2}$? There are six such steps to "
        "go.",
        solution=lambda: (
            f"It needs {count('multirank')}. The ellipsoid method needs {count('ellipsoid')}, and "
            f"the re-scaled perceptron {count('rescaled'):,}."
        ),
    )


def dearer() -> Task:
    return Explain(
        "Why can the method with the fewest calls take longer than the ellipsoid method?",
        name="calls-against-time",
        solution="After each call it finds a nearest point, and after most of them an ellipsoid "
        "and a rescaled matrix. These oracles are so cheap that the extra work can outweigh the "
        "calls saved. With an expensive oracle, or more unknowns, the calls saved matter more.",
    )


def at_100() -> Task:
    options = ("under 1,000", "about 5,000", "over 12,000")

    def measure() -> str:
        found = lap(GROWING, "multirank", 100).calls
        return options[(found >= 1000) + (found >= 12_000)]

    return Choice(
        "How many calls will the multi-rank method need with 100 unknowns?",
        options,
        name="calls-at-100",
        reveals={"sizes": 4},
        answer=measure,
        right=options[0],
        hint="Carry its line on, straight.",
        solution=lambda: (
            f"It needs {lap(GROWING, 'multirank', 100).calls:,}: only a few for each unknown."
        ),
    )


def no_deep_oracle() -> Task:
    return Explain(
        "The re-scaled perceptron needs deep cuts. Why are plain ones enough here?",
        name="why-plain-is-enough",
        solution="Rescale trusts that *no* extreme cut is deep, which a plain oracle cannot "
        "promise. The ellipsoid rests only on the cuts that *were* found, and any true cut will do "
        "for that.",
    )


def _placing(cuts: Dragging, kit: str, places: Sequence[Vector]) -> Callable[[], None]:
    def place() -> None:
        cuts.cuts[kit].value = [place.tolist() for place in places]

    return place
