"""Drag x, and see the plain cut, the deepest cut and the map of all directions."""

from dataclasses import replace

import numpy as np
from ipywidgets import jslink

from coneviz.basics.arrays import Vector, unit, unit_rows
from coneviz.comparison.depths import Cuts, Probe
from coneviz.comparison.descriptions import redescribed, wide_cone
from coneviz.drawing.camera import Camera
from coneviz.drawing.shapes import direction_grid
from coneviz.lessons.deep_against_plain import pictures
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.readout import Readout, Tone
from coneviz.widgets.sketch import Drag, Handle, Sketch
from coneviz.widgets.step import Figure

FIRST_X = {2: np.array([0.999, 0.04]), 3: np.array([1.0, 0.0, 0.0])}
CAMERA = Camera(azimuth=-0.6, elevation=0.3)
HEIGHT = 440
PICTURES = {
    "The plain cut": "The cone F, the point x and the plain oracle's cut.",
    "The deepest cut": "The cone F, the point x, the nearest point of F and the deepest cut.",
    "All directions": "Each direction, as inside, near-feasible, deeply cut or fooled.",
}


class SideBySide:
    """Three pictures that share one x and one camera."""

    picture = OldLayout()

    def __init__(self, page: Lesson) -> None:
        self.cone = controls.cone("second_order", product=True)
        self.dimension = controls.dimension(2)
        self.distortion = controls.Slider("distortion", "Distortion r", 0, 6, 4, step=0.1)
        self.threshold = controls.Slider("threshold", "Threshold t", 0.025, 0.8, 1 / 8, step=0.025)
        undragged: list[float] = []
        self.dragged = page.remember("x", undragged, controls.numbers([None]))
        self.bar = bar = page.controls(self.cone, self.dimension, self.distortion, self.threshold)
        self.plain, self.deep, self.map = sketches = [
            Sketch(height=HEIGHT, camera=CAMERA, title=title, description=description)
            for title, description in PICTURES.items()
        ]
        for sketch in sketches:
            sketch.on_drag(self._move)
        self._links = [jslink((self.plain, "camera"), (other, "camera")) for other in sketches[1:]]
        self.readout, self.description = Readout(), Readout()
        self.brief = page.cue("brief", False)
        self.fooling = Figure(self.plain, self.map, controls=bar, readout=self.description)
        few = page.controls(self.threshold, self.dimension, self.cone)
        self.conditions = Figure(self.deep, self.map, controls=few, readout=self.readout)
        described = self.cone, self.dimension, self.distortion
        page.watch(self._describe, *described)
        page.watch(self._draw_map, *described, self.threshold)
        page.watch(
            lambda: self._draw_cuts(self.x), *described, self.threshold, self.dragged, self.brief
        )
        page.reserve("cuts", self.map)
        page.track("cuts", self.plain)

    @property
    def x(self) -> Vector:
        """The dragged direction, or the first one if none has been dragged in this dimension."""
        dragged = np.array(self.dragged.value, dtype=np.float64)
        if len(dragged) != self.dimension.value or not dragged.any():
            return unit(FIRST_X[self.dimension.value])
        return unit_rows(dragged[None]).ravel()

    def _move(self, drag: Drag) -> None:
        """Only the place where x is let go needs to reach the page's link."""
        if drag.done:
            self.dragged.value = drag.at.tolist()
        self._draw_cuts(drag.at)

    def _describe(self) -> None:
        natural = wide_cone(self.cone.value, self.dimension.value)
        self.cuts = Cuts(redescribed(natural, self.distortion.value))
        self.depths = self.cuts.depths(direction_grid(self.dimension.value, resolution=80))
        for sketch in (self.plain, self.deep):
            sketch.show([], handles=[], dim=natural.n, backdrop=pictures.cone(self.cuts))

    def _draw_map(self) -> None:
        t = self.threshold.value
        self._fooled = {"fooled directions": f"{100 * self.cuts.fooled_share(t):.1f} %"}
        self.map.show(
            [],
            handles=[],
            dim=self.dimension.value,
            backdrop=pictures.direction_map(self.depths, t),
        )

    def _draw_cuts(self, x: Vector) -> None:
        t = self.threshold.value
        probe = self.probe = self.cuts.probe(x)
        handles = [Handle("x", probe.x, label="x", name="The point x")]
        reach = max(1.16, 1.03 + t)  # Room for the ball around x.
        bounds = (-reach, reach, -reach, reach)
        self.plain.show(pictures.plain_cut(probe, t), handles=handles, bounds=bounds)
        self.deep.show(pictures.deepest_cut(probe, t), handles=handles, bounds=bounds)
        self.map.show([], handles=[replace(handles[0], role="ink")])
        inside = probe.plain_cut is None
        values = {
            "angle to F": f"{self.cuts.degrees_to(probe.x):.0f}°",
            "plain depth": "no cut" if inside else f"{probe.plain:.3f}",
            "deepest depth": "no cut" if inside else f"{probe.deepest:.3f}",
            "deepest extreme cut": "no cut" if inside else f"{probe.extreme:.3f}",
            "threshold t": f"{t:.3f}",
            "Condition": "I and II" if probe.verdict(t) == "both" else probe.verdict(t),
        }
        depths = {name: values[name] for name in ("plain depth", "deepest depth")}
        if self.brief.value:
            del values["angle to F"], values["plain depth"], values["threshold t"]
        self.readout.show(values, *_verdict(probe, t))
        self.description.show(
            {**self._fooled, **(depths if self.brief.value else {})},
            _described(self.cone.value, self.dimension.value),
        )


def _verdict(probe: Probe, t: float) -> tuple[str, Tone]:
    if probe.plain_cut is None:
        return "x is inside F, so nothing cuts it off. Drag it outside.", "good"
    if probe.is_fooled(t):
        return "Fooled: the plain cut makes x look near-feasible, but a deep cut exists.", "bad"
    if probe.verdict(t) == "both":
        return "Both hold: no extreme cut is deeper than t, but a sum of them is.", "plain"
    if probe.verdict(t) == "I":
        return "Near-feasible: no cut is deeper than t, so Aim would end here.", "good"
    return "Only Condition II holds: a cut is deeper than t, so Aim goes on.", "plain"


def _described(kind: str, dimension: int) -> str:
    """Why a control changes less than one might expect."""
    if kind == "orthant":
        return "Nothing moves with r: it only scales the rows, and the oracle tries every row."
    if dimension == 2:
        return (
            "In the plane every cone is a wedge. Only its formula, and so its plain cut, differs."
        )
    return "F stays the same set for every r. Only its formula changes."
