"""The first rescaling of each method, on the same cone."""

from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix
from coneviz.drawing.camera import Camera
from coneviz.drawing.shapes import ConeShape, Shape
from coneviz.examples import example, example_for
from coneviz.geometry import Survey, tangent_axes
from coneviz.lessons.common_shapes import center_of, figure
from coneviz.run import steps
from coneviz.solvers.events import Rescaling, is_oracle_call
from coneviz.store.sharing import shared
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Sketch
from coneviz.widgets.step import Figure

WIDTH = 0.02
TITLES = {"rescaled": "Rescale (the paper)", "multirank": "Multi-rank"}


class First(NamedTuple):
    """A first rescaling: its cost, the widths and F's edges before and after, stood upright."""

    calls: int
    widths: tuple[float, float]
    rays: tuple[Matrix, Matrix]

    @property
    def gain(self) -> float:
        return self.widths[1] / self.widths[0]


@shared
def first_rescaling(cone: str, method: str) -> First:
    problem, calls = example(example_for(cone, 3), WIDTH), 0
    events = steps(problem, method)
    while not isinstance(event := next(events), Rescaling):
        calls += is_oracle_call(event)
    survey = Survey(problem, [np.eye(3), event.B])
    assert survey.boundary is not None
    before, after = (
        rays @ np.vstack([tangent_axes(center_of(survey, frame)), center_of(survey, frame)]).T
        for frame, rays in enumerate(survey.boundary.rays)
    )
    return First(calls, (survey.widths[0].lower, survey.widths[1].lower), (before, after))


class OneEach:
    """The cue `both` says whether the multi-rank rescaling has been made yet."""

    def __init__(self, lesson: Lesson) -> None:
        self.cone, self.both = controls.cone(), lesson.cue("both", True)
        self.sketches = {
            method: Sketch(
                dim=3,
                description=f"F before and after one rescaling: {title}.",
                bounds=(-0.5, 0.5, -0.1, 1.15),
                camera=Camera(elevation=0.3),
            )
            for method, title in TITLES.items()
        }
        self.readout, self.bar = Readout(), lesson.controls(self.cone)
        self.figure = Figure(*self.sketches.values(), controls=self.bar, readout=self.readout)
        lesson.watch(self._run, self.cone, self.both, when=self.readout)

    def _run(self) -> None:
        cone = self.cone.value
        self.bar.start(lambda _: [first_rescaling(cone, m) for m in TITLES], self._draw, "Solving")

    def _draw(self, firsts: list[First]) -> None:
        values, up = {}, [0, 0, 1]
        for (method, title), first in zip(TITLES.items(), firsts, strict=True):
            before, after = first.rays
            shapes: list[Shape] = [
                ConeShape(before, up, role="ink", legend="before"),
            ]
            values[title] = "not made yet"
            if self.both.value or first is firsts[0]:  # Step 6 is shown from the start.
                shapes.append(ConeShape(after, up, legend="after"))
                values[title] = f"width × {figure(first.gain)}, {first.calls} calls"
            self.sketches[method].show(shapes, title=title)
        self.readout.show(values, "Each cone is turned upright, and all are to one scale.")
