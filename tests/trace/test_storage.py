import contextlib
import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pytest

import coneviz as cv
from coneviz.problem import Terms
from coneviz.trace import storage
from tests.random_problems import thin_problem
from tests.run.test_solving import plain_data
from tests.trace.archives import edited

THIN = thin_problem("product", 3, 2e-2, seed=0)
TERMS = Terms(("u", "v"), np.eye(2, 3), np.ones(3), "a caption")
TRACE = cv.solve(cv.Problem(THIN.A, THIN.cone, name="né", notes=["a note"], terms=TERMS)).trace


def test_a_trace_reads_back_equal(tmp_path):
    TRACE.save(tmp_path / "run.trace")
    loaded = cv.Trace.load(tmp_path / "run.trace")
    assert list(map(plain_data, loaded)) == list(map(plain_data, TRACE))
    assert (loaded.problem.name, loaded.problem.notes) == ("né", ("a note",))
    assert loaded.problem.answer(loaded.stop.x) == TRACE.problem.answer(TRACE.stop.x)
    assert loaded.settings == TRACE.settings
    assert cv.verify(tmp_path / "run.trace")
    assert np.load(tmp_path / "run.trace", allow_pickle=False)["x"].tolist() == TRACE.x.tolist()


@pytest.mark.parametrize("name", ["product", "nested", "ellipsoid", "infeasible"])
def test_files_of_version_1_still_open_whole(name):
    """These files are never written again: they stand for what users have stored."""
    path = Path(__file__).parent / "version_1" / f"{name}.trace"
    trace = cv.Trace.load(path)
    assert cv.verify(trace)
    assert trace.x.tolist() == np.load(path)["x"].tolist()
    assert trace.stop.status == ("infeasible" if name == "infeasible" else "solved")


@pytest.mark.parametrize("name", ["rescaled", "classical", "ellipsoid", "multirank", "infeasible"])
def test_files_of_version_2_still_open_whole_and_are_saved_as_version_2(name):
    """The second release wrote them. They are never written again."""
    path = Path(__file__).parent / "version_2" / f"{name}.trace"
    trace = cv.Trace.load(path)
    assert cv.verify(trace)
    assert trace.stop.status == ("infeasible" if name == "infeasible" else "solved")
    old, new = np.load(path), np.load(io.BytesIO(trace.to_bytes()))
    assert old.files == new.files and json.loads(new["header.json"])["version"] == 2
    assert all(np.array_equal(old[name], new[name]) for name in old.files[1:])


def test_any_step_can_be_read_in_any_order():
    problem = thin_problem("orthant", 3, 1e-8, seed=0)
    live = list(map(plain_data, cv.steps(problem, "ellipsoid")))
    trace = cv.solve(problem, "ellipsoid").trace
    for step in np.random.default_rng(0).permutation(len(trace)):
        assert plain_data(trace[step]) == live[step]
    with pytest.raises(IndexError, match="no step"):
        trace[len(trace)]


def test_a_step_costs_tens_of_bytes():
    trace = cv.solve(thin_problem("orthant", 3, 1e-8, seed=0)).trace
    assert trace.nbytes < 80 * len(trace)


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def write_half(trace, file):
        file.write(b"half")
        raise KeyboardInterrupt

    path = tmp_path / "run.trace"
    path.write_bytes(b"old")
    monkeypatch.setattr(storage, "write", write_half)
    with pytest.raises(KeyboardInterrupt):
        TRACE.save(path)
    assert [(file, file.read_bytes()) for file in tmp_path.iterdir()] == [(path, b"old")]


def test_bad_paths_and_files_name_their_cause(tmp_path):
    data = TRACE.to_bytes()
    for call, cause in [
        (lambda: TRACE.save(tmp_path / "missing" / "run.trace"), "Cannot write"),
        (lambda: TRACE.save(tmp_path), "not an ordinary file"),
        (lambda: cv.Trace.load(tmp_path / "missing"), "Cannot read"),
        (lambda: cv.Trace.load(data[: len(data) // 2]), "damaged"),
        (lambda: cv.Trace.load(data, max_bytes=100), "over the limit"),
        (lambda: cv.Trace.load(edited(data, "header", lambda h: h.update(version=4))), "newer"),
    ]:
        with pytest.raises(cv.InputError, match=cause):
            call()


@pytest.mark.slow
def test_a_mangled_file_is_refused_or_judged_but_never_crashes():
    random, refused = np.random.default_rng(0), 0
    with zipfile.ZipFile(io.BytesIO(TRACE.to_bytes())) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    for _ in range(400):
        victim = random.choice(list(members))
        content = bytearray(members[victim])
        content[random.integers(min(len(content), 600))] = random.integers(256)
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            for name, data in (members | {victim: bytes(content)}).items():
                archive.writestr(name, data)
        refused += 1
        with contextlib.suppress(cv.InputError):
            refused -= bool(cv.verify(cv.Trace.load(file.getvalue())))
    assert refused > 250
