"""A trace as a table."""

import csv
import io

import numpy as np
import pytest

import coneviz as cv
from coneviz.methods import METHODS
from coneviz.trace.table import as_csv
from tests.methods.functions import bolder


@pytest.mark.parametrize("method", [*METHODS, bolder])
def test_each_row_says_what_its_event_does(method):
    trace = cv.solve(cv.example("product", width=1e-2), method, max_steps=300).trace
    table = trace.table()
    assert {np.shape(column) for column in table.values()} == {(len(trace),)}
    rescalings = 0
    for step, event in enumerate(trace[:-1]):
        row, cut = (
            {name: column[step] for name, column in table.items()},
            getattr(event, "cut", None),
        )
        assert row["kind"].title().replace(" ", "") == type(event).__name__
        assert [row["x1"], row["x2"], row["x3"]] == event.x.tolist()
        assert (row["step"], row["rescalings"], row["block"]) == (
            step,
            rescalings,
            cut and cut.block,
        )
        at = getattr(event, "at", event.x)
        depth = cut.depth(at) if cut and at.any() else np.nan
        assert row["depth"] == pytest.approx(depth, nan_ok=True)
        rescalings += isinstance(event, cv.events.Rescaling)
    assert (table["kind"][-1], table["calls"][-1]) == ("stop", trace.steps)
    assert "width" not in table


def test_the_width_comes_on_request():
    trace = cv.solve(cv.example("needle", width=1e-3)).trace
    table = trace.table(width=True)
    wanted = [cv.width(trace.problem_at(frame)).lower for frame in range(trace.rescalings + 1)]
    assert table["width"] == pytest.approx(np.array(wanted)[trace.frame])
    assert (
        table["width"][0] == pytest.approx(1e-3) and (table["width_upper"] >= table["width"]).all()
    )


def test_csv_keeps_every_digit_and_leaves_out_what_does_not_exist():
    trace = cv.solve(cv.example("wedge")).trace
    rows = list(csv.DictReader(io.StringIO(as_csv(trace.table()))))
    assert [[float(row["x1"]), float(row["x2"])] for row in rows] == trace.x.tolist()
    assert (rows[0]["kind"], rows[0]["block"], rows[0]["depth"]) == ("start", "", "")
