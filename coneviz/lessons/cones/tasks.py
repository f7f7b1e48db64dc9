"""The tasks of lesson 1, in the order of its steps."""

import math

import numpy as np

from coneviz.basics.arrays import unit
from coneviz.cones import Orthant, SecondOrder
from coneviz.examples.constructions import round_cone
from coneviz.geometry import Survey, width
from coneviz.lessons.common_shapes import center_of, degrees_between, tilted
from coneviz.lessons.cones.closure import Closure, lowest_multiplier
from coneviz.lessons.cones.explorer import CONES, FIRST_ROWS, Explorer
from coneviz.lessons.cones.mixing import Mixing
from coneviz.lessons.cones.quadratic_form import QuadraticForm
from coneviz.lessons.cones.triangle import ROWS, Triangle
from coneviz.lessons.cones.wedge import CENTER, Wedge
from coneviz.problem import Problem
from coneviz.teach import Choice, Explain, Number, Try
from coneviz.widgets.tasks import Task

ANSWERED = {"answered": True}


def obey_all(triangle: Triangle) -> Task:
    return Try(
        "Drag [$x$](#x) until all three numbers under the picture are positive.",
        name="obey-all",
        condition=lambda: bool(triangle.left_sides.min() > 1e-9),
        right=lambda: triangle.plane.drag("point", [0.1, 0.1]),
        wrong=lambda: triangle.plane.drag("point", [-1, 0]),
        hint="Each constraint allows one side of its line. Where do all three sides overlap?",
        solution="Any point inside the triangle will do. At $(0, 0)$ all three numbers are 1.",
    )


def doubled() -> Task:
    options = ("always", "only sometimes", "never")

    def measure() -> str:
        points = np.random.default_rng(0).normal(size=(200, 3))
        solutions = points[(points @ ROWS.T > 0).all(axis=1)]
        kept = (2 * solutions @ ROWS.T > 0).all(axis=1)
        return options[0 if kept.all() else 1 if kept.any() else 2]

    return Choice(
        "A point satisfies the three new constraints. Double all its coordinates. Does it still "
        "satisfy them?",
        options,
        name="doubled",
        answer=measure,
        right=options[0],
        hint="What happens to $2x_1 + s$ when $x_1$ and $s$ both double?",
        solution="Each left side doubles, so it keeps its sign. That is why the solutions form "
        "whole rays. Divide any of them by its $s$, and you are back in the triangle.",
    )


def on_the_wall(explorer: Explorer) -> Task:
    def angle() -> float:
        return degrees_between(np.array(explorer.rows.value[0]), np.array(explorer.probe.value))

    def turn_x(degrees: float) -> None:
        explorer.unknowns.drag("x", tilted(unit(np.array(explorer.rows.value[0])), degrees))

    return Try(
        "Drag [$x$](#x) until $\\langle a_1, x\\rangle$ is about 0. Watch the angle.",
        name="on-the-wall",
        condition=lambda: abs(angle() - 90) < 3,
        right=lambda: turn_x(90),
        wrong=lambda: turn_x(40),
        hint="The number changes its sign where $x$ crosses the line.",
        solution="It is 0 on the hyperplane, where $x$ makes $90°$ with $a_1$. It is positive at "
        "smaller angles, and negative at larger ones.",
    )


def solve(explorer: Explorer) -> Task:
    return _get_inside(
        explorer,
        "solve-three",
        "Drag [$x$](#x) until every entry of $Ax$ is positive.",
        hint="$x$ must make less than $90°$ with all three arrows. If $F$ is gone, reset the rows.",
        solution="Put $x$ inside the blue wedge. Only its direction matters, so we keep its "
        "length at 1.",
    )


def thin(explorer: Explorer) -> Task:
    def set_rows(rows: list[list[float]]) -> None:
        explorer.page.change({"cone": "orthant", "dimension": 2})
        explorer.rows.value = rows

    return Try(
        "Drag the arrows [$a_1$](#a1) and [$a_2$](#a2) until the width is below $0.1$, but not 0.",
        name="make-it-thin",
        condition=lambda: 0 < explorer.width < 0.1,
        right=lambda: set_rows([[0.99, 0.05], [-0.99, 0.05], [0.6, 0.8]]),
        wrong=lambda: set_rows([[0.99, 0.05], [-0.98, -0.2], [0.6, 0.8]]),
        hint="Make the two arrows point in almost opposite directions.",
        solution="Turn each until it is about $3°$ above the horizontal. Only a sliver satisfies "
        "both constraints. It opens by $6°$, so a random direction hits it once in 60 tries.",
    )


def width_of_wedge() -> Task:
    return Number(
        "A wedge opens by $60°$. What is its width [$\\tau$](#tau)?",
        name="width-of-a-wedge",
        reveals=ANSWERED,
        answer=lambda: width(_wedge(60)).lower,
        right=0.5,
        wrong=math.sin(math.radians(60)),
        hint="The origin, the centre and the point where the ball touches an edge make a right "
        "triangle. Its longest side is 1.",
        solution="The origin, the centre and the point where the ball touches an edge form a right "
        "triangle with hypotenuse 1. Its angle at the origin is $30°$, so "
        "$\\tau = \\sin 30° = 1/2$.",
    )


def cut_off(wedge: Wedge) -> Task:
    return Try(
        "Turn [$d$](#cut) until it rules out [$x$](#x), but no part of [$F$](#F).",
        name="cut-off-x",
        condition=lambda: wedge.rules_out_x,
        right=lambda: wedge.sketch.drag("d", tilted(CENTER, -40)),
        wrong=lambda: wedge.sketch.drag("d", CENTER),
        hint="The hyperplane of $d$ must pass between $x$ and $F$.",
        solution="Point $d$ up and to the right, between $15°$ and $60°$ from the upright. Then "
        "$\\langle d, x\\rangle < 0$. Such a cut proves that $x$ is no solution, and it points "
        "the way to $F$.",
    )


def dual_opening() -> Task:
    def measure() -> float:
        dual = Survey(_wedge(20)).dual
        assert dual is not None
        return degrees_between(*dual.rays[0])

    return Number(
        "When $F$ opens by $20°$, by how many degrees does [$F^*$](#dual) open?",
        name="opening-of-the-dual",
        reveals=ANSWERED,
        answer=measure,
        right=160,
        wrong=70,
        tolerance=0.003,
        hint="How far can $d$ turn to the right before its hyperplane enters $F$? And to the left?",
        solution="A cut may turn until it is $90°$ from the far edge of $F$. It is then $80°$ from "
        "the centre. That holds on both sides, so $F^*$ opens by $160°$.",
    )


def leaning() -> Task:
    return Explain(
        "Why does a cut tell us so little about where a *thin* cone is?",
        name="why-cuts-say-little",
        solution="A cut is only sure to have $\\langle d, \\bar z\\rangle \\ge \\tau$. When "
        "$\\tau$ is tiny, $d$ can be almost at a right angle to the centre. A step along it then "
        "goes mostly sideways, and only $\\tau$ of it towards $F$.",
    )


def widen(explorer: Explorer) -> Task:
    def lift_rows(height: float) -> None:
        explorer.page.change({"cone": "orthant", "dimension": 3})
        explorer.rows.value = [
            unit(np.array([*row[:2], height])) for row in FIRST_ROWS["orthant", 3]
        ]

    return Try(
        "Drag the rows $a_1$, $a_2$ and $a_3$ until the width is above $0.5$.",
        name="widen-the-pyramid",
        condition=lambda: explorer.width > 0.5,
        right=lambda: lift_rows(1),
        wrong=lambda: lift_rows(0.2),
        hint="Rows that point far apart leave a thin cone. Bring all three closer to the top.",
        solution="Pull each arrow up towards the centre. The more alike the rows are, the wider "
        "$F$ is. With all three equal it would be a half-space, of width 1.",
    )


def orthant_width() -> Task:
    return Number(
        "The centre of this orthant is $(1, 1, 1)/\\sqrt 3$. Each entry is its distance from one "
        "face, so the width is $1/\\sqrt 3$. What is the width with 100 entries?",
        name="width-of-the-orthant",
        answer=lambda: Orthant(100).width,
        right=0.1,
        wrong=0.01,
        hint="The centre has 100 equal entries and length 1. Its distance from the hyperplane "
        "$y_1 = 0$ is its first entry.",
        solution="The centre is $(1, \\dots, 1)/\\sqrt{100}$, so the width is $0.1$. Thus $K$ gets "
        "thinner only slowly. A bad $A$ can make $F$ far thinner, even with two unknowns.",
    )


def solve_round(explorer: Explorer) -> Task:
    return _get_inside(
        explorer,
        "solve-round",
        "Drag [$x$](#x) into [$F$](#F), and watch $Ax$ enter [$K$](#K).",
        hint="Drag $x$ over the globe, to the centre $\\bar z$. If $F$ is gone, reset the rows.",
        solution="$x$ enters $F$ just as $Ax$ enters $K$. The matrix $A$ maps the narrow, "
        "oval cone $F$ onto the wide, round cone $K$.",
    )


def refute(form: QuadraticForm) -> Task:
    return Try(
        "Turn $v$ until $v^\\top Xv < 0$. Where is the line on the right then?",
        name="refute-a-matrix",
        needs={"off_diagonal": [3, 2.75, 2.5, 2.25, -2.25, -2.5, -2.75, -3]},
        condition=lambda: form.value < -1e-9,
        right=lambda: form.pictures.plane.drag("v", [0.6, -0.8]),
        wrong=lambda: form.pictures.plane.drag("v", [0.6, 0.8]),
        hint="Only the middle term can be negative, and that needs $v_1$ and $v_2$ to have "
        "opposite signs. Drag $v$ into a red sector.",
        solution="$v = (0.6, -0.8)$ gives $1.44 - 2.88 + 0.64 = -0.8$. Its line then passes "
        "between $X$ and $K$, and proves that $X$ is outside. Now lower $X_{12}$: at 2, the red "
        "sectors vanish just as $X$ enters $K$.",
    )


def in_the_plane() -> Task:
    options = ("two straight edges", "curved edges")

    def measure() -> str:
        outline = Survey(Problem(FIRST_ROWS["semidefinite", 2], CONES["semidefinite"])).boundary
        return options[0 if outline is not None and len(outline.rays[0]) == 2 else 1]

    return Choice(
        "Keep this $K$. What boundary will $F$ have with two unknowns? Answer, and then set "
        "**Space** to **2D**.",
        options,
        name="curved-in-the-plane",
        answer=measure,
        right=options[0],
        hint="A cone is made of whole rays. In the plane, what can its boundary be?",
        solution="In the plane every cone is a wedge between two rays, whatever $K$ is. So in 2D "
        "the three kinds look alike, and curves need at least three unknowns.",
    )


def bad_mix(mixing: Mixing) -> Task:
    def mix(sign: float) -> None:
        mixing.chooser.drag("weights", sign * mixing.problem.cone.center)

    return Try(
        "Drag [$\\lambda$](#lambda) until $d$ is no longer a cut.",
        name="bad-mix",
        condition=lambda: not mixing.is_cut,
        right=lambda: mix(-1),
        wrong=lambda: mix(1),
        hint="Leave $K$, and go on until $d$ leaves the gold $F^*$.",
        solution="Weights in $K$ always give a cut, so $\\lambda$ must leave $K$. For the orthant, "
        "that means a negative weight, which turns a row round.",
    )


def row_as_cut() -> Task:
    options = ("yes", "not always")
    return Choice(
        "The weights $(1, 0, 0)$ give $a_1$ itself. With the second-order cone, is $a_1$ a cut?",
        options,
        name="row-as-a-cut",
        needs={"cone": ["second_order"]},
        answer=lambda: options[int(SecondOrder(3).margin(np.array([1.0, 0, 0])) < 0)],
        right=options[1],
        hint="See whether $a_1$ lies in the gold $F^*$.",
        solution="$(1, 0, 0)$ is not in the second-order cone, since $\\sqrt{1^2 + 0^2} > 0$. "
        "So $a_1$ need not be a cut. With a curved $K$, cuts take work to find.",
    )


def far_out(closure: Closure) -> Task:
    def slide(epsilon: float) -> None:
        closure.epsilon.value = epsilon

    return Try(
        "Lower $\\varepsilon$ until the disc that reaches the point has a radius above 20.",
        name="far-out",
        condition=lambda: bool(lowest_multiplier(closure.epsilon.value)[2] > 20),
        right=lambda: slide(0.02),
        wrong=lambda: slide(0.1),
        hint="Move the slider to the left, and read the radius under the picture.",
        solution="The radius is $(1/\\varepsilon + \\varepsilon)/2$, which passes 20 just above "
        "$\\varepsilon = 0.025$. No disc reaches $(0, 1)$: that cut is only a limit of "
        "combinations.",
    )


def _get_inside(explorer: Explorer, name: str, question: str, hint: str, solution: str) -> Task:
    def move_x(sign: float) -> None:
        explorer.unknowns.drag("x", sign * center_of(Survey(explorer.problem)))

    return Try(
        question,
        name=name,
        condition=lambda: explorer.problem.contains(explorer.x.value),
        right=lambda: move_x(1),
        wrong=lambda: move_x(-1),
        hint=hint,
        solution=solution,
    )


def _wedge(opening: float) -> Problem:
    return round_cone(CENTER, math.radians(opening) / 2)
