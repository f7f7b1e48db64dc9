"""What the player draws and says of a function, compared with its trace."""

import re

import numpy as np
import pytest

import coneviz as cv
from coneviz.figures import render
from coneviz.figures.engine import Engine
from tests.methods.functions import any_matrices, bolder, perceptron, von_neumann
from tests.random_problems import KINDS, slack, thin_problem, unit


def shapes(told, picture):
    return {shape["id"]: shape for shape in told["pictures"][picture]["shapes"] if "id" in shape}


def steps_of(trace, kind):
    return [step for step, word in enumerate(trace.table()["kind"]) if word == kind]


@pytest.mark.parametrize("seed", range(6))
def test_any_matrix_morphs_the_cone_from_one_frame_into_the_next(seed):
    n = 2 + seed % 2
    problem = thin_problem(KINDS[seed % 4], n, 0.5, seed)
    trace = cv.solve(problem, any_matrices, seed=seed, max_steps=20).trace
    engine = Engine(trace, space="both")
    for frame, step in enumerate(steps_of(trace, "rescaling")):
        for progress, shown in ((0, frame), (None, frame + 1)):
            told, B = engine.describe(step, progress), trace.basis(shown)
            drawn = shapes(told, "rescaled")
            for ray in drawn["F"]["rays"][::7]:
                assert abs(slack(problem.cone, problem.A @ unit(B @ ray[:n]))) < 1e-8
            original = unit(trace.basis(frame) @ trace.x[step])
            assert unit(B @ drawn["x"]["to"][:n]) == pytest.approx(original)
            assert shapes(told, "original")["x"]["to"][:n] == pytest.approx(original)
        halfway = shapes(engine.describe(step, 0.44), "rescaled")
        assert np.isfinite(np.array(halfway["F"]["rays"], dtype=float)).all()
        is_mirrored = np.linalg.det(trace.basis(frame)) * np.linalg.det(B) < 0
        assert ("reflected" in told["sentence"]) == is_mirrored
        d = shapes(engine.describe(step - 1), "original").get("cut")
        if d:
            wanted = unit(np.linalg.solve(trace.basis(frame).T, trace.d[step - 1]))
            assert d["normal"][:n] == pytest.approx(wanted)


@pytest.mark.parametrize("name", ["needle", "product-2d", "semidefinite", "needle-6d", "lyapunov"])
def test_the_words_say_what_was_observed_and_claim_no_lemma(name):
    trace = cv.solve(cv.example(name), bolder).trace
    table, engine = trace.table(), Engine(trace)
    firsts = [steps_of(trace, kind)[-1] for kind in set(table["kind"])]
    for step in {*firsts, 1, 2, 3}:
        told = engine.describe(step)
        words = f"{told['headline']} {told['sentence']} {told['plain']} {told['certificate']}"
        charts = f"{told['pictures']['width']['spec']} {told['pictures']['potential']['spec']}"
        assert not re.search(
            r"Lemma|must s|at most|σ|unknown\b|NaN|undefined|fails", words + charts
        )
        if 0 < step < len(trace) - 1:
            assert told["sentence"].startswith(
                f"Line {table['line'][step]} of {table['function'][step]} "
            )
        if depth := re.search(r"depth ([\d.]+)[.,]", told["sentence"]):
            assert float(depth[1]) == pytest.approx(table["depth"][step], rel=5e-3, abs=1e-9)
        if table["kind"][step] == "rescaling":
            assert "along the last x are multiplied by 0.25." in told["sentence"]


def test_an_update_is_named_only_where_it_was_seen():
    problem = cv.example("needle", width=0.1)
    said = [Engine(cv.solve(problem, m)).describe(4)["sentence"] for m in (perceptron, von_neumann)]
    assert "previous x plus the previous cut" in said[0] and "previous" not in said[1]


def test_one_unknown_and_a_function_that_does_nothing_can_be_drawn():
    def mirroring(system):
        system.rescale([[-2]])
        return perceptron(system)

    result = cv.solve(cv.Problem([[1.0]], cv.Orthant(1)), mirroring)
    assert shapes(Engine(result, space="both").describe(-1), "original")["x"]["to"][0] == 1
    told = Engine(cv.solve(cv.example("needle"), lambda system: None)).describe(-1)
    assert "returns None" in told["sentence"] and "x" not in shapes(told, "rescaled")


@pytest.mark.slow
@pytest.mark.parametrize(("method", "width"), [(von_neumann, 0.1), (bolder, 0.01)])
def test_a_function_is_exported_in_every_format(method, width):
    result = cv.solve(cv.example("needle", width=width), method)
    assert f"def {method.__name__}(system):".encode() in render(result, "html")
    assert b"gets a cut" in render(result, "svg", step=2)
    assert render(result, "pdf", figure="width").startswith(b"%PDF")
    if method is von_neumann:
        assert render(result, "gif").startswith(b"GIF8")
