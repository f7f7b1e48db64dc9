"""The numbers of the certificate panel, against the events of the trace."""

import numpy as np
import pytest

from coneviz.oracles.answers import InnerRun, Projection
from coneviz.scenes import build_scene
from coneviz.trace import Trace
from tests.scenes.runs import matrix_of, played


def test_each_cut_is_given_in_the_terms_of_its_cone():
    seen = set()
    for name in ("product", "product-2d", "needle-6d"):
        trace, scene = played(name)
        for table in filter(None, scene.cuts):
            seen.add(table.terms)
            assert table.columns["residual"].max() < 1e-10
            for entry in range(0, len(table.steps), 9):
                check_entry(trace, int(table.steps[entry]), table, entry)
        assert sum(len(table.steps) for table in scene.cuts if table) == (trace.block >= 0).sum()
    assert seen == {"row", "second_order", "semidefinite"}


def check_entry(trace, step, table, entry):
    event = trace[step]
    block = trace.problem_at(trace.frame[step]).blocks[event.cut.block]
    y = block.A @ getattr(event, "at", event.x)
    shown = {name: column[entry] for name, column in table.columns.items()}
    multiplier = event.cut.weights / np.linalg.norm(event.cut.weights)
    if table.terms == "row":
        assert shown["row"] == event.cut.first_row
    elif table.terms == "second_order":
        assert shown["image_norms"] == pytest.approx([np.linalg.norm(y[:-1]), y[-1]])
        assert shown["multiplier"] == pytest.approx(multiplier[:5])
    else:
        size = block.cone.size
        assert shown["eigenvalues"] == pytest.approx(np.linalg.eigvalsh(matrix_of(y, size)))
        if shown["rank"] == 1:
            outer = np.outer(shown["v"], shown["v"])
            assert outer == pytest.approx(matrix_of(multiplier, size), abs=1e-8)


@pytest.mark.parametrize("name", ["needle", "second-order", "semidefinite"])
def test_a_changed_cut_fails_its_check(name):
    trace, _ = played(name)
    d = trace.d.copy()
    d[5] = d[5][::-1]
    changed = Trace(trace.problem, trace.settings, {**trace._columns, "d": d}, trace.stop)
    (table,) = build_scene(changed).cuts
    assert table.steps[table.columns["residual"] > 1e-6].tolist() == [5]


def test_nearest_points_and_inner_runs_are_listed_with_their_numbers():
    found = set()
    for trace, scene in (played("second-order"), played("semidefinite-2d", 0.03, oracle="nested")):
        for step in set(scene.evidence.step.tolist()):
            rows = scene.evidence.numbers[scene.evidence.step == step]
            for item, numbers in zip(trace.evidence(step), rows, strict=True):
                found.add(type(item))
                at = getattr(trace[step], "at", trace[step].x)
                if isinstance(item, Projection):
                    distance = np.linalg.norm(item.y - at) / np.linalg.norm(at)
                    assert numbers == pytest.approx([distance, item.gap, *item.y])
                if isinstance(item, InnerRun):
                    assert tuple(numbers) == item[1:6]
    assert {Projection, InnerRun} <= found
