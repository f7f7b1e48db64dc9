"""Random systems, written in every spelling, and judged by what was meant."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest

import coneviz as cv
from coneviz.formats import loads

NAMES = (
    [["x"], ["y"], ["z"]],
    [["x_1", "x_{1}", "x₁", "x1"], ["x_2", "x_{2}", "x₂"], ["x_10", "x_{10}", "x₁₀"]],
    [["α", r"\alpha "], ["β", r"\beta "], ["λ", r"\lambda "]],
    [["bread"], ["milk", r"\text{milk}"], ["tea", r"\mathrm{tea}"]],
)
LESS = ["<", "<=", "≤", r"\le ", r"\leq ", r"\leqslant ", r"\lt "]
GREATER = [">", ">=", "≥", r"\ge ", r"\geq ", r"\gt "]
JOINS = ["\n", "; ", ", ", " and ", " AND ", ", and ", " ∧ ", r" \text{ and } ", r" \quad ", " && "]
SUBJECT_TO = ["subject to", "Subject To:", "s.t.", "S.T.", "such that", "SUCH THAT", r"\text{s.t.}"]
SENSES = ["max", "Maximize", "MAXIMISE", r"\max", "min", "minimise", "Minimize:", r"\min_{x}"]


class Author:
    """Makes expressions, each as its text and as a function of the point (x, y, z)."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.names = self.pick(NAMES)
        self.inside = np.array([self.random.uniform(-1, 1) for _ in range(3)])

    def number(self):
        p, q = self.random.randint(1, 9), self.pick([1, 2, 4, 5])
        if self.random.random() < 0.2:
            return self.pick(["π", "pi ", "Pi ", r"\pi "]), math.pi
        forms = [f"{p}/{q}", f"{p / q}", rf"\frac{{{p}}}{{{q}}}", rf"\dfrac{p}{q}", f"({p}÷{q})"]
        return self.pick(forms), p / q

    def linear(self):
        text, coefficients = "", np.zeros(3)
        for index in self.random.sample(range(3), self.random.randint(1, 3)):
            (written, value), sign = self.number(), self.pick([1, -1])
            text += " + " if sign > 0 else self.pick([" - ", " − "])
            text += written + self.pick(["", " ", "*", "·", r" \cdot ", r"\,", r" \times "])
            text += self.pick(self.names[index])
            coefficients[index] = sign * value
        return text.removeprefix(" + ").strip(), lambda point: coefficients @ point

    def absolute_sum(self):
        parts = [self.linear() for _ in range(self.random.randint(2, 4))]
        bars = ["|{}|", "abs({})", r"\left|{}\right|", r"\lvert {}\rvert "]
        text = " + ".join(self.pick(bars).format(text) for text, _ in parts)
        return text, lambda point: sum(abs(value(point)) for _, value in parts)

    def length(self):
        (a, first), (b, second) = self.linear(), self.linear()
        forms = [f"norm({a}, {b})", f"‖({a}, {b})‖₂", rf"\sqrt{{({a})^{{2}} + ({b})²}}"]
        return self.pick(forms), lambda point: math.hypot(first(point), second(point))

    def constraint(self):
        """One that holds at `inside`, with its slack."""
        text, value = self.pick([self.linear, self.linear, self.absolute_sum, self.length])()
        bound = Fraction(math.ceil(4 * value(self.inside)) + 1, 4)
        sides = self.pick([(text, self.pick(LESS), bound), (bound, self.pick(GREATER), text)])
        return "{} {} {}".format(*sides), lambda point: bound - value(point)

    def page(self, constraints, objective):
        if self.random.random() < 0.25:
            rows = [f"& {text}" for text in constraints]
            head = [f"{objective[0]} & {objective[1]}", self.pick(SUBJECT_TO)] if objective else []
            return "\\begin{align*}\n" + " \\\\\n".join(head + rows) + "\n\\end{align*}"
        wrap = self.pick(["{}", "{}", "${}$", r"\({}\)", "$${}$$"]).format
        text = self.pick(JOINS).join(map(wrap, constraints))
        if objective:
            gap = self.pick([" ", "\n"])
            text = gap.join([wrap(" ".join(objective)), self.pick(SUBJECT_TO), text])
        return text


@pytest.mark.parametrize("seed", range(120))
@pytest.mark.slow
def test_the_answer_satisfies_the_system_that_was_meant(seed):
    author = Author(seed)
    meant = [author.constraint() for _ in range(author.random.randint(2, 4))]
    total = " + ".join(spellings[0] for spellings in author.names)
    meant.append((f"{total} < 4", lambda point: 4 - sum(point)))
    is_feasible = seed % 4 > 0
    if not is_feasible:
        meant.append((f"{total} > 3π/2", lambda point: sum(point) - 1.5 * math.pi))
    sense, (goal, worth) = author.pick(SENSES), author.linear()
    text = author.page([text for text, _ in meant], (sense, goal) if seed % 2 else None)

    problem = loads(text)
    assert (problem.n, len(problem.terms.names)) == (4, 3), text
    known = [name.replace("_", "") for name in problem.terms.names]
    order = [known.index(spellings[0].replace("_", "")) for spellings in author.names]
    result = cv.solve(problem)
    assert result.status == ("solved" if is_feasible else "infeasible"), text
    if is_feasible:
        answer = np.array([*result.answer.values()])[order]
        assert all(slack(answer) > 0 for _, slack in meant), text
    for point in author.inside + 0.3 * np.random.default_rng(seed).normal(size=(20, 3)):
        is_inside = problem.contains([*point[np.argsort(order)], 1])
        assert is_inside == all(slack(point) > 0 for _, slack in meant), text
    if objective := problem.origin.objective:
        assert objective.sense in sense.lower()
        assert np.take(objective.coefficients, order) @ author.inside == pytest.approx(
            worth(author.inside)
        )
    assert bool(objective) == bool(seed % 2)
