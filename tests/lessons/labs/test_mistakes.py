"""Each usual mistake, made in the real notebook, gets its own message."""

import numpy as np
import pytest

import coneviz as cv

NOTHING, SIGN, LENGTH = "returns nothing", "sign", "not of length 1"
STEP = "x = x + d"
UNIT = "return d / norm(d)"
UNPACK = ("y[1] / np.sqrt(2)", "y[1]")
PACK = ("np.sqrt(2) * v[0]", "v[0]")
MOVE = "x = (1 - theta) * x + theta * d"
PROJECT = "x = x - (d @ x) * d"
CAP = "int(np.log(system.n) / sigma**2)"
DRAW = "        start = system.random.standard_normal(system.n)\n"
LAST_RETURN = "# Step 5\n            return B @ x"
DEPTH = "-(d @ x) / (norm(d) * norm(x))"
HOLDER = """w = -np.sign(y[:2]) * abs(y[:2]) ** (self.p - 1)
        best = np.arctan2(w[1], w[0])"""

# For each exercise: words of the message, and the edits of the solution that earn it.
MISTAKES = {
    "perceptron": [
        (SIGN, (STEP, "x = x - d")),
        ("forget all the earlier cuts", (STEP, "x = d")),
        ("scale x to length 1", (STEP, "x = (x + d) / norm(x + d)")),
        (NOTHING, ("return x", "break")),
        (NOTHING, ("return x", "return d")),
        ("same x 20 times", (STEP, "y = x + d")),
        ("same x 20 times", ("return x", "continue")),
        ("returns although", (STEP, "return x + d")),
        ("start at the origin", ("np.zeros", "np.ones")),
        ("is not inside F", ("return x", "return -x")),
        ("should call `system.cut`", ("system.cut(x)", "system.deep_cut(x + 1, 0.1)")),
        ("an x of shape (2, 2)", (STEP, "x = x + np.outer(d, d)")),
        ("write `d is None`", ("d is None", "not d")),
    ],
    "orthant-oracle": [
        (SIGN, ("return row /", "return -row /")),
        (LENGTH, (" / norm(row)", "")),
        ("largest entry", ("argmin", "argmax")),
        (NOTHING, ("return row /", "row /")),
        ("only a strict inequality", ("> 0", ">= 0")),
        ("so the answer is `None`", ("y.min() > 0", "False")),
        ("a vector of 2 numbers", ("A[y.argmin()]", "A[:, 0]")),
    ],
    "second-order-oracle": [
        ("sign of u", ("-u / norm(u)", "u / norm(u)")),
        ("sign is wrong", (UNIT, "return -d / norm(d)")),
        ("u is not normalised", ("-u / norm(u)", "-u")),
        (LENGTH, (UNIT, "return d / norm(lam)")),
        ("rules out a point z of F", ("A.T @ lam", "A @ lam")),
        ("division by zero", ("norm(u) == 0", "False")),
        (NOTHING, (UNIT, "d = d / norm(d)")),
    ],
    "semidefinite-oracle": [
        ("lowest is column 0", ("vectors[:, 0]", "vectors[:, 1]")),
        ("is a row", ("vectors[:, 0]", "vectors[0]")),
        ("√2 is missing where you unpack", UNPACK),
        ("√2 is missing where you pack", PACK),
        ("√2 is missing twice", UNPACK, PACK),
        ("√2 is on the wrong side", ("y[1] / np", "y[1] * np")),
        ("2 in place of √2", ("np.sqrt(2) * v[0]", "2 * v[0]")),
        (LENGTH, (UNIT, "return d")),
    ],
    "von-neumann": [
        (SIGN, ("x @ (x - d)", "x @ (d - x)")),
        ("wrong way round", (MOVE, "x = theta * x + (1 - theta) * d")),
        ("squared length", (" ** 2", "")),
        ("the perceptron's step", (MOVE, STEP)),
        ("keep all of x", (MOVE, "x = x + theta * d")),
    ],
    "aim-from": [
        (SIGN, (PROJECT, "x = x + (d @ x) * d")),
        ("step of Search", (PROJECT, STEP)),
        ("entry by entry", ("(d @ x)", "(d * x)")),
        ("should call `system.deep_cut`", ("deep_cut(x, sigma)", "cut(x)")),
        ("threshold must be σ", ("(x, sigma)\n", "(x, 1 / 8)\n")),
        (NOTHING, ("return x", "return")),
        ("passed its cap", ("range(cap + 1)", "range(1000)")),
        ("Return `None` then", ("None\n    return None", "None\n    return x")),
    ],
    "aim": [
        ("cap is too small", (CAP, "int(np.log(system.n) / sigma)")),
        ("passed its cap", (CAP, "int(system.n / sigma**2)")),
        ("same x as last time", (DRAW, ""), ("    while", DRAW[4:] + "    while")),
        ("Aim must restart", ("x is not None", "True")),
        ("all directions", ("standard_normal", "random")),
        ("cannot be interpreted as an integer", ("int(np", "(np")),
    ],
    "rescale": [
        ("x is not normalised", ("x / norm(x)", "x")),
        ("not normalised in full", ("np.outer(x_bar, x_bar)", "np.outer(x, x) / norm(x)")),
        (SIGN, ("+ s *", "- s *")),
        ("inverse of M", ("system.rescale(M)", "system.rescale(np.linalg.inv(M))")),
        ("does not use the stretch", ("s * np", "np")),
        ("is the number", ("np.outer(x_bar, x_bar)", "x_bar @ x_bar.T")),
        ("should call `system.rescale`", ("system.rescale(M)", "pass")),
        ("B is forgotten: you return it unchanged", ("B @ M", "B")),
        ("B is forgotten: you return M alone", ("B @ M", "M")),
        ("wrong side of B", ("B @ M", "M @ B")),
        ("entry by entry", ("B @ M", "B * M")),
        (NOTHING, ("return B @ M", "B = B @ M")),
    ],
    "table-1": [
        ("B is forgotten", ("return B @ x", "return x")),
        ("B is forgotten", (LAST_RETURN, "\n            return x")),
        ("B is forgotten", ("# Step 3\n            return B @ x", "\n            return x")),
        ("B is forgotten", ("B = rescale", "rescale")),
        ("B is on the wrong side", ("B @ x", "x @ B")),
        ("only the last M", ("rescale(system, B,", "rescale(system, np.eye(system.n),")),
        ("does not use the stretch", ("B, x, s)", "B, x, 1)")),
        ("should call `system.rescale`", ("B = rescale(system, B, x, s)", "pass")),
        ("should call `system.deep_cut`", ("x = aim(system, sigma)", "pass")),
        ("must give up after 16", ("search(system, sigma)", "search(system, 0.01)")),
        (NOTHING, ("return B @ x", "return")),
    ],
    "plot": [
        ("the mean", ("np.median", "np.mean")),
        ("wrong way round", ("(stretches, medians,", "(medians, stretches,")),
        ("height of its median", ("count_calls(s, seed)", "count_calls(s, seeds[0])")),
        ("height of its median", ("[line]", "[]")),
        ("of the same length", ("np.median(counts)", "counts")),
        ("of the same length", ("(stretches, medians,", "(s, medians,")),
        ("a list of marks", ("[line]", "line")),
        ("x and y are axes", ("y=up", 'y="calls"')),
        ("logarithmic", (", log=True", "")),
        ("Label both", ('"stretch s"', '""')),
        ("Label both", ('"stretch s"', "stretches")),
        ("Label both", (", y=up", "")),
        ("must return a `Chart`", ("return Chart", "return line, Chart")),
        (NOTHING, ("return Chart", "Chart")),
    ],
    "row-scan": [
        (SIGN, ("-(A @ x)", "(A @ x)")),
        ("x is not normalised", (" * norm(x)", "")),
        (LENGTH, ("norm(A, axis=1) * ", "")),
        ("You are fooled", ("depths.argmax()", "(A @ x).argmin()")),
        ("not the cut", ("np.eye(len(A))[i]", "A[i]")),
        ("not deep", ("depths[i] < t", "False")),
        (NOTHING, ("return np", "np")),
    ],
    "fooled-oracle": [
        (SIGN, ("-(d @ x)", "(d @ x)")),
        ("x is not normalised", (" * norm(x)", "")),
        (LENGTH, ("norm(d) * ", "")),
        ("sign of λ", ("return lam", "return -lam")),
        ("d in place of λ", ("return lam", "return d")),
    ],
    "ray-scan": [
        (SIGN, (DEPTH, DEPTH[1:])),
        ("x is not normalised", (" * norm(x)", "")),
        (LENGTH, ("norm(d) * ", "")),
        (NOTHING, ("-depth(angle)", "depth(angle)")),
    ],
    "p-norm-cone": [
        ("p where q is needed", ("norm(w, self.q)", "norm(w, self.p)")),
        ("no extreme ray", ("norm(w, self.q)", "1")),
        (LENGTH, ("lam / norm(lam)", "lam")),
        (SIGN, ("angle: self.ray", "angle: -self.ray")),
        ("Hölder", ("best = lab.minimise(lambda angle: self.ray(angle) @ y)", HOLDER)),
        ("`dual` must", ("PNormCone(self.q)", "self")),
        ("`dual` must", ("PNormCone(self.q)", "self.q")),
        ("as a NumPy array", ("@ y, self.ray(best)", "@ y, list(self.ray(best))")),
        ("must be ⟨λ, y⟩", ("return self.ray(best) @ y", "return best")),
        (NOTHING, ("return self.ray(best) @ y", "self.ray(best) @ y")),
    ],
}
CASES = [(name, words, edits) for name, each in MISTAKES.items() for words, *edits in each]


@pytest.mark.parametrize(
    ("exercise", "words", "edits"), CASES, ids=[f"{c[0]}: {c[1]}" for c in CASES]
)
def test_a_mistake_is_named(student_of, exercise, words, edits):
    student = student_of(exercise)
    report, _ = student.submit(exercise, student.solution(exercise, *edits))
    assert report["outcome"] == "wrong" and words in report["message"], report["message"]


def test_the_failing_step_is_shown_in_numbers_and_in_the_player(student_of):
    student = student_of("perceptron")
    late = (STEP, "x = x + d if norm(x) < 0.9 or x @ d < -0.9 else x + 2 * d")
    report, player = student.submit("perceptron", student.solution("perceptron", late))
    facts = {label: np.array(eval(value)) for label, value in report["facts"]}
    assert facts["wanted"] == pytest.approx(facts["previous x"] + facts["its cut d"], abs=2e-3)
    assert facts["your new x"] == pytest.approx(
        facts["previous x"] + 2 * facts["its cut d"], abs=2e-3
    )
    assert player.step > 2
    assert player.trace.x[player.step] == pytest.approx(facts["your new x"], abs=2e-3)


def test_a_run_that_returns_the_wrong_point_is_not_shown_as_solved(student_of):
    student = student_of("table-1")
    _, player = student.submit("table-1", student.solution("table-1", ("B @ x", "x")))
    assert player.step == len(player.trace) - 1 and player.trace.stop.status == "undecided"
    assert "“return x”" in player.trace.stop.message


@pytest.mark.parametrize(
    ("exercise", "edit"),
    [
        ("perceptron", (STEP, "while d @ x <= 0:\n            y = x + d")),
        ("orthant-oracle", ("y = A @ x", "while True:\n        y = 0")),
        ("p-norm-cone", ("self.p = p", "while p > 0:\n            self.p = p")),
    ],
)
def test_a_loop_that_never_calls_the_oracle_is_ended(student_of, exercise, edit):
    student = student_of(exercise)
    report, _ = student.submit(exercise, student.solution(exercise, edit))
    assert "is in a loop that seems endless" in report["message"]


def test_a_loop_of_oracle_calls_is_ended_even_if_it_catches_exceptions(student_of):
    code = """def perceptron(system):
    while True:
        try:
            system.cut(np.zeros(system.n))
        except Exception:
            pass"""
    report, player = student_of("perceptron").submit("perceptron", code)
    assert "would never end" in report["message"]
    assert isinstance(player.trace[player.step], cv.events.Outside)


def test_a_bare_except_does_not_turn_a_fault_into_a_pass(student_of):
    code = """def perceptron(system):
    try:
        system.cut(np.ones(system.n))
    except:
        return np.ones(system.n)"""
    report, _ = student_of("perceptron").submit("perceptron", code)
    assert "start at the origin" in report["message"]


@pytest.mark.parametrize(
    ("exercise", "line"),
    [
        ("perceptron", "x = np.zeros(system.n)"),
        ("orthant-oracle", "y = A @ x"),
        ("row-scan", "if depths[i] < t:"),
        ("p-norm-cone", "return self.ray(best) @ y"),
    ],
)
@pytest.mark.parametrize("share", [0, 0.95], ids=["in the check", "in the run that is shown"])
def test_an_interrupt_ends_the_cell_and_gives_no_verdict(student_of, exercise, line, share):
    student, calls, fatal = student_of(exercise), [], []

    def count():
        calls.append(1)
        if len(calls) in fatal:
            raise KeyboardInterrupt

    student.names["count"] = count
    code = student.solution(exercise)
    margin = code[: code.index(line)].rpartition("\n")[2]
    code = student.solution(exercise, (line, f"count()\n{margin}{line}"))
    before, _ = student.submit(exercise, code)
    assert before["outcome"] == "right"
    fatal.append(len(calls) + 1 + int(share * (len(calls) - 1)))
    with pytest.raises(KeyboardInterrupt):
        student.submit(exercise, code)
    assert student.lab.cards[exercise].report == before


def test_restarts_that_never_succeed_are_ended(student_of):
    student = student_of("aim")
    away = "start = 1e-3 * system.random.standard_normal(system.n) + (away if away.any() else 0)"
    edits = [
        ("    while", "    away = np.zeros(system.n)\n    while"),
        (DRAW.strip(), away),
        ("            return x", "            return x\n        away = 1e3 * start / norm(start)"),
    ]
    report, _ = student.submit("aim", student.solution("aim", *edits), ("1e3 *", "1 *"))
    assert "5,000 calls" in report["message"]


@pytest.mark.parametrize(
    ("exercise", "edit", "words"),
    [
        (
            "perceptron",
            (STEP, "x = x + e"),
            "Line 7 of `perceptron`, `x = x + e`, raised NameError",
        ),
        ("perceptron", (STEP, "raise SystemExit"), "raised SystemExit"),
        ("perceptron", (STEP, "x = perceptron(None)"), "`x = np.zeros(system.n)`, raised Attr"),
        ("perceptron", ("(system)", "()"), "Calling your code raised TypeError"),
        ("orthant-oracle", ("y = A @ x", "y = orthant_cut(A, x)"), "raised RecursionError"),
        ("ray-scan", ("A.T @ ray(angle)", "A.T @ ray"), "of `depth`, `d = A.T @ ray`, raised"),
        ("plot", ("log=", "scale="), "scale=True)`, raised TypeError"),
    ],
)
def test_an_exception_is_reported_with_its_line(student_of, exercise, edit, words):
    student = student_of(exercise)
    options = [("range(9)", "[0]"), ("0.5, 1, 3, 10, 30, 100, 1000", "9")] * (exercise == "plot")
    report, _ = student.submit(exercise, student.solution(exercise, edit), *options)
    assert report["outcome"] == "wrong" and words in report["message"], report["message"]


def test_what_the_failing_call_prints_is_shown_and_nothing_else(student_of, capsys):
    student = student_of("orthant-oracle")
    edit = ("return row / norm(row)", "print('row', row)\n    return row")
    report, _ = student.submit("orthant-oracle", student.solution("orthant-oracle", edit))
    assert dict(report["facts"])["you print"].count("row") == 1
    assert capsys.readouterr().out == ""
