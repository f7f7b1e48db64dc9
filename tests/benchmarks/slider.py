"""The rival of the player: a slider that redraws the same scene with matplotlib.

It is the quick way to do that. The scene is built once, the figure and its axes are kept, and the
PNG goes straight into an Image widget. It draws the picture, the cross-section and the width chart,
and none of the player's text or its second chart.
"""

import io

import ipywidgets
from matplotlib.figure import Figure

import coneviz as cv
from coneviz.examples import EXAMPLES
from coneviz.figures import request
from coneviz.figures.step import StepFigure
from coneviz.figures.widths import paint_widths
from coneviz.scenes import build_scene

NOTEBOOK = "from tests.benchmarks.slider import Slider\nSlider().widget"


class Slider:
    def __init__(self):
        self.example = ipywidgets.Dropdown(options=list(EXAMPLES), value="needle")
        self.step = ipywidgets.IntSlider()
        self.image = ipywidgets.Image(format="png")
        self.widget = ipywidgets.VBox([self.example, self.step, self.image])
        self.example.observe(self.load, "value")
        self.step.observe(self.redraw, "value")
        self.load()

    def load(self, _change=None):
        scene = build_scene(cv.solve(cv.example(self.example.value)))
        self.frames = scene.steps.frame
        self.figure = Figure((9.5, 5.6), dpi=100)
        picture = self.figure.add_axes((0, 0.05, 0.62, 0.95))
        section = self.figure.add_axes((0.68, 0.47, 0.3, 0.47))
        chart = self.figure.add_axes((0.7, 0.09, 0.28, 0.33))
        paint_widths(chart, scene, legend=False)
        self.cursor = chart.axvline(0)
        view = request.view_of(scene, "rescaled", None, request.USUAL_LAYERS)
        self.steps = StepFigure(scene, view, [picture], section)
        self.redraw()
        self.step.max = len(self.frames) - 1
        self.widget._dom_classes = [f"shows-{self.example.value}"]

    def redraw(self, _change=None):
        step = min(self.step.value, len(self.frames) - 1)
        self.steps.wipe()
        self.steps.show(step)
        self.cursor.set_xdata([self.frames[step]] * 2)
        file = io.BytesIO()
        # The step is written into the file, so that two steps never give the same bytes.
        notes = {"Title": str(self.step.value)}
        self.figure.savefig(file, format="png", metadata=notes, pil_kwargs={"compress_level": 1})
        self.image.value = file.getvalue()
