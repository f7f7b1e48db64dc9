"""What measuring a run's geometry costs, beside solving it."""

import time

import coneviz as cv
from coneviz.examples import EXAMPLES
from coneviz.geometry import Survey


def best_milliseconds(action):
    times = []
    for _ in range(5):
        began = time.perf_counter()
        action()
        times.append(time.perf_counter() - began)
    return 1000 * min(times)


def measure(problem, bases):
    survey = Survey(problem, bases)
    if problem.n > 3:
        return survey.widths
    return survey.widths, survey.boundary, survey.blocks, survey.dual, survey.margin(1 / 8)


def main():
    print(f"{'example':18}{'frames':>7}{'geometry':>12}{'solve':>12}{'ratio':>7}")
    for name in EXAMPLES:
        problem = cv.example(name)
        trace = cv.solve(problem).trace
        bases = [trace.basis(frame) for frame in range(trace.rescalings + 1)]
        solving = best_milliseconds(lambda problem=problem: cv.solve(problem))
        measuring = best_milliseconds(lambda problem=problem, bases=bases: measure(problem, bases))
        times = f"{measuring:9.1f} ms{solving:9.1f} ms"
        print(f"{name:18}{len(bases):7}{times}{measuring / solving:7.2f}")


if __name__ == "__main__":
    main()
