"""The solver's speed and memory, each beside its baseline: python -m tests.benchmarks.solver"""

import time
import tracemalloc
from functools import partial
from pathlib import Path
from unittest.mock import patch

import clarabel
import numpy as np
from scipy import sparse

import coneviz as cv
from coneviz.oracles.plain import balanced
from coneviz.oracles.projection import NewtonOracle, ProjectionOracle
from tests.benchmarks import plain_loop
from tests.benchmarks.measure import interleaved, report
from tests.oracles.large import round_blocks
from tests.random_problems import slack, thin_problem
from tests.real_files import ABSENT, FOLDER

SEEDS = range(4)
FILES = {
    "sdpa/control1.dat-s": {},
    "sdpa/hinf1.dat-s": {},
    "sdpa/hinf2.dat-s": {},
    "sdpa/qap5.dat-s": {},
    "sdpa/truss4.dat-s": {},
    "sdpa/infp1.dat-s": {},
    "csv/wine.csv": {"label": 13, "classes": ("1", "2")},
    "csv/sonar.csv": {},
    "csv/banknote_authentication.csv": {},
}


def per_call(name):
    """Whole runs over several seeds, set-up included, divided by their oracle calls."""
    problem = cv.example(name)

    def ours(record):
        return sum(cv.solve(problem, seed=seed, record=record).steps for seed in SEEDS)

    def theirs():
        return sum(plain_loop.solve(problem, seed=seed)[1] for seed in SEEDS)

    assert slack(problem.cone, problem.A @ plain_loop.solve(problem)[0]) > 0
    on, off, loop = interleaved(partial(ours, True), partial(ours, False), theirs)
    scale = 1e6 / ours(True)
    report(
        f"oracle call, {name}, against the loop",
        on * scale,
        loop * 1e6 / theirs(),
        "µs",
        at_most=0.7,
    )
    report(f"recording on against off, {name}", on * scale, off * scale, "µs", at_most=1.3)


def second_order_projection():
    """Ten points outside each of 20 blocks, of widths from 1 to 1e-4."""
    random, cases = np.random.default_rng(0), []
    for seed in range(20):
        block = balanced(thin_problem("second_order", 3, 10 ** -(seed % 5), seed).blocks[0])
        outside = [x for x in random.standard_normal((60, 3)) if not block.contains(x)]
        cases.append((block, outside[:10]))

    def ask(kind):
        for block, points in cases:
            oracle = kind(block, 1 / 8)
            for x in points:
                oracle(x)

    def clarabel_call():
        for block, points in cases:
            for x in points:
                plain_loop.clarabel_solver(block.cone, block.A, x).solve()

    def clarabel_reused():
        for block, points in cases:
            solver = plain_loop.clarabel_solver(block.cone, block.A, points[0])
            for x in points:
                solver.update(q=-x)
                solver.solve()

    rivals = {
        "a call of Clarabel": clarabel_call,
        "our tuned Clarabel oracle": partial(ask, ProjectionOracle),
        "Clarabel reused and unchecked": clarabel_reused,
    }
    ready = [(NewtonOracle(block, 1 / 8), points) for block, points in cases]

    def newton_calls():
        for oracle, points in ready:
            for x in points:
                oracle(x)

    newton, with_set_up, *times = interleaved(
        newton_calls, partial(ask, NewtonOracle), *rivals.values()
    )
    scale = 1e6 / sum(len(points) for _, points in cases)
    for name, seconds in zip(rivals, times, strict=True):
        report(f"§6.2 call against {name}", newton * scale, seconds * scale, "µs", at_least=5)
        report(
            "  with a decomposition every ten calls",
            with_set_up * scale,
            seconds * scale,
            "µs",
            at_least=5,
        )


def peak_megabytes(run):
    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def growth():
    def run(rows, steps):
        angles = np.random.default_rng(0).uniform(0, 2 * np.pi, rows)
        A = np.column_stack([np.cos(angles), np.sin(angles), np.full(rows, 1e-8)])
        result = cv.solve(cv.Problem(A, cv.Orthant(rows)), "classical", max_steps=steps)
        assert result.steps == steps

    usual = partial(run, 1000, 10_000)
    for what, larger in [
        ("steps", partial(run, 1000, 100_000)),
        ("rows", partial(run, 10_000, 10_000)),
    ]:
        slow, quick = interleaved(larger, usual, rounds=5)
        report(f"time at 10 times the {what}", 1e3 * slow, 1e3 * quick, "ms", at_most=12)
        megabytes = peak_megabytes(larger), peak_megabytes(usual)
        report(f"memory at 10 times the {what}", *megabytes, "MB", at_most=12)


def clarabel_decides(problem):
    """Clarabel on the same question: is there an x with Ax − centre ∈ K?"""
    cones, rows = zip(
        *(
            plain_loop.clarabel_form(block.cone, np.column_stack([block.A, block.cone.center]))
            for block in problem.blocks
        ),
        strict=True,
    )
    G, n = np.vstack(rows), problem.n
    arguments = sparse.csc_matrix((n, n)), np.zeros(n), sparse.csc_matrix(-G[:, :n]), -G[:, n]
    return clarabel.DefaultSolver(*arguments, list(cones), plain_loop.quiet_settings()).solve()


def real_files():
    if not FOLDER.is_dir():
        print(f"The real files are left out: {ABSENT}.")
        return
    for name, options in FILES.items():
        problem = cv.load(FOLDER / name, **options)
        times = interleaved(
            partial(cv.solve, problem), partial(clarabel_decides, problem), rounds=3
        )
        report(f"{Path(name).stem} against Clarabel", *(1e3 * t for t in times), "ms")


def many_blocks():
    """200 second-order blocks in 100 unknowns, as one stack and one by one."""
    problem = round_blocks([6] * 200, 100, slack=0.2)
    run = partial(cv.solve, problem, max_steps=1000)

    def one_by_one():
        with patch("coneviz.oracles.stack._MANY", 1000):
            run()

    stacked, looped = interleaved(run, one_by_one, rounds=3)
    report("200 second-order blocks, against a loop", stacked, looped, "s", at_least=4)


def deadlines(seconds=3):
    """The time on the clock, beside the budget."""
    for name in ("control3", "mcp250-1", "theta1") if FOLDER.is_dir() else ():
        problem = cv.load(FOLDER / "sdpa" / f"{name}.dat-s")
        for action in (cv.solve, cv.width):
            began = time.perf_counter()
            action(problem, max_seconds=seconds)
            spent = time.perf_counter() - began
            report(
                f"{action.__name__} of {name}, against its budget", spent, seconds, "s", at_most=1.5
            )


def main():
    for name in ("needle", "second-order", "semidefinite", "product"):
        per_call(name)
    second_order_projection()
    growth()
    many_blocks()
    real_files()
    deadlines()


if __name__ == "__main__":
    main()
