"""Requests as the playground's widgets make them, and judging a verdict by what is on show."""

import numpy as np

import coneviz as cv
from coneviz.course import links
from coneviz.lessons.playground import Playground

VERDICTS = ("Solved", "No solution", "No strict solution", "Undecided")
TEXTS = (
    "x > 1; y > 1; x + y < 4",
    "x > 1; y > 1; x + y < 1",
    "x < -5\ny > x + 20  # far\ny < 30",
    "y > x; y < 2x",
    "(u - 9)^2 + v^2 < 1\nv > 0.5",
    "[[p, 1], [1, q]] >> 0\n|p| + |q| < 1",
)
BAD_TEXTS = ("x > 1\ny >", "x > 1 or x < 0", "")
FILES = {
    "fruit.csv": "size,weight,kind\n1,1,raw\n2,1,raw\n4,3,ripe\n5,2,ripe\n",
    "mixed.csv": "u,v,kind\n0,0,a\n1,1,a\n0,1,b\n1,0,b\n",
    "own.constraints": "a > 7\nb < -a",
    "broken.json": "{",
}


def tool(playground, name):
    playground.change({"edit": True, "tab": name})
    return getattr(playground.editor, name)


def send(widget, request, data=b""):
    widget._handle_custom_msg(request, [memoryview(data)])
    return getattr(widget, "error", "")


def type_in(playground, text):
    box = tool(playground, "type").view
    assert send(box, {}, text.encode()) == ""
    return box


def reopened(playground):
    other = Playground()
    other.open(links.encode(playground.state))
    assert other.header.notice == ""
    return other


def said(playground):
    return " ".join(playground.report.content[key] for key in ("headline", "sentence"))


def from_fields(parts, unknowns):
    """The problem that the Matrices tab shows. Each part is its kind and its matrices of texts."""
    blocks = []
    for kind, texts in parts:
        matrices = np.array(texts, dtype=float)
        if kind == "semidefinite":
            blocks.append(cv.Problem.from_matrices(matrices))
        else:
            cone = cv.Orthant if kind == "half-space" else cv.SecondOrder
            blocks.append(cv.Problem(matrices[0], cone(len(matrices[0]))))
    if unknowns[-1] == "1":
        blocks.append(cv.Problem(np.eye(len(unknowns))[-1:], cv.Orthant(1)))
    return cv.Problem.intersection(*blocks)


def assert_verdict_fits(problem, unknowns, headline, values):
    """A solution must solve `problem`, whose columns are `unknowns`, and a refusal must be true."""
    if headline.startswith("Solved"):
        plain = str.maketrans("₀₁₂₃₄₅₆₇₈₉−", "0123456789-")
        found = {name.translate(plain): float(text.translate(plain)) for name, text in values}
        names = [name.translate(plain) for name in unknowns]
        assert set(found) == set(names) - {"1"}
        assert problem.contains([found.get(name, 1.0) for name in names])
    elif headline.startswith("No "):
        assert cv.solve(problem, "multirank").status != "solved"


def unknowns_of(problem):
    if problem.terms is None:
        return [f"x{k + 1}" for k in range(problem.n)]
    return [*problem.terms.names, "1"][: problem.n]
