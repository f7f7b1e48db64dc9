"""The race itself, run in the background and drawn one width at a time."""

from collections import Counter

from coneviz.drawing.marks import Axis
from coneviz.drawing.numerals import power_of_ten
from coneviz.lessons.common_shapes import figure
from coneviz.lessons.race.charts import (
    MOST_CALLS_SHOWN,
    RUNNERS,
    THINNER,
    call_marks,
    iteration_marks,
    median_heat,
    runs_of,
)
from coneviz.lessons.race.seeded_runs import DELTA, WIDTHS, Heat, Rules, heats, rescaled_bound
from coneviz.solvers.rescaled import iteration_bound
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.jobs import Job
from coneviz.widgets.readout import Readout


class Track:
    """The cue `runners` is how many of `RUNNERS` are shown, and `thinnest` how far they go."""

    picture = OldLayout()

    def __init__(self, lesson: Lesson) -> None:
        usual = Rules()
        budgets = {budget: f"{budget:,}" for budget in (1_000, 10_000, 500_000)}
        self.cone, self.dimension = controls.cone(usual.cone), controls.dimension(usual.n)
        self.sigma = controls.sigma()
        self.budget = controls.Choice("budget", "Budget", budgets, usual.budget)
        self.seeds = controls.Choice("seeds", "Seeds", {1: "1", 5: "5", 25: "25"}, usual.seeds)
        self.cone.as_menu = self.sigma.as_menu = self.budget.as_menu = self.seeds.as_menu = True
        settings = (self.cone, self.dimension, self.sigma, self.budget, self.seeds)
        race = controls.Button("race", "Race", self.run, primary=True)
        self.bar = lesson.controls(*settings, race)
        self.short_bar = lesson.controls(self.cone, self.dimension)
        self._lesson = lesson
        self.runners, self.bounds = lesson.cue("runners", 3), lesson.cue("bounds", True)
        self.thinnest = lesson.cue("thinnest", WIDTHS[-1])
        self.calls = Chart(
            x=THINNER, description="Each method's oracle calls against the width.", height=630
        )
        self.iterations = Chart(
            x=THINNER,
            y=Axis("iterations (random starts of Aim)", log=True, domain=(1, 1e5)),
            title="Iterations of the re-scaled perceptron",
            description="The iterations of the re-scaled method, and the bound of Theorem 5.1.",
            height=470,
        )
        self.readout, self.tries = Readout(), Readout()
        self.heats: list[Heat] = []
        self._raced = usual
        """The rules of `heats`. Another step may have changed the controls since."""
        lesson.watch(self._draw, self.runners, self.bounds, self.thinnest)
        lesson.watch(self.run, *settings, when=(self.readout, self.tries))

    @property
    def rules(self) -> Rules:
        return Rules(
            self.cone.value,
            self.dimension.value,
            self.sigma.value,
            self.budget.value,
            self.seeds.value,
        )

    def median(self, method: str, width: float) -> Heat:
        """The run that the chart shows at the present settings, whether or not it is drawn yet."""
        found = median_heat(list(heats(self.rules, width, only=method)), method, width)
        assert found is not None
        return found

    def run(self) -> None:
        rules = self._raced = self.rules
        total = len(WIDTHS) * (rules.seeds + len(RUNNERS) - 1)

        def race(job: Job) -> list[Heat]:
            found: list[Heat] = []
            job.progress(0, total)
            for width in WIDTHS:
                for heat in heats(rules, width, [job.hook]):
                    found.append(heat)
                    job.progress(len(found), total)
                job.post(self._take, list(found))
            return found

        self._take([])
        self._lesson.shown_bar(self.bar).start(race, self._take, "Racing")

    def _take(self, found: list[Heat]) -> None:
        self.heats = found
        self._draw()

    def _draw(self) -> None:
        rules, methods, bounds = self._raced, RUNNERS[: self.runners.value], self.bounds.value
        shown = [h for h in self.heats if h.method in methods and h.width >= self.thinnest.value]
        top = MOST_CALLS_SHOWN if bounds else 3 * rules.budget
        self.calls.show(
            call_marks(rules, shown, bounds),
            y=Axis("oracle calls", log=True, domain=(1, top)),
            title=f"{rules.n} unknowns" + ": runs (solid) and bounds (dashed)" * bounds,
        )
        self.iterations.show(iteration_marks(rules, shown, bounds))
        if not shown:
            for readout in (self.readout, self.tries):
                readout.show({}, "No run has finished yet.")
            return
        width = shown[-1].width
        values = {"at the width": power_of_ten(-1 - WIDTHS.index(width))}
        own = runs_of(shown, "rescaled", width)
        papers = own[len(own) // 2]
        self._count_iterations(papers, dict(values))
        sentences = [_winner(shown), *[_spread(own)] * (not bounds and len(own) > 1)]
        for method in methods:
            heat = median_heat(shown, method, width)
            assert heat is not None
            label = controls.METHODS[method].lower()
            values[label] = heat.spent
        if bounds and papers.solved:
            factor = figure(float(f"{rescaled_bound(rules, width) / papers.calls:.2g}"))
            sentences.append(f"The re-scaled bound is {factor} times what was spent.")
        self.readout.show(values, " ".join([*sentences, *[_standing(rules)] * bounds]))

    def _count_iterations(self, middle: Heat, values: dict[str, str]) -> None:
        values["iterations made"] = f"{middle.starts:,}" + ", then cut off" * (not middle.solved)
        if self.bounds.value:
            values["T"] = f"{iteration_bound(self._raced.n, middle.width, DELTA):,}"
        self.tries.show(values, _standing(self._raced))


def _spread(runs: list[Heat]) -> str:
    return f"The {len(runs)} re-scaled runs took from {runs[0].calls:,} to {runs[-1].spent}."


def _winner(found: list[Heat]) -> str:
    """Which method's median run was the shortest most often. A tie goes to nobody."""
    widths, wins = {heat.width for heat in found}, Counter[str]()
    for width in widths:
        medians = filter(None, (median_heat(found, method, width) for method in RUNNERS))
        ranked = sorted((heat.calls, heat.method) for heat in medians if heat.solved)
        if ranked and (len(ranked) == 1 or ranked[0][0] < ranked[1][0]):
            wins[ranked[0][1]] += 1
    if not wins:
        return "No method is ahead."
    ((method, count),) = wins.most_common(1)
    return f"The {controls.METHODS[method].lower()} method wins at {count} of {len(widths)} widths."


def _standing(rules: Rules) -> str:
    if rules.sigma == "paper":
        return "At this σ, Theorem 5.1 is a guarantee, with probability 0.99."
    return f"Theorem 5.1 assumes σ = 1/{32 * rules.n}, so here it is no guarantee."
