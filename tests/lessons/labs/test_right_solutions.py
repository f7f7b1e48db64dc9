"""A check accepts right code that differs from the lab's own solution."""

import sys

import pytest

import coneviz as cv
from coneviz.drawing.marks import Axis
from coneviz.lessons.labs.student_code import StudentCode
from coneviz.lessons.labs.table_1 import run_table

STEP = "x = x + d"
UNIT = "return d / norm(d)"
MOVE = "x = (1 - theta) * x + theta * d"
PROJECT = "x = x - (d @ x) * d"
CAP = "int(np.log(system.n) / sigma**2)"
PLOT = "Line(stretches, medians, dots=True)"
SHORT = [("range(9)", "[0]"), ("0.5, 1, 3, 10, 30, 100, 1000", "9, 30")]

ASKS_TWICE = """def perceptron(system):
    x = [0] * system.n
    while system.cut(x) is not None:
        x = [a + b for a, b in zip(x, system.cut(x))]
    return x"""
AVERAGES = """def mean_of(cuts):
    return np.mean(cuts, axis=0)

def perceptron(system):
    cuts = [system.cut(np.zeros(system.n))]
    while (d := system.cut(mean_of(cuts))) is not None:
        cuts.append(d)
    return 7 * mean_of(cuts)"""
FIRST_ROW = """def orthant_cut(A, x):
    for row in A:
        if row @ x <= 0:
            return list(row / norm(row))"""
SUM_OF_ROWS = """def orthant_cut(A, x):
    A /= norm(A, axis=1)[..., None]
    d = A[A @ x <= 0].sum(axis=0)
    return d / norm(d) if d.any() else None"""
BY_THE_LIBRARY = """def {0}(A, x):
    import coneviz as cv

    return cv.separate(cv.Problem(A, {1}), x).d"""
RECURSIVE = """def aim_from(system, x, sigma, cap):
    d = system.deep_cut(x, t=sigma)
    if d is None:
        return list(x)
    return aim_from(system, x - np.dot(d, x) * d, sigma, cap - 1) if cap else None"""
FIRST_DEEP_ROW = """def scan_rows(A, cone, x, t):
    for i, row in enumerate(A):
        if row @ x <= -t * norm(row) * norm(x):
            return [3 * (j == i) for j in range(len(A))]"""
GRID = """def scan_rays(A, cone, x, t):
    angles = np.linspace(0, 2 * np.pi, 2000)
    rays = np.column_stack([np.cos(angles), np.sin(angles), np.ones(2000)])
    depths = -(rays @ A @ x) / (norm(rays @ A, axis=1) * norm(x))
    return rays[depths.argmax()] if depths.max() >= t else None"""

# For each exercise: whole solutions, or lists of edits of the lab's own.
OTHERS = {
    "perceptron": [
        ASKS_TWICE,
        AVERAGES,
        [(STEP, "x += d")],
        [(STEP, "x[...] = x + d / 2")],
        [(STEP, "d += x\n        x = d")],
    ],
    "orthant-oracle": [FIRST_ROW, SUM_OF_ROWS, [("y.min() > 0", "all(y > 1e-12)")]],
    "second-order-oracle": [
        BY_THE_LIBRARY.format("second_order_cut", "cv.SecondOrder(len(A))"),
        [("np.append(-u / norm(u), 1)", "[*-u, norm(u)]")],
        [("A.T @ lam", "lam @ A"), (UNIT, "return tuple(d / np.sqrt(d @ d))")],
        [("    d = A.T", "    if h < 0:\n        lam[:-1] = 0\n    d = A.T")],
    ],
    "semidefinite-oracle": [
        BY_THE_LIBRARY.format("semidefinite_cut", "cv.Semidefinite(2)"),
        [("vectors[:, 0]", "-3 * vectors.T[0]")],
        [("vectors[:, 0]", "[1, 0] if y[0] <= 0 else vectors[:, 0]")],
    ],
    "von-neumann": [
        [(MOVE, "x += theta * (d - x)")],
        [(MOVE, "x = d + min(1, max(0, 1 - theta)) * (x - d)")],
        [("system.cut(x)", "system.cut(x / norm(x))"), ("return x", "return list(x)")],
    ],
    "aim-from": [
        RECURSIVE,
        [(PROJECT, "x -= np.outer(d, d) @ x"), ("cap + 1", "cap")],
        [(PROJECT, PROJECT + "\n        x /= norm(x)")],
        [("return x", "return x / norm(x)"), ("1e-6", "1e-4")],
    ],
    "aim": [
        [(CAP, "int(np.ceil(np.log(system.n) / sigma / sigma))")],
        [("system.random.standard_normal(system.n)", "np.random.randn(system.n)")],
        [("start / norm(start)", "start"), ("return x", "return x.tolist()")],
    ],
    "rescale": [
        [("np.outer(x_bar, x_bar)", "np.outer(x, x) / (x @ x)")],
        [("return B @ M", "B += s * np.outer(B @ x_bar, x_bar)\n    return B")],
        [("rescale(M)", "rescale((M / 2).tolist())"), ("B @ M", "B @ M / norm(B @ M)")],
    ],
    "table-1": [
        [("return B @ x", "return list(B @ x / norm(B @ x))")],
        [("if system.cut(x) is None:  # Step 5", "if False:")],
        [("rescale(system, B, x, s)", "B @ rescale(system, np.eye(system.n), -2 * x, s)")],
    ],
    "plot": [
        [(PLOT, "Markers(np.array(stretches), tuple(medians))"), ("Axis, Line", "Axis, Markers")],
        [
            (PLOT, "Line(stretches[::-1], medians[::-1])"),
            ("Axis, Line", "Axis, Line, Rule"),
            ("[line]", "[Rule(x=1), line]"),
            ('(median)"', '(median)", log=True'),
        ],
        [("np.median(counts)", "sorted(counts)[len(counts) // 2]")],
    ],
    "row-scan": [
        FIRST_DEEP_ROW,
        [("np.eye(len(A))[i]", "(depths >= t) / norm(A, axis=1)")],
    ],
    "fooled-oracle": [
        [("return lam", "return list(2 * lam)")],
        [("    _, lam", "    x /= norm(x)\n    value, lam"), ("-(d @ x)", "-value")],
    ],
    "ray-scan": [GRID, [("return ray(best)", "return ray(best) / np.sqrt(2)")]],
    "p-norm-cone": [
        [("np.append(w, norm(w, self.q))", "np.append(-w / norm(w, self.q), 1)")],
        [("p / (p - 1)", "1 / (1 - 1 / p)"), ("PNormCone(self.q)", "type(self)(self.q)")],
    ],
}
CASES = {f"{name} {k}": (name, way) for name, ways in OTHERS.items() for k, way in enumerate(ways)}


@pytest.mark.parametrize(("exercise", "way"), CASES.values(), ids=CASES)
def test_another_right_solution_passes(student_of, exercise, way):
    student = student_of(exercise)
    code = way if isinstance(way, str) else student.solution(exercise, *way)
    report, player = student.submit(exercise, code, *SHORT * (exercise == "plot"))
    assert report["outcome"] == "right", report
    assert player is not None


def test_the_player_runs_on_the_students_own_oracle(student_of):
    student = student_of("orthant-oracle")
    _, usual = student.submit("orthant-oracle", student.solution("orthant-oracle"))
    usual_cuts = usual.trace.d.copy()
    _, player = student.submit("orthant-oracle", SUM_OF_ROWS)
    trace, oracle = player.trace, student.names["orthant_cut"]
    assert trace.stop.status == "solved" and trace.d[1] != pytest.approx(usual_cuts[1])
    for step in range(1, len(trace) - 2):
        assert trace.d[step] == pytest.approx(oracle(trace.problem.A.copy(), trace.x[step - 1]))


def test_the_chart_shows_the_medians_of_real_runs_and_needs_no_matplotlib(student_of, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    student = student_of("plot")
    student.run(student.solution("plot"))
    output = student.run('lab.check("plot", plot_stretches, stretches=[3, 30], seeds=[0, 1, 2])')
    _, chart, _ = output.children
    (line,) = chart.marks
    table, needle = StudentCode(student.names["rescaled_perceptron"]), cv.example("needle", 1e-4)
    calls = [[run_table(table, needle, 1 / 8, s, k).steps for k in range(3)] for s in (3, 30)]
    assert (line.x, line.y) == ([3, 30], [sorted(counts)[1] for counts in calls])
    assert chart.comm is not None and chart.plot.x == Axis("stretch s", log=True)
