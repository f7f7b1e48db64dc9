"""The checks of Aim, of Rescale, and of Table 1 as a whole."""

import math
from functools import reduce
from itertools import count
from typing import Any

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, norm, unit
from coneviz.examples import example
from coneviz.examples.constructions import wedge
from coneviz.lessons.labs.cases import thin_cone, whole_points
from coneviz.lessons.labs.exercise import Shown, player
from coneviz.lessons.labs.faults import Fault, named_mistake, returned_array, same_direction
from coneviz.lessons.labs.first_order import follow_updates, perceptron_update
from coneviz.lessons.labs.student_code import StudentCode
from coneviz.lessons.labs.watched_run import Call, Following, watched_run
from coneviz.problem import Problem
from coneviz.run import Result
from coneviz.solvers.rescaled import improvement_cap, perceptron_cap

SIGMA = 1 / 8

_SHRUNK = 1e-3
"""An attempt may be given up once x is this short, whatever bound the student tests for."""


def _follow_attempt(
    call: Call, sigma: float, cap: int, may_restart: bool
) -> Following[tuple[Call, Vector | None]]:
    """Aim from one start. Gives the call that comes afterwards, and x if that is near-feasible.

    The cap may be off by one either way, as the last x may or may not be tested.
    """
    x = unit(call.given)
    for calls in count(1):
        if not math.isclose(call.t, sigma):
            raise Fault("The deep oracle's threshold must be σ.", {"σ": sigma, "you give": call.t})
        if (d := call.answer) is None:
            break
        wanted, asked = x - (d @ x) * d, call.given
        call = yield
        if call.kind != "deep_cut" or not same_direction(call.given, wanted):
            if calls >= cap or norm(wanted) < _SHRUNK:
                return call, None
            fault = _wrong_projection(asked, d, call, may_restart)
            raise fault.given({"updates": f"{calls} of at most {cap}"})
        if calls > cap + 1:
            raise Fault(
                "This attempt has passed its cap, and should have been given up.",
                {"updates": calls, "the cap": cap},
            )
        x = unit(call.given) * norm(wanted)
    return (yield), call.given


def _wrong_projection(x: Vector, d: Vector, call: Call, may_restart: bool) -> Fault:
    facts, along = {"previous x": x, "its cut d": d, "⟨d, x⟩": float(d @ x)}, (d @ x) * d
    if call.kind != "deep_cut":
        return Fault(
            "Aim ends although the oracle has just given a deep cut, and the cap is not reached. "
            "Is a `return` in the wrong place, or the cap too small?",
            facts,
        )
    usual = {
        "The sign is wrong. ⟨d, x⟩ is negative, so subtracting ⟨d, x⟩d moves x along d.": x + along,
        "That is x + d, the step of Search. Aim moves x only as far as the hyperplane.": x + d,
        "`d * x` multiplies entry by entry. The inner product is `d @ x`.": x - d * x * d,
    }
    otherwise = "Your new x is not the projection of x onto the hyperplane of the cut."
    if may_restart:
        otherwise += " If it is a new start, it comes too early: your cap is too small."
    facts |= {"your new x": call.given, "wanted": x - along}
    return Fault(named_mistake(call.given, usual, otherwise), facts)


def _follow_aim(call: Call, sigma: float, starts: list[Vector]) -> Following[tuple[Call, Vector]]:
    """Aim with its restarts. Each start is added to `starts`."""
    when = "To begin Aim"
    while True:
        call.expect("deep_cut", when)
        if starts and same_direction(call.given, starts[-1]):
            raise Fault(
                "Aim starts from the same x as last time. Draw a new random x for each attempt, "
                "inside the loop, or a start that fails once will fail for ever.",
                {"the start": call.given},
            )
        starts.append(call.given)
        cap = improvement_cap(sigma, len(call.given), half_deep=False)
        call, x = yield from _follow_attempt(call, sigma, cap, may_restart=True)
        if x is not None:
            return call, x
        when = "An attempt has failed, so Aim must restart. With a new random x"


def _require_near_feasible(call: Call, x: Vector) -> None:
    call.expect("return", "Once the deep oracle has answered `None`")
    if not same_direction(returned := returned_array(call.given, x.shape, "x"), x):
        raise Fault(
            "Return the x at which the deep oracle answered `None`.",
            {"you return": returned, "wanted": x},
        )


def _run_attempt(
    code: StudentCode, problem: Problem, start: Vector, sigma: float, cap: int
) -> Result:
    def referee() -> Following[None]:
        call = yield
        call.expect("deep_cut", "To begin Aim")
        if not same_direction(call.given, start):
            raise Fault("Start from the given x.", {"given": start, "your first x": call.given})
        call, x = yield from _follow_attempt(call, sigma, cap, may_restart=False)
        if x is not None:
            _require_near_feasible(call, x)
        elif call.kind != "return" or call.given is not None:
            raise Fault(
                "This attempt has failed: its last x still had a deep cut. Return `None` then.",
                {"the cap": cap, "you go on with": call.given},
            )

    return watched_run(
        code, problem, referee(), lambda system: code.code(system, start.copy(), sigma, cap)
    )


def check_attempt(code: StudentCode) -> None:
    """Attempts fail mostly where F is wider than σ, as then its opposite is not near-feasible."""
    random = np.random.default_rng(0)
    for n, opening, sigma, cap in [(3, 0.02, 0.1, 100), (3, 0.3, 0.2, 6), (5, 0.05, 0.15, 30)]:
        problem = thin_cone(n, opening, seed=n)
        for start in whole_points(n, 4, random):
            for side in (1, -1):
                _run_attempt(code, problem, side * unit(start), sigma, cap)


def _one_phase(sentence: str, run: Result, step: int) -> Shown:
    shown = player(run, step)
    shown.panels = [panel for panel in shown.panels if panel != "certificate"]
    note = "This is only one phase of the algorithm, so the player marks the run as stopped."
    return Shown(f"{sentence} {note}", [shown])


def show_attempt(code: StudentCode) -> Shown:
    run = _run_attempt(code, example("needle", 0.05), unit(np.array([-3.0, 1.0, 2.0])), SIGMA, 70)
    return _one_phase(f"Below, your code reaches a near-feasible x in {run.steps} calls.", run, -2)


def _run_aim(
    code: StudentCode, problem: Problem, sigma: float, seed: int
) -> tuple[Result, list[Vector]]:
    starts: list[Vector] = []

    def referee() -> Following[None]:
        _require_near_feasible(*(yield from _follow_aim((yield), sigma, starts)))

    run = watched_run(code, problem, referee(), lambda system: code.code(system, sigma), seed=seed)
    return run, starts


def check_aim(code: StudentCode) -> None:
    entries: list[float] = []
    for n, opening, sigma in [(3, 0.3, 0.25), (2, 0.25, 0.2), (6, 0.01, 0.15)]:
        problem = thin_cone(n, opening, seed=n)
        for seed in range(12):
            entries += [start[0] for start in _run_aim(code, problem, sigma, seed)[1]]
    if not min(entries) < 0 < max(entries):
        raise Fault(
            "Your starts do not point in all directions: their first entries all have one sign. "
            "Draw them with `system.random.standard_normal(system.n)`."
        )


def show_aim(code: StudentCode) -> Shown:
    """Of a few seeds, the first that needs a restart."""
    for seed in range(20):
        run, starts = _run_aim(code, example("needle", 0.2), SIGMA, seed)
        if len(starts) > 1:
            break
    sentence = (
        f"Below, your code succeeds at attempt {len(starts)}. The cone is a wide one, on which an "
        "unlucky start runs into the cap."
    )
    return _one_phase(sentence, run, -2)


def _require_stretch(call: Call, x: Vector, s: float) -> None:
    identity, line = np.eye(len(x)), np.outer(x, x) / (x @ x)
    wanted = identity + s * line
    if same_direction(call.given, wanted):
        return
    usual: dict[str, Any] = {
        "x is not normalised. In I + s·x̄x̄ᵀ the vector x̄ has length 1, so divide xxᵀ by ⟨x, x⟩.": (
            identity + s * np.outer(x, x)
        ),
        "x is not normalised in full: xxᵀ has x twice, so divide it by the squared length.": (
            identity + s * line * norm(x)
        ),
        "The sign is wrong: M must stretch along x, so add the second term.": identity - s * line,
        "You give the inverse of M. That would make F thinner.": np.linalg.inv(wanted),
        "Your M does not use the stretch s that your function is given.": identity + line,
        "For a vector, `x @ x.T` is the number ⟨x, x⟩. The matrix xxᵀ is `np.outer(x, x)`.": (
            identity + s
        ),
    }
    message = named_mistake(call.given, usual, "`system.rescale` must get M = I + s·x̄x̄ᵀ.")
    raise Fault(message, {"x": x, "s": s, "your M": call.given, "wanted": wanted})


def _follow_rescale(B: Matrix, x: Vector, s: float) -> Following[None]:
    call = yield
    call.expect("rescale", "To replace A by AM")
    _require_stretch(call, x, s)
    M, call = call.given, (yield)
    call.expect("return", "After one rescaling")
    if not same_direction(returned := returned_array(call.given, B.shape, "the new B"), B @ M):
        usual = {
            "B is forgotten: you return it unchanged. Each M must be multiplied into it.": B,
            "B is forgotten: you return M alone, and so lose the earlier rescalings.": M,
            "M is on the wrong side of B. A becomes AM, so B becomes BM and not MB.": M @ B,
            "`B * M` multiplies entry by entry. The product of matrices is `B @ M`.": B * M,
        }
        message = named_mistake(returned, usual, "The new B must be the product BM.")
        raise Fault(message, {"B": B, "M": M, "you return": returned, "wanted": B @ M})


def _run_rescale(code: StudentCode, x: Vector, s: float) -> None:
    """This B is as good as any, as long as BM and MB differ."""
    B, problem = np.triu(np.ones((len(x), len(x)))), thin_cone(len(x), 0.1, seed=0)
    referee = _follow_rescale(B, x, s)
    watched_run(code, problem, referee, lambda system: code.code(system, B.copy(), x.copy(), s))


def check_rescale(code: StudentCode) -> None:
    """The first s is not 1, since I − x̄x̄ᵀ is singular, and would be refused before we see it."""
    random = np.random.default_rng(1)
    for n, s in [(2, 3.0), (3, 0.5), (4, 1.0)]:
        _run_rescale(code, whole_points(n, 1, random)[0], s)


def show_rescale(code: StudentCode) -> Shown:
    def four_times(system: object) -> None:
        B = np.eye(2)
        for _ in range(4):
            B = np.array(code.code(system, B, np.array([0.0, 1.0]), 1.0), dtype=np.float64)

    def until_return() -> Following[None]:
        while (yield).kind != "return":
            pass

    run = watched_run(code, wedge(0.04), until_return(), four_times)
    sentence = "Below, your code rescales a wedge four times along its centre. Press Play."
    return _one_phase(sentence, run, 0)


def _follow_table(problem: Problem, sigma: float, s: float) -> Following[None]:
    """Step 5 may be left out: that only costs time."""
    call = yield
    factors: list[Matrix] = []
    starts: list[Vector] = []
    while True:
        call, x = yield from follow_updates(call, perceptron_update, perceptron_cap(sigma))
        if x is not None:
            break
        call, x = yield from _follow_aim(call, sigma, starts)
        if call.kind == "cut" and same_direction(call.given, x):
            is_inside, call = call.answer is None, (yield)
            if is_inside:
                break
        call.expect("rescale", "After Aim, while x is not inside F")
        _require_stretch(call, x, s)
        factors.append(call.given / np.abs(call.given).max() * (1 + s))
        call = yield
    call.expect("return", "Once the plain oracle has answered `None`")
    _require_solution(problem, returned_array(call.given, x.shape, "Bx"), x, factors)


def _require_solution(problem: Problem, returned: Vector, x: Vector, factors: list[Matrix]) -> None:
    if problem.contains(returned):
        return
    identity = np.eye(problem.n)
    B = reduce(np.matmul, factors, identity)
    usual = {
        "B is forgotten. Your x solves the rescaled problem, and only Bx solves the original one. "
        "Do you keep the B that `rescale` returns, and return `B @ x` in both places?": x,
        "B is on the wrong side. `x @ B` is Bᵀx, and the solution is `B @ x`.": x @ B,
        "Your B holds only the last M. Set B = I once, before the loop.": (
            [identity, *factors][-1] @ x
        ),
    }
    message = named_mistake(returned, usual, "What you return does not solve the original problem.")
    raise Fault(message, {"the last x": x, "you return": returned, "wanted, Bx": B @ x})


def run_table(code: StudentCode, problem: Problem, sigma: float, s: float, seed: int) -> Result:
    referee = _follow_table(problem, sigma, s)
    return watched_run(
        code, problem, referee, lambda system: code.code(system, sigma, s), seed=seed
    )


def check_table(code: StudentCode) -> None:
    """Nearly all runs end at Step 3. Of the many short ones on the wedge, some end at Step 5."""
    for seed, (n, sigma, s) in enumerate([(3, 1 / 4, 1.0), (3, 1 / 8, 2.0), (4, 1 / 8, 3.0)]):
        run_table(code, thin_cone(n, 1e-3, seed), sigma, s, seed)
    for seed in range(60):
        run_table(code, wedge(0.04), 0.6, 1.0, seed)


def show_table(code: StudentCode) -> Shown:
    run = run_table(code, example("needle", 1e-4), SIGMA, 1.0, seed=0)
    sentence = (
        f"Below, your code solves a needle of width 0.0001 in {run.steps:,} oracle calls and "
        f"{run.rescalings} rescalings. The player lists Bx, times a positive factor, as the answer."
    )
    return Shown(sentence, [player(run)])
