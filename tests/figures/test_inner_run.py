"""An inner run has one name for its unknown, and blocks named after the parts of (12)."""

import re

import pytest

import coneviz as cv
from coneviz.figures.engine import Engine
from coneviz.solvers.events import NearFeasible

OUTER_LETTERS = re.compile(r"\b[AB]?x+(?![a-z])|\bF\b|λ|[Bb]lock \d")


def words(shown):
    pictures = shown["pictures"].values()
    specs = [picture["spec"] for picture in pictures if "spec" in picture]
    things = [
        thing for each in (*pictures, *specs) for thing in each.get("shapes", each.get("marks", []))
    ]
    holders = [shown["headline"], shown["certificate"], *shown["certificate"]["facts"]]
    holders += [*pictures, *specs, *things]
    keys = ("text", "title", "caption", "label", "legend")
    names = [name for thing in things for name in thing.get("names", [])]
    found = [holder[key] for holder in holders for key in keys if holder.get(key)]
    return [shown["sentence"], shown["note"], *names, *found]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["second-order", "semidefinite"])
def test_the_unknown_is_w_throughout(name):
    trace = cv.solve(cv.example(name, 0.02), oracle="nested", seed=0).trace
    calls = [step for step in range(len(trace)) if trace.inner_runs(step)]
    failed = next(step for step in calls if isinstance(trace[step], NearFeasible))
    said = []
    for call in (calls[0], failed):
        (inner,) = trace.inner_runs(call)
        engine = Engine(inner)
        firsts = {kind: step for step, kind in reversed(list(enumerate(inner.kind)))}
        for step in {*firsts.values(), 2}:
            said += words(engine.describe(step))
    assert [text for text in said if OUTER_LETTERS.search(text)] == []
    assert {"w", "W"} <= set(said)
    assert all(any(block in text for text in said) for block in ("w in K*", "depth > t"))

    outer = Engine(trace).describe(calls[0])
    facts = " ".join(fact["text"] for fact in outer["certificate"]["facts"])
    assert "Aᵀw" in facts and "λ" not in facts and "old x" in outer["sentence"]
