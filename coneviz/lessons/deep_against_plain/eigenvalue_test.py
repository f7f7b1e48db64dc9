"""The counterexample: after rescaling, the eigenvalue test misses a deep cut."""

import numpy as np

from coneviz.arrays import unit_rows
from coneviz.comparison import counterexample
from coneviz.comparison.counterexample import THRESHOLD, apparent_depths, rescaled_cone
from coneviz.comparison.depths import Cuts, share
from coneviz.drawing.camera import Camera
from coneviz.drawing.shapes import Globe, Region, direction_grid
from coneviz.lessons.deep_against_plain import pictures
from coneviz.widgets import controls
from coneviz.widgets.layout import column, row
from coneviz.widgets.page import Page
from coneviz.widgets.readout import Readout
from coneviz.widgets.sketch import Drag, Handle, Sketch

CAMERA = Camera(azimuth=-0.5, elevation=0.25)


class EigenvalueTest:
    """The deepest cut at x, beside the directions in which the test wrongly says Condition I."""

    def __init__(self, page: Page) -> None:
        self._page = page
        self.rescalings = controls.Slider(
            "rescalings", "Rescalings", 0, 8, counterexample.RESCALINGS, step=1
        )
        self.dragged = page.remember("test_x", counterexample.POINT.tolist(), controls.numbers(3))
        reset = controls.Button("reset", "Back to the counterexample", self.reset)
        bar = page.controls(self.rescalings, reset)
        self.cut, self.map = (
            Sketch(dim=3, camera=CAMERA, height=400, title=title, description=f"{title}.")
            for title in ("The deepest cut", "Where the test says Condition I")
        )
        self.cut.on_drag(self._move)
        self.map.on_drag(self._move)
        self.readout = Readout()
        self.picture = column(bar, row(self.cut, self.map, self.readout))
        page.watch(self._draw_map, self.rescalings)
        page.watch(self._draw_cut, self.rescalings, self.dragged)
        page.track("test_cut", self.cut, "camera")
        page.track("test_map", self.map, "camera")

    def reset(self) -> None:
        with self._page.batch():
            self.rescalings.value = counterexample.RESCALINGS
            self.dragged.value = counterexample.POINT.tolist()

    def _move(self, drag: Drag) -> None:
        self.dragged.value = drag.at.tolist()

    def _draw_map(self) -> None:
        self.cuts = Cuts(rescaled_cone(round(self.rescalings.value)))
        grid = direction_grid(3)
        extreme = self.cuts.depths(grid).extreme
        apparent = apparent_depths(self.cuts.problem, grid)
        wrong = np.minimum(THRESHOLD - apparent, extreme - THRESHOLD)
        self.wrong_share = share(wrong > 0, grid)
        regions = [
            Globe(axes=False),
            Region(THRESHOLD - np.maximum(extreme, apparent), role="inside", legend="rightly"),
            Region(wrong, role="fooled", legend="wrongly: a deep cut exists"),
        ]
        self.map.show([], backdrop=regions)
        self.cut.show([], backdrop=pictures.cone(self.cuts))

    def _draw_cut(self) -> None:
        dragged = np.array([self.dragged.value])
        probe = self.cuts.probe(unit_rows(dragged)[0] if dragged.any() else counterexample.POINT)
        handles = [Handle("x", probe.x, label="x", name="The point x")]
        self.cut.show(pictures.deepest_cut(probe, THRESHOLD), handles=handles)
        self.map.show([], handles=handles)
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
