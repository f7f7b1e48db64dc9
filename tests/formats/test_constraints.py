import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import coneviz as cv
from coneviz.formats import loads
from coneviz.formats.constraints import read_number
from tests.formats.samples import refusal


def definite(*rows):
    return np.linalg.eigvalsh(rows)[0] > 0


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("2x + 3y > z", lambda x, y, z: 2 * x + 3 * y > z),
        ("x1 - x2 >= 1", lambda a, b: a - b > 1),
        ("x₁₀ − ½x₂ ≥ 1/3 x₉", lambda x2, x9, x10: x10 - x2 / 2 > x9 / 3),
        ("1½x + 1e-1y ≤ 2(x - y)/3", lambda x, y: 1.5 * x + 0.1 * y < 2 * (x - y) / 3),
        ("-2^2 x \\geq 3·-y", lambda x, y: -4 * x > -3 * y),
        ("-1 < x < y; y < 1", lambda x, y: -1 < x < y < 1),
        ("x, y > 0, x +\n y < 2 # a triangle", lambda x, y: min(x, y) > 0 and x + y < 2),
        ("norm(x, y) < 0.9 z", lambda x, y, z: np.hypot(x, y) < 0.9 * z),
        ("z - 1 > NORM([x, y], 2)/2 - 2", lambda x, y, z: z + 1 > np.hypot(x, y) / 2),
        ("‖(x - 1, y)‖₂ ≤ √2", lambda x, y: np.hypot(x - 1, y) < 2**0.5),
        ("2|x| + y < 1", lambda x, y: 2 * abs(x) + y < 1),
        ("sqrt(x² + 4y^2 + 1) < 2", lambda x, y: x**2 + 4 * y**2 < 3),
        ("(x - 1)^2 + y**2 < 2", lambda x, y: (x - 1) ** 2 + y**2 < 2),
        ("y + 1 > x²", lambda x, y: y + 1 > x**2),
        ("[[x, y], [y, z]] >> 0", lambda x, y, z: definite([x, y], [y, z])),
        ("[x, y;\n y, -2] ≺ [1, 0; 0, 0]", lambda x, y: definite([1 - x, -y], [-y, 2])),
        ("x [[1, 0], [0, 1]] + y*[[0, 1], [1, 0]] ⪰ 0", lambda x, y: x > abs(y)),
        ("[x, y] > [0, -1]", lambda x, y: x > 0 and y > -1),
    ],
)
def test_a_point_is_inside_just_when_the_constraints_hold(text, holds):
    problem = loads(text)
    points = np.random.default_rng(0).normal(size=(150, len(problem.terms.names)))
    inside = [problem.contains([*point, 1][: problem.n]) for point in points]
    assert inside == [holds(*point) for point in points]
    assert any(inside)
    assert holds(*cv.solve(problem).answer.values())


@given(st.lists(st.lists(st.floats(-1e9, 1e9).filter(bool), min_size=3, max_size=3), min_size=1))
def test_what_is_written_reads_back(rows):
    text = "\n".join(f"{a!r}x {b:+} y > {-c!r}*z" for a, b, c in rows)
    assert loads(text).A.tolist() == rows


def test_constants_and_weak_signs_are_noted():
    assert loads("2x > y").notes == ()
    problem = loads("x > 0\nx1 - x >= 1")
    assert problem.A.tolist() == [[1, 0, 0], [-1, 1, -1], [0, 0, 1]]
    assert problem.notes[0] == "Non-strict signs are read as strict: line 2."
    assert "one more unknown" in problem.notes[1]
    assert problem.answer([2, 6, 2]) == {"x": 1, "x1": 3}
    assert "different variable: 'X'" in loads("x > X").notes[0]


def test_equalities_hold_in_the_answer():
    x, y, z = cv.solve(loads("x + y + z = 1; 2x == y; 4x = 2y; x, y, z > 0.1")).answer.values()
    assert (x + y + z, 2 * x) == pytest.approx((1, y), abs=1e-14)
    assert min(x, y, z) > 0.1
    assert cv.solve(loads("x = 3; x > 1")).answer == pytest.approx({"x": 3})


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("x = 1; x = 1.000001; y > 0", "contradict"),
        ("x = 3y; 0.1x > 0.3y", "leave 0 > 0"),
        ("x + y = 0.3; x + y > 0.3", "leave 0 > 0"),
        ("x = 0; y = 0; |x| < y", "leave 0 > 0"),
        ("x = 1; x > 2", ""),
    ],
)
def test_what_the_equalities_rule_out_is_infeasible(text, note):
    problem = loads(text)
    assert cv.solve(problem).status == "infeasible"
    assert note in " ".join(problem.notes)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("x*y > 0", "product of variables"),
        ("xy > 0", "looks like a product"),
        ("x/y > 1", "Divide only by a number"),
        ("x/0 > 1", "Divide only by a number"),
        ("x^3 < y", "its square"),
        ("norm(x, y) > 1", "convex"),
        ("x^2 < y^2", "convex"),
        ("|x| + |y| < 1", "one norm"),
        ("norm([x, y], 1) < 1", "2-norm"),
        ("log(x) > 0", "'log' is not supported"),
        ("x != y", "Not equal"),
        ("x + y", "Expected a comparison"),
        ("x >", "the end of the line"),
        ("x > 1 000", "missing before '000'"),
        ("x > 0,5", "decimal mark"),
        ("(x > 0", "never closed"),
        ("x > 0)", "closes no bracket"),
        ("0.1x + 0.2x > 0.3x", "No variable is left"),
        ("[[x, 1], [2, y]] >> 0", "not symmetric"),
        ("[[x, 1], [1]] >> 0", "differ in length"),
        ("[[x, 1], [1, y]] >> 1", "another matrix"),
        ("x > NaN", "not a finite number"),
        ("1e200 * 1e200 x > 0", "too large"),
        ("__import__('os').getcwd() > 0", "no meaning"),
    ],
)
def test_errors_give_the_line_and_the_cause(line, cause):
    message = refusal(f"x > y\n\n{line}\ny > 0")
    assert message.startswith("Line 3: ")
    assert cause in message


def test_single_numbers():
    assert [read_number(text) for text in (" -1/4", "0,5", "sqrt(9)", "2e3")] == [
        -0.25,
        0.5,
        3,
        2e3,
    ]
    for text in "", "x", "1,234", "1 2", "1/0":
        with pytest.raises(cv.InputError, match="not a number"):
            read_number(text)
