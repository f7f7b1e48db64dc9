"""The counterexample: after rescaling, the eigenvalue test misses a deep cut."""

from dataclasses import replace

import numpy as np
from ipywidgets import jslink

from coneviz.basics.arrays import unit_rows
from coneviz.comparison import counterexample
from coneviz.comparison.counterexample import THRESHOLD, apparent_depths, rescaled_cone
from coneviz.comparison.depths import Cuts, even_directions
from coneviz.drawing.camera import Camera
from coneviz.drawing.shapes import Globe, Region, direction_grid
from coneviz.lessons.deep_against_plain import pictures
from coneviz.teach import Lesson
from coneviz.widgets import controls
from coneviz.widgets.first_release import OldLayout
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Drag, Handle, Sketch
from coneviz.widgets.step import Figure

CAMERA = Camera(azimuth=-0.5, elevation=0.25)


class EigenvalueTest:
    """The deepest cut at x, beside the directions in which the test wrongly says Condition I."""

    picture = OldLayout()

    def __init__(self, page: Lesson) -> None:
        self._page = page
        self.rescalings = controls.Slider(
            "rescalings", "Rescalings k", 0, 8, counterexample.RESCALINGS, step=1
        )
        self.dragged = page.remember("test_x", counterexample.POINT.tolist(), controls.numbers(3))
        reset = controls.Button("reset", "Reset x and k", self.reset)
        self.bar = bar = page.controls(self.rescalings, reset)
        self.cut, self.map = (
            Sketch(dim=3, camera=CAMERA, height=460, title=title, description=f"{title}.")
            for title in ("The deepest cut", "Where the test says Condition I")
        )
        self.cut.on_drag(self._move)
        self.map.on_drag(self._move)
        self._link = jslink((self.cut, "camera"), (self.map, "camera"))
        self.readout = Readout()
        self.figure = Figure(self.cut, self.map, controls=bar, readout=self.readout)
        page.watch(self._draw_map, self.rescalings, when=self.map)
        page.watch(self._draw_cut, self.rescalings, self.dragged, when=self.map)
        page.track("test", self.cut)

    def reset(self) -> None:
        with self._page.batch():
            self.rescalings.value = counterexample.RESCALINGS
            self.dragged.value = counterexample.POINT.tolist()

    def _move(self, drag: Drag) -> None:
        self.dragged.value = drag.at.tolist()

    def _draw_map(self) -> None:
        rescalings = round(self.rescalings.value)
        self.cuts = Cuts(rescaled_cone(rescalings))
        grid = direction_grid(3, resolution=80)
        extreme = self.cuts.depths(grid).extreme
        # The factor changes no sign. It evens out the two slopes, which keeps the borders smooth.
        passes = 2**rescalings * (THRESHOLD - apparent_depths(self.cuts.problem, grid))
        right, wrong = np.minimum(passes, [THRESHOLD - extreme, extreme - THRESHOLD])
        everywhere = even_directions(3)
        passed = everywhere[apparent_depths(self.cuts.problem, everywhere) <= THRESHOLD]
        self.wrong_share = (self.cuts.depths(passed).extreme > THRESHOLD).sum() / len(everywhere)
        regions = [
            Globe(axes=False),
            Region(right, role="inside", legend="rightly"),
            Region(wrong, role="fooled", opacity=2, legend="wrongly: a deep cut exists"),
        ]
        self.map.show([], backdrop=regions)
        self.cut.show([], backdrop=pictures.cone(self.cuts))

    def _draw_cut(self) -> None:
        dragged = np.array([self.dragged.value])
        probe = self.cuts.probe(unit_rows(dragged)[0] if dragged.any() else counterexample.POINT)
        handles = [Handle("x", probe.x, label="x", name="The point x")]
        self.cut.show(pictures.deepest_cut(probe, THRESHOLD), handles=handles)
        self.map.show([], handles=[replace(handles[0], role="ink")])
        apparent = float(apparent_depths(self.cuts.problem, probe.x))
        values = {
            "depth by the test": f"{max(apparent, 0):.4f}",
            "threshold t": f"{THRESHOLD:.4f}",
            "true depth": f"{max(probe.extreme, 0):.4f}",
            "directions wrongly passed": f"{100 * self.wrong_share:.1f} %",
        }
        if apparent > THRESHOLD:
            self.readout.show(values, "The test does not claim Condition I here.")
        elif probe.extreme > THRESHOLD:
            times = probe.extreme / THRESHOLD
            sentence = f"The test says Condition I, yet a cut is {times:.3g} times as deep as t."
            self.readout.show(values, sentence, "bad")
        else:
            self.readout.show(values, "The test says Condition I, and it is right.", "good")
