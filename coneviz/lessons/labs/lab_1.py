"""Lab 1: the perceptron, its plain oracle for each cone, and von Neumann's method."""

from functools import partial
from html import escape
from typing import Any

from ipywidgets import HTML

from coneviz.lessons.labs.exercise import Exercise
from coneviz.lessons.labs.first_order import (
    check_method,
    perceptron_update,
    show_method,
    von_neumann_update,
)
from coneviz.lessons.labs.lab import Lab
from coneviz.lessons.labs.plain_oracles import check_oracle, show_oracle
from coneviz.lessons.labs.race import race
from coneviz.lessons.labs.student_code import StudentCode

PERCEPTRON = Exercise(
    "perceptron",
    "The perceptron",
    defines="perceptron",
    check=partial(check_method, perceptron_update),
    show=partial(show_method, perceptron_update),
    hints=[
        "Each turn of the loop asks the oracle about the current $x$, which is `system.cut(x)`.",
        "If the answer is `None`, then $x$ itself is the solution. Otherwise the answer is a "
        "vector, and NumPy adds two vectors with `+`.",
    ],
)

ORTHANT = Exercise(
    "orthant-oracle",
    "A plain oracle for the orthant",
    defines="orthant_cut",
    check=partial(check_oracle, "orthant"),
    show=partial(show_oracle, "orthant"),
    hints=[
        "`y.min()` is the least entry of $y$, and `y.argmin()` is its position. If even the least "
        "entry is positive, all of them are.",
        "`A[i]` is row number `i` of $A$. To give a vector the length 1, divide it by its `norm`.",
    ],
)

SECOND_ORDER = Exercise(
    "second-order-oracle",
    "A plain oracle for the second-order cone",
    defines="second_order_cut",
    check=partial(check_oracle, "second_order"),
    show=partial(show_oracle, "second_order"),
    hints=[
        "`np.append(v, 1)` is the vector `v` with one more entry, 1, at its end. Here `v` is the "
        "unit vector that points the opposite way to $u$.",
        "$A^\\top\\lambda$ is `A.T @ lam`. It is not of length 1, even if $\\lambda$ is.",
    ],
)

SEMIDEFINITE = Exercise(
    "semidefinite-oracle",
    "A plain oracle for the semidefinite cone",
    defines="semidefinite_cut",
    check=partial(check_oracle, "semidefinite"),
    show=partial(show_oracle, "semidefinite"),
    hints=[
        "A matrix is written row by row, as in `np.array([[a, b], [b, c]])`. Here `a` is `y[0]` "
        "and `c` is `y[2]`, but `b` is not quite `y[1]`.",
        "The eigenvectors are the *columns* of `vectors`, so the one that belongs to `values[0]` "
        "is `vectors[:, 0]`.",
        "$vv^\\top$ has $v_1^2$ and $v_2^2$ on its diagonal, and $v_1v_2$ off it. Pack these three "
        "numbers as those of $Y$ are packed in $y$. In Python, $v_1$ is `v[0]`.",
    ],
)

VON_NEUMANN = Exercise(
    "von-neumann",
    "Von Neumann's method",
    defines="von_neumann",
    check=partial(check_method, von_neumann_update),
    show=partial(show_method, von_neumann_update),
    hints=[
        "The inner product $\\langle a, b\\rangle$ is `a @ b`, and $\\Vert a\\Vert^2$ is "
        "`norm(a) ** 2`. Put brackets round a difference: `x @ (x - d)`.",
        "Test your two lines on the example above. With `x = np.array([0.5, 0])` and "
        "`d = np.array([0, 1])` they should give $\\theta = 0.2$ and $x = (0.4,\\ 0.2)$.",
    ],
)


class PerceptronLab(Lab):
    def __init__(self) -> None:
        exercises = [PERCEPTRON, ORTHANT, SECOND_ORDER, SEMIDEFINITE, VON_NEUMANN]
        super().__init__("lab_1_perceptron", exercises)

    def race(self, perceptron: object, von_neumann: object) -> Any:
        """The two methods on thinner and thinner cones, once both are right."""
        for exercise, code in [(PERCEPTRON, perceptron), (VON_NEUMANN, von_neumann)]:
            if obstacle := self._obstacle(exercise, code):
                text = escape(obstacle.replace("`", ""))
                return HTML(f'<p class="coneviz-exercise-note">The race needs {text}</p>')
        return race(StudentCode(perceptron), StudentCode(von_neumann))
