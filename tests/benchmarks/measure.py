"""Timing rivals side by side, and printing the result."""

import statistics
import time
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]


def interleaved(*rivals, rounds=15):
    """The median CPU seconds of each function. They take turns, so that noise hits all alike."""
    times = [[] for _ in rivals]
    for turn in range(rounds + 1):
        for rival, its_times in zip(rivals, times, strict=True):
            began = time.process_time()
            rival()
            if turn:  # The first round loads modules and fills caches.
                its_times.append(time.process_time() - began)
    return [statistics.median(its_times) for its_times in times]


def report_alone(what, value, unit):
    """One line, for a figure that has no baseline."""
    print(f"{what:<52}{value:>9.3g} {unit}", flush=True)


def report(what, value, baseline, unit, *, at_most=None, at_least=None):
    """One line: the figure, its baseline, their ratio, and whether that meets the target."""
    ratio = value / baseline if at_least is None else baseline / value
    line = f"{what:<52}{value:>9.3g} {unit}  baseline {baseline:>8.3g} {unit}  {ratio:>6.2f}×"
    if at_most is not None:
        line += f"  target at most {at_most}×: {'met' if ratio <= at_most else 'MISSED'}"
    if at_least is not None:
        line += f" faster  target at least {at_least}×: {'met' if ratio >= at_least else 'MISSED'}"
    print(line, flush=True)
