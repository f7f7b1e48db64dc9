import json
import math
import os
import shutil
import subprocess
import sys
from contextlib import nullcontext

import numpy as np
import pytest

import coneviz as cv
from coneviz.scenes import build_scene
from coneviz.scenes.wire import to_wire
from coneviz.store import codec, disk_cache, runs, sharing
from coneviz.store.sharing import shared, shared_timing
from coneviz.widgets.jobs import Job


def files_in(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


def counted(calls, sharer=shared):
    def double(x, job=None, hooks=()):
        calls.append(x)
        return [x, x]

    return sharer(double)


def test_plain_values_come_back_as_they_were():
    value = {(1, 0.5): [None, True, -0.0, math.inf, "τ\n", 10**30], "k": ("list", ())}
    assert repr(codec.decode(codec.encode(value))) == repr(value)
    arrays = [np.arange(6.0).reshape(2, 3).T, np.zeros((0, 3), np.int32), np.float32(2), np.True_]
    for before, after in zip(arrays, codec.decode(codec.encode(arrays)), strict=True):
        assert type(after) is type(before)
        np.testing.assert_array_equal(after, before, strict=True)


@pytest.mark.parametrize("method", ["rescaled", "ellipsoid", "multirank"])
def test_a_run_and_its_scene_come_back_whole(method):
    infeasible = cv.Problem([[1, 0], [-1, 1], [-1, -1]], cv.Orthant(3))
    for problem in (cv.example("second-order-2d", 0.01), infeasible):
        result = cv.solve(problem, method)
        scene = build_scene(result)
        again, its_scene = codec.decode(codec.encode((result, scene)))
        assert again.trace.to_bytes() == result.trace.to_bytes()
        assert again.status is result.status and again.answer == result.answer
        assert again.problem.cone == problem.cone
        assert type(again.certificate) is type(result.certificate)
        assert to_wire(its_scene) == to_wire(scene)


@pytest.mark.parametrize(
    "name", [["subprocess", "Popen"], ["coneviz.store.codec", "Enum"], ["coneviz.run", "solve"]]
)
def test_reading_makes_nothing_but_our_records(name):
    with pytest.raises(TypeError):
        codec.decode(json.dumps(["record", name, [], ["dict", [], []]]).encode())


def test_each_experiment_is_computed_once_whoever_watches(room):
    double, job = counted(calls := []), Job()
    results = [double(3), double(x=3, job=job), double(3, hooks=[job.hook]), double(4)]
    assert results == [[3, 3]] * 3 + [[4, 4]]
    assert calls == [3, 4]
    double(3, hooks=[print])
    assert calls == [3, 4, 3]


def test_another_process_finds_the_run_and_its_scene(room):
    source = (
        "from coneviz.store.runs import *\n"
        "result = solve(example('wedge', 0.01), seed=2); build_scene(result); print(result.seconds)"
    )
    seconds = float(subprocess.check_output([sys.executable, "-c", source]))
    before = files_in(room)
    result = runs.solve(runs.example("wedge", 0.01), seed=2)
    runs.build_scene(result)
    assert result.seconds == seconds
    assert len(before) == 3 and files_in(room) == before


def test_a_visitors_own_problem_is_never_stored(room):
    result = runs.solve(cv.Problem([[1, 2], [3, -1]], cv.Orthant(2)))
    assert runs.build_scene(result).status == "solved"
    assert files_in(room) == []


def test_another_version_is_computed_anew(room, monkeypatch):
    double = counted(calls := [])
    double(1)
    monkeypatch.setattr(sharing, "version", lambda: "next")
    assert double(1) == [1, 1] and len(calls) == 2


@pytest.mark.parametrize("value", [30, np.arange(3.0)], ids=["number", "array"])
@pytest.mark.parametrize("is_prepared", [False, True])
def test_a_damaged_file_is_computed_anew(room, value, is_prepared):
    calls = []
    experiment = shared(lambda: calls.append(1) or value)
    with sharing.preparing() if is_prepared else nullcontext():
        experiment()
    [stored] = (path for path in files_in(room.parent) if path.parent.name.isdecimal())
    whole = stored.read_bytes()
    cut = [whole[:end] for end in range(len(whole))]
    flipped = [whole[:i] + bytes([whole[i] ^ 1]) + whole[i + 1 :] for i in range(len(whole))]
    without_checksum = codec.encode(value)
    for damaged in [*cut, *flipped, whole + b"0", bytes(len(whole)), without_checksum]:
        shutil.rmtree(room / "results", ignore_errors=is_prepared)
        stored.parent.mkdir(parents=True, exist_ok=True)
        stored.write_bytes(damaged)
        calls.clear()
        np.testing.assert_array_equal([experiment(), experiment()], [value, value])
        assert len(calls) == 1


def test_one_experiments_file_does_not_pass_for_anothers(tmp_path):
    store = disk_cache.DiskCache(tmp_path)
    store.write("0000a", b"30")
    shutil.copy(tmp_path / "0" / "0000a", tmp_path / "0" / "0000b")
    assert (store.read("0000a"), store.read("0000b")) == (b"30", None)


def test_what_a_time_limit_may_have_cut_short_is_not_kept(room, monkeypatch):
    problem = runs.example("wedge", 0.01)
    monkeypatch.setattr(sharing, "LONGEST_SECONDS", 0)
    runs.build_scene(runs.solve(problem))
    assert len(files_in(room)) == 1


def test_a_full_shelf_drops_what_was_read_longest_ago(tmp_path):
    store, third = disk_cache.DiskCache(tmp_path), bytes(disk_cache.SHELF_BYTES // 3 - 100)
    for age, key in enumerate(["0000a", "0000b", "0000c"]):
        store.write(key, third)
        os.utime(tmp_path / "0" / key, (age, age))
    store.read("0000a")
    store.write("0000d", third)
    store.write("0000e", bytes(disk_cache.SHELF_BYTES + 1))
    assert {path.name for path in files_in(tmp_path)} == {"0000a", "0000c", "0000d"}


def test_prepared_results_are_read_without_a_room_and_timings_are_not_prepared(room, monkeypatch):
    monkeypatch.delenv(disk_cache.ROOM)
    double, timed = counted(calls := []), counted(calls, shared_timing)
    with sharing.preparing():
        double(1), timed(2)
    double(1), timed(2), double(3), double(3)
    assert calls == [1, 2, 2, 3, 3]
