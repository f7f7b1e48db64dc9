"""No outcome but the one that the steps and the certificate support passes `verify`."""

import io
import zipfile

import numpy as np
import pytest

import coneviz as cv
from coneviz.oracles.answers import Certificate, Proof
from coneviz.oracles.proof import measure
from coneviz.solvers.events import Inside, Status, Stop
from tests.random_problems import KINDS, bounded_run, refuted_problem, unit
from tests.trace.archives import edited, nudge
from tests.trace.test_verify import failure, rerecorded

WEDGE = cv.Problem([[1, 1e-11], [-1, 1e-11]], cv.Orthant(2))
NEAR = measure(WEDGE, unit(np.ones(2)))


@pytest.fixture(scope="module")
def traces():
    runs = {
        "solved": cv.solve(WEDGE),
        "by margin": cv.solve(refuted_problem("product", 3, seed=0)),
        "exactly": cv.solve(cv.Problem([[1, 2], [-3, -6]], cv.Orthant(2))),
        "bounded": bounded_run(),
        "undecided": cv.solve(cv.example("needle"), max_steps=30),
    }
    assert runs["exactly"].certificate.exact
    assert not runs["by margin"].certificate.exact
    return {name: run.trace for name, run in runs.items()}


def without(data, *members):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(output, "w") as new:
        for name in set(old.namelist()) - set(members):
            new.writestr(name, old.read(name))
    return output.getvalue()


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.slow
def test_every_other_status_is_rejected(traces, version):
    for trace in traces.values():
        assert cv.verify(trace)
        for status in set(Status) - {trace.stop.status}:
            change = {"status": status, "version": version}
            data = edited(trace.to_bytes(), "header", lambda header, c=change: header.update(c))
            for forged in (data, without(data, "solution.npy", "multiplier.npy")):
                assert cv.verify(cv.Trace.load(forged)).step == len(trace) - 1


def test_a_bound_and_a_proof_cannot_change_places(traces):
    for name in ("by margin", "exactly", "bounded"):
        trace = traces[name]
        assert cv.verify(trace).proved == (name != "bounded")

        def flip(header):
            header["certificate"]["proved"] ^= True
            header["message"] = ""

        assert failure(trace, "header", flip) == len(trace) - 1


def test_a_run_that_met_a_solution_is_not_infeasible_even_with_a_true_bound(traces):
    trace, stop = traces["solved"], Stop(Status.INFEASIBLE, "", None, NEAR)
    assert "solution was found" in cv.verify(rerecorded(trace, trace[:-1], stop)).message
    assert "is a solution" in cv.verify(rerecorded(trace, trace[:-2], stop)).message


@pytest.mark.parametrize(
    ("certificate", "complaint"),
    [
        (Proof.of(NEAR.multiplier, NEAR.residual), "not zero"),
        (Proof.of(NEAR.multiplier, NEAR.residual, [1, 1]), "not zero"),
        (Proof.of(NEAR.multiplier, NEAR.residual, [0, 0]), "is zero"),
        (NEAR._replace(width_bound=1e-12), "stated width"),
        (NEAR._replace(width_bound=1.0), "stated width"),
        (NEAR._replace(residual=0.0), "larger than stated"),
        (Certificate(np.array([1.0, 0.0]), 1.0, 1.0), "proves nothing"),
        (Certificate(-NEAR.multiplier, 1.0, 1e-9), "not in K*"),
    ],
)
def test_a_thin_cone_cannot_be_passed_off_as_infeasible(traces, certificate, complaint):
    stop = Stop(Status.INFEASIBLE, "", None, certificate)
    assert complaint in cv.verify(rerecorded(traces["solved"], [], stop)).message


@pytest.mark.parametrize(
    ("cone", "rows", "exact"),
    [
        (cv.SecondOrder(3), [[10**9], [0], [10**9 + 1]], [-(10**9) - 1, 0, 10**9]),
        (cv.Semidefinite(2), [[1.0], [1.414213562373095], [1.0]], None),
    ],
)
def test_an_exact_multiplier_a_hair_outside_the_cone_is_rejected(cone, rows, exact):
    over, under = rows[1][0].as_integer_ratio()
    exact = exact or [over, -2 * under, over]
    problem = cv.Problem(rows, cone)
    proof = Proof.of(unit(np.array(exact, float)), 1e-15, exact)
    trace = cv.solve(problem, max_steps=3).trace
    verdict = cv.verify(rerecorded(trace, [], Stop(Status.INFEASIBLE, "", None, proof)))
    assert "not in K*" in verdict.message


@pytest.mark.parametrize("kind", KINDS)
def test_a_changed_proof(kind):
    trace = cv.solve(refuted_problem(kind, 3, seed=0)).trace
    assert failure(trace, "multiplier", nudge((0,))) == len(trace) - 1


def test_a_hook_is_too_late_to_stop_a_run_that_is_inside():
    def stop_inside(event):
        if isinstance(event, Inside):
            raise cv.StopRun

    result = cv.solve(cv.example("needle", 1e-2), hooks=[stop_inside])
    assert result.status == "solved"
    assert cv.verify(result.trace)


def test_version_1_keeps_its_claim_only_where_that_can_be_proved(traces):
    def as_version_1(header):
        header.update(version=1, message="No x has Ax strictly inside K.")
        header["certificate"] = {"residual": 1e-13, "width_bound": 1e-13}
        del header["origin"]

    for name, is_proved in [("exactly", True), ("bounded", False)]:
        old = cv.Trace.load(edited(traces[name].to_bytes(), "header", as_version_1))
        verdict = cv.verify(old)
        assert (verdict.ok, verdict.proved, "No x" in old.stop.message) == (True, *[is_proved] * 2)
