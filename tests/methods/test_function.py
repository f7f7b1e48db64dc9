"""`solve(problem, function)`: the run, its trace, and all that works as it does for our methods."""

import functools
import importlib
import inspect
import io
import json
import threading
import time
import zipfile

import numpy as np
import pytest

import coneviz as cv
from coneviz import events
from tests.methods import functions
from tests.methods.functions import any_matrices, bolder, perceptron, table_one, von_neumann
from tests.random_problems import KINDS, exactly_inside, refuted_problem, thin_problem, unit
from tests.trace.archives import edited, nudge

WIDE, THIN = cv.example("needle", width=0.1), cv.example("needle")


def questions(trace):
    """For each oracle call: its frame, the x that was asked about, and the cut."""
    calls = [k for k, event in enumerate(trace) if events.is_oracle_call(event)]
    return (
        trace.frame[calls],
        np.array([getattr(trace[k], "at", trace.x[k]) for k in calls]),
        trace.d[calls],
    )


def text_at(trace, step):
    table = trace.table()
    lines = inspect.getsource(functions).splitlines()
    return table["function"][step], lines[table["line"][step] - 1].strip()


@pytest.mark.parametrize("n", [3, 5])
@pytest.mark.parametrize("kind", KINDS)
def test_table_one_as_a_function_has_the_iterates_of_ours(kind, n):
    problem = thin_problem(kind, n, 1e-3, seed=1)
    ours = cv.solve(problem, seed=4)
    theirs = cv.solve(problem, functools.partial(table_one, half_deep=kind != "orthant"), seed=4)
    assert (theirs.status, theirs.steps, theirs.rescalings) == (
        "solved",
        ours.steps,
        ours.rescalings,
    )
    assert ours.rescalings >= 2
    for mine, yours in zip(questions(ours.trace), questions(theirs.trace), strict=True):
        # BM is rounded in another order, and a half-deep projection magnifies that.
        np.testing.assert_allclose(yours, mine, atol=1e-9 if kind == "orthant" else 1e-3)
    assert unit(theirs.x) == pytest.approx(unit(ours.x), abs=1e-6)
    assert cv.verify(theirs.trace)


@pytest.mark.parametrize("kind", [*KINDS, "box"])
@pytest.mark.parametrize(("method", "width"), [(von_neumann, 0.2), (bolder, 1e-3)])
def test_other_methods_solve_and_their_files_verify(kind, method, width):
    problem = thin_problem(kind, 3, width, seed=0)
    result = cv.solve(problem, method)
    assert result.status == "solved" and exactly_inside(problem, result.x)
    data = result.trace.to_bytes()
    assert cv.verify(cv.Trace.load(data)) and cv.Trace.load(data).to_bytes() == data


def test_a_stretch_of_three_needs_fewer_calls_than_the_papers():
    calls = [
        np.median([cv.solve(THIN, m, seed=s).steps for s in range(5)]) for m in (bolder, "rescaled")
    ]
    assert calls[0] < 0.7 * calls[1]


@pytest.mark.parametrize("seed", range(8))
def test_any_invertible_matrices_multiply_up_to_b(seed):
    problem = thin_problem(KINDS[seed % 4], 2 + seed % 3, 0.5, seed)
    trace = cv.solve(problem, any_matrices, seed=seed, max_steps=50).trace
    random, B = np.random.default_rng(seed), np.eye(problem.n)
    for frame in range(1, 5):
        random.standard_normal(problem.n)
        B = B @ random.standard_normal(B.shape)
        assert unit(trace.basis(frame).ravel()) == pytest.approx(unit(B.ravel()))
    assert cv.verify(trace)


def test_each_step_has_the_line_that_made_it():
    trace = cv.solve(THIN, bolder).trace
    seen = {(type(trace[k]).__name__, *text_at(trace, k)) for k in range(len(trace))}
    search, test = "if (d := system.cut(x)) is None:", "if system.cut(x) is None:"
    aim = "if (d := system.deep_cut(x, sigma)) is None:"
    rescale = "system.rescale(np.eye(system.n) + stretch * np.outer(x, x) / (x @ x))"
    assert {each for each in seen if each[0] != "Inside"} == {
        ("Start", "bolder", "def bolder(system):"),
        ("Outside", "table_one", search),
        ("Outside", "table_one", test),
        ("DeepCut", "aim", aim),
        ("NearFeasible", "aim", aim),
        ("Rescaling", "table_one", rescale),
        ("Stop", "bolder", "return table_one(system, stretch=3)"),
    }


def test_the_file_holds_the_source_as_text_which_is_never_run(tmp_path):
    data = cv.solve(WIDE, perceptron).trace.to_bytes()
    header = json.loads(zipfile.ZipFile(io.BytesIO(data)).read("header.json"))
    assert header["version"] == 3
    assert header["settings"]["source"][0]["lines"] == inspect.getsource(perceptron).splitlines()

    def plant(header):
        header["settings"]["source"][0]["lines"][1] = f"open({str(tmp_path / 'ran')!r}, 'w')"

    trace = cv.Trace.load(edited(data, "header", plant))
    assert cv.verify(trace) and cv.Player(trace).scene.method == "function"
    assert not list(tmp_path.iterdir())


def test_a_tampered_trace_fails_at_the_changed_step():
    trace = cv.solve(cv.example("second-order"), bolder).trace
    kinds = trace.table()["kind"]
    cut, deep, near, rescaling = 5, *map(kinds.index, ("deep cut", "near feasible", "rescaling"))

    def flip(step):
        return lambda x: x.__setitem__(step, trace.d[step])

    for member, change, step in [
        ("d", nudge((cut, 1)), cut),
        ("weights", nudge((0,), 0.01), 1),
        ("x", flip(cut), cut),
        ("x", flip(deep), deep),
        ("x", nudge((near, 0), 0.5), near),
        ("x", nudge((rescaling, 0)), rescaling),
        ("x", nudge((-1, 0), 1e-3), len(trace) - 1),
        ("threshold", lambda t: t.__setitem__(0, 5), deep),
        ("M", nudge((0, 0, 1), 1e-8), rescaling),
        ("B", nudge((0, 0, 1), 1e-8), rescaling),
        ("place", lambda place: place.__setitem__((cut, 1), 9999), cut),
        ("solution", nudge((0,), 1e-7), len(trace) - 1),
        ("header", lambda header: header.update(status="undecided"), len(trace) - 1),
    ]:
        verdict = cv.verify(cv.Trace.load(edited(trace.to_bytes(), member, change)))
        assert (verdict.ok, verdict.step) == (False, step), member


@pytest.mark.parametrize(
    ("member", "change"),
    [
        ("place", lambda place: place.fill(7)),
        ("M", lambda M: M.fill(0)),
        ("M", lambda M: M.fill(np.nan)),
        ("kind", lambda kind: kind.__setitem__(3, 10)),
        ("header", lambda header: header["settings"].pop("source")),
        ("header", lambda header: header["settings"].update(source="x")),
        ("header", lambda header: header["settings"]["source"][0].update(name="=1+1")),
        ("header", lambda header: header["settings"]["source"][0].update(lines=[1])),
    ],
)
def test_a_file_that_cannot_be_read_as_calls_is_refused(member, change):
    with pytest.raises(cv.InputError, match="damaged"):
        cv.Trace.load(edited(cv.solve(THIN, bolder).trace.to_bytes(), member, change))


def test_however_small_t_is_a_deep_cut_has_some_depth():
    def asking(system):
        system.deep_cut([-1, 1], 1e-12)

    data = cv.solve(cv.Problem(np.eye(2), cv.Orthant(2)), asking).trace.to_bytes()
    assert cv.verify(cv.Trace.load(data))
    on_the_cut = edited(data, "x", lambda x: x.__setitem__((1, 0), 0))
    assert "not deep enough" in cv.verify(cv.Trace.load(on_the_cut)).message


def test_hooks_and_steps_see_the_events_of_the_trace():
    seen = []
    trace = cv.solve(THIN, bolder, hooks=[seen.append]).trace
    for found in (seen, list(cv.steps(THIN, bolder))):
        assert list(map(type, found)) == list(map(type, trace))
        assert np.array_equal([event.x for event in found[:-1]], trace.x[:-1])
    assert cv.solve(THIN, bolder, record=False).steps == trace.steps


def test_steps_computes_only_what_is_asked_for_and_leaves_no_thread():
    reached, threads = [], threading.active_count()

    def counting(system):
        while True:
            reached.append(system.cut(np.zeros(system.n)))

    run = cv.steps(THIN, counting)
    assert [type(next(run)) for _ in range(3)] == [events.Start, events.Outside, events.Outside]
    assert len(reached) == 1
    run.close()
    deadline = time.monotonic() + 10
    while threading.active_count() > threads and time.monotonic() < deadline:
        time.sleep(0.001)
    assert threading.active_count() <= threads and len(reached) == 1


def stubborn(system):
    while True:
        try:
            system.cut(np.zeros(system.n))
        except Exception:
            continue


def raising_at(call, error):
    seen = []

    def hook(event):
        seen.append(event)
        if len(seen) == call + 1:
            raise error

    return hook


@pytest.mark.parametrize(
    ("options", "said", "calls"),
    [
        ({"max_steps": 7}, "budget of 7 oracle calls", 7),
        ({"max_seconds": 0.02, "max_steps": None}, "seconds ran out", None),
        ({"max_bytes": 1000}, "memory limit", None),
        ({"hooks": [raising_at(5, cv.StopRun("Enough."))]}, "Enough.", 5),
        ({"hooks": [raising_at(5, KeyboardInterrupt())]}, "Interrupted", 5),
    ],
)
def test_what_ends_our_runs_ends_a_function_that_catches_exceptions(options, said, calls):
    result = cv.solve(THIN, stubborn, **options)
    assert result.status == "undecided" and said in result.message
    assert calls in (None, result.steps) and cv.verify(result.trace)


def test_an_error_in_a_hook_or_an_oracle_is_not_blamed_on_the_function():
    with pytest.raises(ZeroDivisionError):
        cv.solve(THIN, stubborn, hooks=[raising_at(2, ZeroDivisionError())])
    with pytest.raises(cv.InputError, match="oracle must return"):
        cv.solve(THIN, bolder, oracle=lambda A, cone, x, t: [1.0])


def test_ctrl_c_between_calls_keeps_the_steps():
    def interrupted(system):
        system.cut(np.ones(system.n))
        system.rescale(np.diag([1, 2, 3]))
        raise KeyboardInterrupt

    result = cv.solve(THIN, interrupted)
    assert result.message.startswith("Interrupted") and (result.steps, result.rescalings) == (1, 1)
    assert cv.verify(result.trace) and not result.trace.x[-1].any()


def test_loops_that_get_no_cut_end_too():
    inside = cv.solve(WIDE).x

    def admiring(system):
        while True:
            system.cut(inside)

    def idling(system):
        while True:
            system.rescale(np.eye(system.n))

    assert cv.solve(WIDE, admiring, max_steps=20).steps == 20
    assert "ran out" in cv.solve(WIDE, idling, max_seconds=0.02).message


def test_an_answer_at_the_last_call_of_the_budget_counts():
    assert (
        cv.solve(WIDE, perceptron, max_steps=cv.solve(WIDE, "classical").steps).status == "solved"
    )


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("method", [perceptron, von_neumann, bolder])
def test_infeasibility_is_proved_as_for_ours(kind, method):
    result = cv.solve(refuted_problem(kind, 3, seed=0), method)
    assert result.status == "infeasible" and cv.verify(result.trace).proved


@pytest.mark.parametrize("oracle", ["plain", "projection", "nested"])
def test_the_chosen_oracle_answers(oracle):
    trace = cv.solve(
        thin_problem("semidefinite", 3, 1e-2, 0), bolder, oracle=oracle, max_steps=3000
    ).trace
    verdict = cv.verify(cv.Trace.load(trace.to_bytes()))
    assert verdict and bool(verdict.presumed) == (oracle != "projection")
    assert any(map(trace.inner_runs, range(len(trace)))) == (oracle == "nested")


def test_the_seed_decides_the_run():
    first, again, other = (cv.solve(THIN, bolder, seed=seed).trace.to_bytes() for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("size", [1e-60, 1e-15, 1, 1e15, 1e60])
def test_only_the_direction_of_x_matters(size):
    problem = cv.example("second-order")
    inside = cv.solve(problem).x

    def scaled(system):
        assert system.cut(size * inside) is None and system.cut(-size * inside) is not None
        assert system.deep_cut(size * (inside + 1e-2 * inside[::-1]), 0.1) is None
        assert system.deep_cut([size, 0, -size], 0.01) is not None
        return size * inside

    result = cv.solve(problem, scaled)
    assert result.status == "solved", result.message
    assert cv.verify(result.trace)


def test_changing_vectors_in_place_harms_neither_the_oracle_nor_the_trace():
    def in_place(system):
        x = system.cut([0] * system.n)
        while (d := system.cut(x)) is not None:
            x += d
            d *= 0
        return x

    assert np.array_equal(cv.solve(WIDE, in_place).trace.x, cv.solve(WIDE, perceptron).trace.x)


def test_lambdas_objects_and_decorated_functions_are_methods_too():
    class Solver:
        def __call__(self, system):
            return self.search(system)

        def search(self, system):
            return perceptron(system)

    wrapped = functools.wraps(perceptron)(lambda *given: perceptron(*given))
    for method in (lambda system: perceptron(system), Solver(), Solver().search, wrapped):
        trace = cv.solve(WIDE, method).trace
        assert text_at(trace, 1) == ("perceptron", "while (d := system.cut(x)) is not None:")
        assert trace.stop.status == "solved" and cv.verify(trace)


def test_text_that_is_gone_or_has_been_edited_is_not_shown(tmp_path, monkeypatch):
    text = f"import numpy as np\n{inspect.getsource(perceptron)}"
    (tmp_path / "edited_method.py").write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    method = importlib.import_module("edited_method").perceptron
    assert cv.solve(WIDE, method).trace.settings.source[0].lines
    (tmp_path / "edited_method.py").write_text(text.replace("x + d", "x + 2 * d"))
    edited_run = cv.solve(WIDE, method).trace
    (tmp_path / "edited_method.py").unlink()
    for trace in (edited_run, cv.solve(WIDE, method).trace):
        assert trace.settings.source[0].lines == () and trace.table()["line"][1] == 4
        assert cv.verify(cv.Trace.load(trace.to_bytes()))


def test_a_system_is_of_no_use_after_its_run():
    kept = []
    cv.solve(WIDE, lambda system: kept.append(system))
    with pytest.raises(cv.InputError, match="has ended"):
        kept[0].cut([1, 0, 0])
