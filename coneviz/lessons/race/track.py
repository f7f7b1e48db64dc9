"""The race itself, run in the background and drawn one width at a time."""

from coneviz.drawing.marks import Axis
from coneviz.lessons.race.charts import MOST_CALLS_SHOWN, call_marks, iteration_marks, median_heat
from coneviz.lessons.race.heats import WIDTHS, Heat, Rules, heats, rescaled_bound
from coneviz.lessons.scenery import figure
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.jobs import Job
from coneviz.widgets.layout import column, row
from coneviz.widgets.page import Page
from coneviz.widgets.readout import Readout

_THINNER = Axis("width τ (thinner to the right)", log=True, domain=(1.5e-1, 1e-8 / 1.5))


class Track:
    def __init__(self, page: Page) -> None:
        usual = Rules()
        budgets = {budget: f"{budget:,}" for budget in (1_000, 10_000, 500_000)}
        self.cone, self.dimension = controls.cone(usual.cone), controls.dimension(usual.n)
        self.sigma = controls.sigma()
        self.budget = controls.Choice("budget", "Budget", budgets, usual.budget)
        self.seeds = controls.Choice("seeds", "Seeds", {1: "1", 5: "5", 25: "25"}, usual.seeds)
        self.budget.as_menu = self.seeds.as_menu = True
        settings = (self.cone, self.dimension, self.sigma, self.budget, self.seeds)
        self.bar = page.controls(*settings, controls.Button("race", "Race", self.run, primary=True))
        self.calls = Chart(
            x=_THINNER,
            y=Axis("oracle calls", log=True, domain=(1, MOST_CALLS_SHOWN)),
            title="What each method spends (solid), and its bound (dashed)",
            description="The oracle calls of three methods against the width, with their bounds.",
            height=630,
        )
        self.iterations = Chart(
            x=Axis("width τ", log=True, domain=_THINNER.domain),
            y=Axis("visits to Step 4(a)", log=True, domain=(1, 1e5)),
            title="Iterations, beside the theorem's T",
            description="The iterations of the re-scaled method, and the bound of Theorem 5.1.",
            height=470,
        )
        self.readout = Readout()
        self._draw([])
        page.watch(self.run, *settings, now=False)
        page.on_open(lambda: None if self.heats or self.bar.working else self.run())
        side = column(self.iterations, self.readout)
        self.picture = column(self.bar, row(self.calls, side, shares=(3, 2)))

    @property
    def rules(self) -> Rules:
        return Rules(
            self.cone.value,
            self.dimension.value,
            self.sigma.value,
            self.budget.value,
            self.seeds.value,
        )

    def run(self) -> None:
        rules = self.rules
        total = len(WIDTHS) * (rules.seeds + 2)

        def race(job: Job) -> list[Heat]:
            found: list[Heat] = []
            job.progress(0, total)
            for width in WIDTHS:
                for heat in heats(rules, width, [job.hook]):
                    found.append(heat)
                    job.progress(len(found), total)
                job.post(self._draw, list(found))
            return found

        self._draw([])
        self.bar.start(race, self._draw, "Racing")

    def _draw(self, found: list[Heat]) -> None:
        self.heats, rules = found, self.rules
        self.calls.show(call_marks(rules, found))
        self.iterations.show(iteration_marks(rules, found))
        if not found:
            self.readout.show({}, "No run has finished yet.")
            return
        width = found[-1].width
        values = {"at the width": figure(width).removeprefix("1.00×").rstrip("0")}
        sentences = []
        for method in ("classical", "rescaled", "ellipsoid"):
            heat = median_heat(found, method, width)
            assert heat is not None
            label = controls.METHODS[method].lower()
            values[label] = f"{heat.calls:,}" if heat.solved else f"> {heat.calls:,}"
            if method == "rescaled" and heat.solved:
                round_figure = float(f"{rescaled_bound(rules, width) / heat.calls:.2g}")
                sentences.append(
                    f"The re-scaled bound is {figure(round_figure)} times what was spent."
                )
        self.readout.show(values, " ".join([_winner(found), *sentences, _standing(rules)]))


def _winner(found: list[Heat]) -> str:
    """At how many widths the ellipsoid method beat every other run."""
    widths = {heat.width for heat in found}
    fastest = [
        min((heat for heat in found if heat.width == width), key=lambda heat: heat.calls)
        for width in widths
    ]
    wins = sum(heat.method == "ellipsoid" and heat.solved for heat in fastest)
    return f"The ellipsoid method wins at {wins} of {len(widths)} widths."


def _standing(rules: Rules) -> str:
    if rules.sigma == "paper":
        return "At this σ, Theorem 5.1 is a guarantee, with probability 0.99."
    return f"Theorem 5.1 assumes σ = 1/{32 * rules.n}, so here it is no guarantee."
