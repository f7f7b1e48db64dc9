"""A run with the nested oracle, and what each of its inner runs spent."""

from collections.abc import Sequence
from typing import NamedTuple

from coneviz.basics.arrays import norm, unit
from coneviz.drawing.marks import Axis, Line, Mark, Markers, Rule
from coneviz.examples import example, example_for
from coneviz.lessons.common_shapes import figure
from coneviz.lessons.late_player import LatePlayer
from coneviz.oracles import nearest_point
from coneviz.oracles.answers import InnerRun
from coneviz.run import Hook, Result, solve
from coneviz.solvers.events import ImprovementStep, NearFeasible
from coneviz.solvers.rescaled import paper_sigma, perceptron_cap
from coneviz.store.sharing import shared
from coneviz.teach import Lesson
from coneviz.trace import Trace
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.layout import column
from coneviz.widgets.player import Player
from coneviz.widgets.readout import Readout
from coneviz.widgets.step import Figure

WIDTH = 0.02
"""Thin enough for a few rescalings. Before each, an inner run uses up its whole budget."""

PANELS = ("section", "width", "sentence", "certificate", "export")


class Call(NamedTuple):
    """A call of the nested oracle. `deepest` is the depth of the best cut there, by projection."""

    step: int
    run: InnerRun
    presumed: bool
    deepest: float

    @property
    def paper_calls(self) -> int:
        """What Search alone would spend in T̂ iterations, at the paper's σ."""
        return self.run.T_hat * self.calls_per_iteration

    @property
    def calls_per_iteration(self) -> int:
        return perceptron_cap(paper_sigma(self.run.problem.n))


@shared
def nested_run(kind: str, seed: int, hooks: Sequence[Hook] = ()) -> Result:
    return solve(example(example_for(kind, 3), WIDTH), oracle="nested", seed=seed, hooks=hooks)


def nested_calls(trace: Trace) -> list[Call]:
    """The calls that needed an inner run, in a problem of one block."""
    calls = []
    for step in range(len(trace)):
        for run in trace.evidence(step):
            if isinstance(run, InnerRun):
                event = trace[step]
                x = unit(event.at if isinstance(event, ImprovementStep) else trace.x[step])
                (block,) = trace.problem_at(int(trace.frame[step])).blocks
                deepest = norm(nearest_point(block, x).y - x)
                calls.append(Call(step, run, isinstance(event, NearFeasible), deepest))
    return calls


def _first_call(result: Result) -> int:
    """The step of the first inner run."""
    trace = result.trace
    return next((step for step in range(len(trace)) if trace.inner_runs(step)), 0)


class Nesting:
    picture = OldLayout()

    def __init__(self, page: Lesson) -> None:
        self._page = page
        curved = {name: label for name, label in controls.CONES.items() if name != "orthant"}
        self.cone = controls.Choice("nested_cone", "Cone", curved, "second_order")
        self.cone.as_menu, self.seed = True, controls.seed()
        self.bar = bar = page.controls(
            controls.Button(
                "presumed", "Next presumed answer", lambda: self.go_to_next(presumed=True)
            ),
            controls.Button("found", "Next cut found", lambda: self.go_to_next(presumed=False)),
            self.cone,
            self.seed,
        )
        self.calls: list[Call] = []
        self.late = LatePlayer(page, "nested", bar, 660, _first_call, panels=PANELS)
        self.chart = Chart(
            x=Axis("inner runs, in order", integer=True),
            y=Axis("oracle calls", log=True, domain=(1, 1e10)),
            title="What each inner run spent (click one)",
            description="The calls that each inner run made, beside its budget and the paper's.",
            height=300,
            legend="box",
        )
        self.readout = Readout()
        self.chart.on_click(lambda number, _: self.go_to(round(number) - 1))
        self.inner: Player | None = None
        self._inner_place = column()
        page.reserve("nested", bar)  # Its step chooses the inner run, in all three figures.
        page.reserve("inner-run", self._inner_place)
        self._shows_inner = page.cue("inner_run", False)
        page.watch(self._describe, self._shows_inner, now=False)
        page.watch(self.run, self.cone, self.seed, when=bar)
        self.inside = Figure(self._inner_place, controls=bar)
        self.spent = Figure(self.chart, controls=bar, readout=self.readout)
        self.outside = Figure(self.late.place, controls=bar)

    def run(self) -> None:
        kind, seed = self.cone.value, self.seed.value
        self.late.play(lambda job: nested_run(kind, seed, [job.hook]), self._draw)

    def go_to(self, index: int) -> None:
        """Show the step of this inner run in the player."""
        if self.calls and self.late.player is not None:
            self.late.player.step = self.calls[min(max(index, 0), len(self.calls) - 1)].step

    def go_to_next(self, presumed: bool) -> None:
        """Go to the next inner run that ended in this way, or round to the first."""
        alike = [call for call in self.calls if call.presumed == presumed]
        if alike and (player := self.late.player) is not None:
            player.step = next((call for call in alike if call.step > player.step), alike[0]).step

    def _draw(self, result: Result) -> None:
        self.calls, self.sigma = nested_calls(result.trace), result.trace.settings.sigma
        numbers = range(1, len(self.calls) + 1)
        marks: list[Mark] = []
        if self.calls:
            paper = self.calls[0].paper_calls
            allowed = [call.run.allowed for call in self.calls]
            marks += [
                Rule(y=paper, role="bad", dashed=True, label="the paper’s budget"),
                Line(numbers, allowed, role="bound", dashed=True, label="our budget"),
            ]
        for presumed in (False, True):
            alike = [k for k in numbers if self.calls[k - 1].presumed == presumed]
            spent = [self.calls[k - 1].run.spent for k in alike]
            marks.append(
                Markers(alike, spent, "triangle", role="warn", label="cut off, and presumed")
                if presumed
                else Markers(alike, spent, role="cut", label="cut found")
            )
        domain = (0.5, len(self.calls) + 0.5)
        self.chart.show(marks, x=Axis(self.chart.plot.x.label, domain=domain, integer=True))
        assert self.late.player is not None
        self.late.player.observe(self._describe, "step")
        self._describe()

    def _open_inner(self, number: int) -> None:
        assert self.late.player is not None
        call = self.calls[number - 1]
        (trace,) = self.late.player.trace.inner_runs(call.step)
        if self.inner is None:
            self.inner = Player(trace, simple=True)
            self._inner_place.children = [self.inner]
            self._page.track("inner-run", self.inner)
        elif self.inner.trace is not trace:
            self.inner.show(trace)
        outcome = "is cut off" if call.presumed else "finds a cut"
        self.inner.title = f"Inner run {number} of {len(self.calls)}, which {outcome}"

    def _describe(self, _change: object = None) -> None:
        """Tell of the latest inner run at or before the player's step."""
        player = self.late.player
        past = [call for call in self.calls if player is not None and call.step <= player.step]
        self.chart.cursor = len(past) or None
        if self._shows_inner.value and self.calls:
            self._open_inner(max(len(past), 1))
        if not past:
            self.readout.show({}, "No inner run has been made up to this step.")
            return
        call = past[-1]
        values = {
            "inner run": f"{len(past)} of {len(self.calls)}",
            "at outer step": f"{call.step:,}",
            "calls spent, of our budget": f"{call.run.spent:,} of {call.run.allowed:,}",
            "the paper’s budget": f"{call.run.T_hat:,} iterations × {call.calls_per_iteration:,} "
            f"= {call.paper_calls:,} calls",
        }
        if not call.presumed:
            self.readout.show(values, "It solved (12), and its w proves Condition II.", "good")
            return
        is_right = call.deepest <= self.sigma
        self.readout.show(
            values,
            "It was cut off, so Condition I is only presumed. A projection, which the run never "
            f"sees, puts the deepest cut at {figure(call.deepest)}: "
            + ("below σ, so the guess was right." if is_right else "above σ, so it was wrong."),
            "plain" if is_right else "bad",
        )
