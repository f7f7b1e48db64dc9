import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import coneviz as cv
from coneviz.formats import loads
from coneviz.formats.constraints import read_number
from coneviz.oracles.answers import Certificate
from coneviz.oracles.infeasibility import find_certificate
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
        ("x > 0 AND y > 0 and x + y < 1", lambda x, y: min(x, y) > 0 and x + y < 1),
        ("x and y > 0 && x < 1 & -y > -1", lambda x, y: 0 < x < 1 and 0 < y < 1),
        ("2πr < PI; pi r > -1.", lambda r: -1 / np.pi < r < 0.5),
        ("1. x + y < 1\n2. x - y < 0", lambda x, y: x + y < 1 and x < y),
        ("x + y < 1  (1)\nx < 0.5  (2)", lambda x, y: x + y < 1 and x < 0.5),
        ("x[1] > 2x[2]", lambda a, b: a > 2 * b),
        ("x_{1} + x1 > x_2 + 1", lambda a, b: 2 * a > b + 1),
        ("min < x < max", lambda most, least, x: least < x < most),
        (r"\left\|(x, \alpha)\right\|_2^{2} \le \tfrac32", lambda x, a: x * x + a * a < 1.5),
        (
            r"\begin{pmatrix} x & -y \\ -y & 1 \\ \end{pmatrix} \succ 0",
            lambda x, y: x > y * y,
        ),
        ("|x| + 2|y - x| < 1 + y", lambda x, y: abs(x) + 2 * abs(y - x) < 1 + y),
        ("norm([x, y], 1) < 1", lambda x, y: abs(x) + abs(y) < 1),
        ("|x| + |x - 1| < 2", lambda x: -0.5 < x < 1.5),
        ("|x| + y^2 < 1", lambda x, y: abs(x) + y * y < 1),
        ("|x| + norm(x, y) < 1", lambda x, y: abs(x) + np.hypot(x, y) < 1),
        ("x > 0; x*y > z^2", lambda x, y, z: x > 0 and x * y > z * z),
        ("2xy > 1/2; x < y; y < 0", lambda x, y: x * y > 0.25 and x < y < 0),
        ("x*y > 0.1; y*z > 0.1; z > 0", lambda x, y, z: min(x * y, y * z) > 0.1 and z > 0),
        ("x^2 + y^2 < z^2; z < 0", lambda x, y, z: np.hypot(x, y) < -z),
        ("x^2 + x y + y^2 < 1 + x", lambda x, y: x * x + x * y + y * y < 1 + x),
        ("x^2 + 0.2x y + 0.01y^2 < y", lambda x, y: (x + 0.1 * y) ** 2 < y),
        ("x(1 - x) > 0.1", lambda x: x * (1 - x) > 0.1),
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
        ("x*y < 1", "product of variables"),
        ("x*y*z > 1", "product of variables"),
        ("u*v > w^2", "[[x, z], [z, y]] >> 0"),
        ("x > 0 OR y > 0", "'OR' is not supported"),
        ("x > 0 || y > 0", "'or'"),
        (r"x > 0 \lor y > 0", "'or' is not supported"),
        ("x > 0 und y > 0", "'und' has no meaning"),
        ("x > 0 und -y > -1", "'und' has no meaning"),
        ("x > 0 e y > 0", "product of variables"),
        ("x > 1 integer", "'integer' is not supported"),
        ("x > sin y", "'sin' is not supported"),
        (r"x > \cos y", "cos' is not supported"),
        ("x > sqrt2", "'sqrt2' is not supported"),
        ("x > sqrt 2", "'sqrt' is a function"),
        ("f(x) > 1", "'f' is not supported"),
        ("max(x, y) < 1", "'max' is not supported"),
        ("x(1) > 0", "an index as in x1"),
        ("y > e^x", "exponential"),
        ("x + 2i > 0", "Complex numbers"),
        ("x > sqrt(-1)", "Complex numbers"),
        ("[[x, y + iz], [y - iz, x]] >> 0", "Complex numbers"),
        (r"x > 2\frac{1}{2}", "before a fraction"),
        (r"0 &< x & -y < 1 \\", "line up a sum"),
        ("max x; min y", "an objective already"),
        ("|x| - |y| < 1", "convex"),
        ("x/y > 1", "Divide only by a number"),
        ("x/0 > 1", "Divide only by a number"),
        ("x^3 < y", "its square"),
        ("norm(x, y) > 1", "convex"),
        ("x^2 + y^2 > 1", "convex"),
        ("norm([x, y], 3) < 1", "2-norm"),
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


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("x > e", "'e' is read as a variable"),
        ("x + i > 0", "'i' is read as a variable"),
        ("2i + 3j > 1", "'j' is read as a variable"),
        ("2e+3 > e", "'2e+3' on line 1 is read as one number"),
        ("x < 5 kg", "one variable: 'kg'"),
        ("xy > 1; x > 0", "one variable: 'xy'"),
        ("x > 1 y > 2", "'1 y' on line 1 is read as a product"),
        ("2. x + y > 1", "not as numbering"),
        ("x > 1/2π", "π multiplies"),
        ("P >> 0", "not a matrix"),
    ],
)
def test_a_guess_gets_a_note(text, note):
    assert note in " ".join(loads(text).notes)


@pytest.mark.parametrize("text", ["x < 2π; x > 7", "|x| + |x - 1| < 1", "x*y > 1; 0 < x < 1 - y"])
def test_what_has_no_solution_is_infeasible(text):
    assert cv.solve(loads(text)).status == "infeasible"


@pytest.mark.parametrize(
    ("text", "objective"),
    [
        ("max 3x + 2y s.t. x + y < 1", ("max", "3x + 2y", (3, 2), 0)),
        ("Minimise:\n 1 - y\nSubject To\nwood: x + y < 1", ("min", "1 - y", (0, -1), 1)),
        ("MAX z = x/2 st x + y < 1", ("max", "x/2", (0.5, 0), 0)),
        (r"\min_x -x \quad\text{such that } x + y < 1", ("min", "-x", (-1, 0), 0)),
        ("x + y < 1\nmin f(x, y) = x^2 + y^2", ("min", "x^2 + y^2", (), 0)),
    ],
)
def test_an_objective_is_kept_and_changes_no_constraint(text, objective):
    problem = loads(text)
    assert problem.origin.objective == objective
    assert problem.A.tolist() == [[-1, -1, 1], [0, 0, 1]]
    assert "only feasibility is decided" in " ".join(problem.notes)


def test_an_objectives_name_is_defined_if_a_constraint_uses_it():
    x, y, z = cv.solve(loads("max z = 3x + 2y; z > 4; x < 0")).answer.values()
    assert z == pytest.approx(3 * x + 2 * y)
    assert z > 4


def test_each_row_knows_its_line_and_how_it_was_typed():
    origin = loads("# a remark\nx₁, y ≥ ½\n0 < y <  2π and z = y\n$|y| \\le 9$").origin
    assert [place and place[1:] for place in origin.rows] == [
        *[(2, "x₁ ≥ ½"), (2, "y ≥ ½"), (3, "0 < y"), (3, "y < 2π")],
        *[(4, r"|y| \le 9")] * 2,
        None,
    ]
    assert origin.equalities == (("line", 3, "z = y"),)


@pytest.mark.parametrize(("names", "count"), [("x", 40), ("xy", 25), ("xyz", 12)])
def test_many_absolute_values_in_few_variables_add_no_unknown(names, count):
    random = np.random.default_rng(count)
    rows = random.integers(1, 4, (count, len(names) + 1)) * random.choice(
        [-1, 1], (count, len(names) + 1)
    )
    bars = [
        "".join(f"{a:+}{name}" for a, name in zip(row, [*names, ""], strict=True)) for row in rows
    ]
    problem = loads(" + ".join(f"|{bar}|" for bar in bars) + " < 100")
    points = np.c_[random.normal(size=(500, len(names))) * 3, np.ones(500)]
    slacks = (points @ problem.A[:-1].T).min(axis=1)
    assert slacks == pytest.approx(100 - np.abs(points @ rows.T).sum(axis=1))


def test_the_bounds_of_norms_stay_out_of_the_answer():
    answer = cv.solve(loads("|a| + |b| + |c| + |d| + |u| + |v| < 1; a - b = 0.9")).answer
    assert list(answer) == [*"abcduv"]
    assert 0.9 - 1e-12 < sum(map(abs, answer.values())) < 1
    x, y = cv.solve(loads("norm(x, y) + norm(x - 1, y) < 1.1; y > 0.2")).answer.values()
    assert np.hypot(x, y) + np.hypot(x - 1, y) < 1.1
    assert y > 0.2


def test_a_verdict_says_what_ruled_out_the_other_piece(monkeypatch):
    def unproved(problem, seconds):
        found = find_certificate(problem, seconds)
        return found and Certificate(*found)

    text = "x, y > 0\nx*y > 1\nx + y < 1"
    assert cv.solve(loads(text)).message.endswith("piece of line 2 is ruled out by line 1.")
    monkeypatch.setattr("coneviz.formats.branches.find_certificate", unproved)
    assert "only up to rounding" in cv.solve(loads(text)).message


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
