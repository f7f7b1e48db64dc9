"""The checks of the perceptron and of von Neumann's method, and the referee of Search."""

import math
from collections.abc import Callable
from itertools import count

from coneviz.basics.arrays import Vector, norm, unit
from coneviz.examples import example
from coneviz.lessons.labs.cases import thin_cone
from coneviz.lessons.labs.exercise import Shown, player
from coneviz.lessons.labs.faults import Fault, named_mistake, returned_array, same_direction
from coneviz.lessons.labs.student_code import StudentCode
from coneviz.lessons.labs.watched_run import Call, Following, watched_run
from coneviz.problem import Problem
from coneviz.run import Result

Update = Callable[[Vector, Vector], tuple[Vector, str, dict[str, Vector]]]
"""From x and d: the next x, that in words, and what the usual mistakes would give instead."""


def perceptron_update(x: Vector, d: Vector) -> tuple[Vector, str, dict[str, Vector]]:
    usual = {
        "The sign is wrong: you subtract the cut. It points towards F, so add it.": x - d,
        "You replace x by the cut, and so forget all the earlier cuts. Add d to x.": d,
        "You scale x to length 1. The perceptron must let x grow, so that each new cut turns it "
        "less than the one before.": unit(x) + d if x.any() else d,
    }
    return x + d, "x + d", usual


def von_neumann_update(x: Vector, d: Vector) -> tuple[Vector, str, dict[str, Vector]]:
    if not x.any():
        return d, "the first cut", {}
    theta = float(x @ (x - d)) / norm(x - d) ** 2
    usual = {
        "The sign is wrong: x moves away from d. Look at the order in each difference.": (
            x - theta * (d - x)
        ),
        "The weights are the wrong way round: d has the weight θ, and x has 1 − θ.": (
            theta * x + (1 - theta) * d
        ),
        "The denominator of θ is the squared length of x − d, and you have the length itself.": (
            x + theta * norm(x - d) * (d - x)
        ),
        "That is x + d, the perceptron's step, or the midpoint. Use the weight θ.": x + d,
        "You add θd, but keep all of x. In a convex combination x has the weight 1 − θ.": (
            x + theta * d
        ),
    }
    return x + theta * (d - x), "the point between x and d that is nearest to 0", usual


def follow_updates(
    call: Call, update: Update, cap: float = math.inf
) -> Following[tuple[Call, Vector | None]]:
    """From the origin on. Gives the call that comes afterwards, and the point inside if one is met.

    Only the direction of the student's x must be right.
    """
    call.expect("cut", "To begin the search")
    if call.given.any():
        raise Fault("The search must start at the origin.", {"your first x": call.given})
    x = call.given
    for calls in count(1):
        if (d := call.answer) is None:
            break
        asked, (wanted, in_words, _) = call.given, update(x, d)
        facts = {"previous x": asked, "its cut d": d}
        call = yield
        if calls >= cap and call.kind != "cut":
            return call, None
        if call.kind == "return":
            raise Fault(
                "Your function returns although the oracle has just given a cut, so x is not "
                "inside F yet. Is the `return` inside the loop, or its test the wrong way round?",
                facts,
            )
        call.expect("cut", "After a plain cut")
        if not same_direction(call.given, wanted):
            usual = update(asked, d)[2]
            message = named_mistake(call.given, usual, f"Your new x is not {in_words}.")
            raise Fault(message, {**facts, "your new x": call.given, "wanted": wanted})
        if calls > cap + 1:
            raise Fault(f"Search must give up after {cap} updates, but yours goes on.")
        x = unit(call.given) * norm(wanted)
    return (yield), call.given


def _referee(problem: Problem, update: Update) -> Following[None]:
    call, x = yield from follow_updates((yield), update)
    call.expect("return", "Once the oracle has answered `None`")
    if not problem.contains(returned := returned_array(call.given, (problem.n,), "x")):
        raise Fault(
            "What you return is not inside F. Return the x at which the oracle answered `None`.",
            {"you return": returned, "wanted": x},
        )


def run_method(code: StudentCode, update: Update, problem: Problem) -> Result:
    return watched_run(code, problem, _referee(problem, update))


def check_method(update: Update, code: StudentCode) -> None:
    for seed, (n, opening) in enumerate([(2, 0.15), (3, 0.1), (5, 0.1), (3, 0.05)]):
        run_method(code, update, thin_cone(n, opening, seed))


def show_method(update: Update, code: StudentCode) -> Shown:
    run = run_method(code, update, example("wedge", 0.1))
    sentence = f"Below, your code solves a wedge of width 0.1 in {run.steps} oracle calls."
    return Shown(sentence, [player(run)])
