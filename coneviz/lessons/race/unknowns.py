"""Why σ must fall as the unknowns grow: the width stalls, because Step 4 no longer aims."""

from collections.abc import Sequence

from coneviz.drawing.marks import Axis, Line, Mark, Rule
from coneviz.drawing.palette import Role
from coneviz.lessons.common_shapes import figure
from coneviz.lessons.race.needles import RESCALINGS, UNKNOWNS, Aim, Climb, aim, climb
from coneviz.solvers.rescaled import default_sigma
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.chart import Chart
from coneviz.widgets.jobs import Job
from coneviz.widgets.readout import Readout
from coneviz.widgets.step import Figure

USUAL = 8
"""1/σ, where σ is not tied to n."""

MANY = UNKNOWNS[-1]
FEWER = (3, 30, 100)

_ROLES: dict[int, Role] = {3: "block0", 30: "block1", 100: "block2", MANY: "x"}


def gain(run: Climb) -> float:
    return run.widths[-1] / run.widths[0]


class Stall:
    """The cue `climbers` is "fewer" or "all" for a fixed σ, and "tuned" for the slider's."""

    def __init__(self, lesson: Lesson) -> None:
        self.inverse = controls.Slider("inverse_sigma", "1/σ", USUAL, 20, USUAL, step=2)
        self.climbers = lesson.cue("climbers", "all")
        self.climbs: dict[tuple[int, float], Climb] = {}
        self.chart = Chart(
            x=Axis("rescalings", integer=True, domain=(0, RESCALINGS)),
            y=Axis("width τ", log=True, domain=(5e-5, 0.2)),
            description="The width of a needle against the rescalings made so far.",
        )
        self.readout = Readout()
        self._lesson, self._bar = lesson, lesson.controls()
        self.fixed = Figure(self.chart, controls=self._bar, readout=self.readout)
        self.tuned = Figure(
            self.chart, controls=lesson.controls(self.inverse), readout=self.readout
        )
        lesson.watch(self._run, self.inverse, self.climbers, when=self.chart)

    @property
    def wanted(self) -> list[tuple[int, float]]:
        """The n and the 1/σ of each line."""
        if self.climbers.value == "tuned":
            return [(MANY, inverse) for inverse in sorted({USUAL, self.inverse.value})]
        return [(n, USUAL) for n in (FEWER if self.climbers.value == "fewer" else (*FEWER, MANY))]

    def climb(self, n: int, inverse: float) -> Climb:
        """The run for this n and 1/σ, made now if the chart has not had it yet."""
        if (n, inverse) not in self.climbs:
            self.climbs[n, inverse] = climb(n, 1 / inverse)
        return self.climbs[n, inverse]

    def _run(self) -> None:
        """The largest needle is run while the student thinks, before it is shown."""
        missing = [key for key in sorted({*self.wanted, (MANY, USUAL)}) if key not in self.climbs]

        def work(job: Job) -> None:
            for n, inverse in missing:
                job.post(self._take, {(n, inverse): climb(n, 1 / inverse, [job.hook])})

        self._take({})
        self._lesson.shown_bar(self._bar).start(work, lambda _: None, "Rescaling")

    def _take(self, climbs: dict[tuple[int, float], Climb]) -> None:
        self.climbs |= climbs
        is_tuned = self.climbers.value == "tuned"
        marks: list[Mark] = []
        values = {}
        for n, inverse in filter(self.climbs.__contains__, self.wanted):
            run, name = (
                self.climbs[n, inverse],
                f"σ = 1/{inverse:g}" if is_tuned else f"{n} unknowns",
            )
            role = _ROLES[n] if inverse == USUAL else "rescaled"
            label = f"{name}, solved" if run.solved else name
            marks.append(Line(run.rescalings, run.widths, dots=True, role=role, label=label))
            values[name] = f"× {figure(gain(run))}"
        self.chart.show(marks, title=f"{MANY} unknowns" if is_tuned else f"σ = 1/{USUAL}")
        self.readout.show(values, "Each number is the last width divided by the first.")


class Aiming:
    def __init__(self, lesson: Lesson) -> None:
        self.chart = Chart(
            x=Axis("unknowns n", log=True, domain=(2.6, 230)),
            y=Axis("angle between x and the needle’s line, in degrees", domain=(0, 100)),
            description="How well Aim turns x towards the needle, against the number of unknowns.",
        )
        self.bar, self.readout = lesson.controls(), Readout()
        self.figure = Figure(self.chart, controls=self.bar, readout=self.readout)
        lesson.watch(lambda: self.bar.start(_aims, self._draw, "Aiming"), when=self.chart)

    def _draw(self, aims: Sequence[tuple[Aim, Aim]]) -> None:
        lines: dict[str, tuple[Role, list[float]]] = {
            "random start": ("muted", [fixed.start for fixed, _ in aims]),
            "after Aim, σ = 1/8": ("x", [fixed.end for fixed, _ in aims]),
            "after Aim, σ tied to n": ("rescaled", [tied.end for _, tied in aims]),
        }
        marks = [
            Line(UNKNOWNS, angles, dots=True, role=role, label=name, dashed=role == "muted")
            for name, (role, angles) in lines.items()
        ]
        self.chart.show([Rule(y=90, weight=0.6, label="straight across the needle"), *marks])
        values = {name: f"{angles[-1]:.0f}°" for name, (_, angles) in lines.items()}
        self.readout.show(
            values, f"These are for {MANY} unknowns. Each is the median of five runs."
        )


def _aims(job: Job) -> list[tuple[Aim, Aim]]:
    aims: list[tuple[Aim, Aim]] = []
    for n in UNKNOWNS:
        job.progress(len(aims), len(UNKNOWNS))
        aims.append((aim(n, 1 / USUAL), aim(n, default_sigma(n))))
    return aims
