"""The multi-rank method against the ellipsoid method, Clarabel and Table 1, recording on."""

import statistics
from functools import partial

import coneviz as cv
from coneviz.examples import EXAMPLES
from tests.benchmarks.measure import interleaved, report
from tests.benchmarks.solver import clarabel_decides
from tests.random_problems import polyhedral_needle
from tests.real_files import ABSENT, FOLDER

MEASUREMENTS = ["bill_length_mm", "bill_depth_mm", "flipper_length_mm", "body_mass_g"]
SDPA = """truss1 truss4 control1 control3 hinf1 hinf2 hinf15 qap5 mcp100 mcp250-1 theta1
moi_example_A scip_example_small"""
FEASIBLE = [
    *((name, f"sdpa/{name}.dat-s", {}) for name in SDPA.split()),
    ("scip_example_TT", "sdpa/scip_example_TT.dat-s.gz", {}),
    ("iris", "csv/iris.csv", {"classes": ("Iris-setosa", "Iris-versicolor")}),
    ("wine", "csv/wine.csv", {"label": 13, "classes": ("1", "2")}),
    ("sonar", "csv/sonar.csv", {}),
    *(
        (f"penguins, {other}", "csv/penguins.csv", {"label": "species", **choice})
        for other, features in [("Chinstrap", MEASUREMENTS), ("Gentoo", MEASUREMENTS[:2])]
        for choice in [{"classes": ("Adelie", other), "features": features}]
    ),
]


def solves(problem, method="multirank"):
    result = cv.solve(problem, method)
    assert result.status == "solved"
    return result


def calls():
    for name in EXAMPLES:
        if name != "infeasible" and (problem := cv.example(name, 1e-8)).n in (3, 6):
            counts = (solves(problem, method).steps for method in ("multirank", "ellipsoid"))
            report(f"{name} against the ellipsoid method", *counts, "calls", at_most=0.2)


def real_files():
    if not FOLDER.is_dir():
        print(f"The real files are left out: {ABSENT}.")
        return
    counted = []
    for name, path, options in FEASIBLE:
        problem = cv.load(FOLDER / path, **options)
        rivals = partial(solves, problem), partial(clarabel_decides, problem)
        ours, theirs = (1e3 * seconds for seconds in interleaved(*rivals, rounds=5))
        report(
            f"{name} against Clarabel{'' if theirs >= 1 else ', not counted'}", ours, theirs, "ms"
        )
        if theirs >= 1:
            counted.append((ours, theirs))
    means = map(statistics.geometric_mean, zip(*counted, strict=True))
    report(f"geometric mean of {len(counted)} files", *means, "ms", at_most=1)
    report("the worst of them", *max(counted, key=lambda t: t[0] / t[1]), "ms", at_most=10)


def main():
    calls()
    real_files()
    problem = polyhedral_needle(200)
    times = interleaved(partial(solves, problem), partial(solves, problem, "rescaled"), rounds=3)
    report("needle with n = 200 against Table 1", *(1e3 * t for t in times), "ms", at_most=1)


if __name__ == "__main__":
    main()
