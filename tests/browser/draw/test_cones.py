"""A solid cone covers exactly the pixels whose line of sight meets it, from any direction."""

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from coneviz.drawing.bundles import bundle
from coneviz.drawing.camera import Camera
from coneviz.drawing.shapes import ConeShape
from coneviz.figures.engine import Engine
from coneviz.figures.replay import replay, size_of
from coneviz.widgets.sketch import Sketch

PAINTED = """async ([script, states, points]) => {
    const blob = new Blob([script], { type: "text/javascript" });
    const { render } = (await import(URL.createObjectURL(blob))).default;
    return states.map((state, i) => {
        const el = document.body.appendChild(document.createElement("div"));
        render({ el, model: { get: (name) => state[name], on() {} } });
        const { project } = el.querySelector(".coneviz-stage").drawn;
        const canvas = el.querySelector("canvas");
        const { width, height } = canvas;
        const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
        return points[i].map(project).map(([x, y]) => data[4 * (~~y * width + ~~x) + 3] > 0);
    });
}"""
MARGIN = 0.04
SCREEN = np.random.default_rng(0).uniform(-1.05, 1.05, (250, 2))


def cases():
    """Cones by their rays and their rows: random pyramids, a wedge and a half-space."""
    random = np.random.default_rng(1)
    cones = []
    for _ in range(5):
        rays = random.normal(size=(3, 3))
        cones.append((rays, np.linalg.inv(rays).T))
    x, y, z = np.eye(3)
    cones += [([x, y, -x, z], [y, z]), ([x, y, -x, -y], [z]), ([x, z, -x, -z], [-y])]
    for rays, rows in cones:
        rows = rows / np.linalg.norm(rows, axis=1, keepdims=True)
        inside = np.linalg.pinv(rows).sum(axis=1)
        aligned = [Camera(np.pi / 2, 0), Camera(0, np.pi / 2)] if len(rows) < 3 else []
        for camera in [*aligned, *(Camera(*random.uniform(-1.5, 1.5, 2)) for _ in range(2))]:
            yield ConeShape(rays, inside), rows, camera


def disagreements(rows, camera, painted):
    """Points well inside the outline that are bare, and points well outside it that are not."""

    def covered(screen):
        sight = np.linspace(-1, 1, 401)[:, None, None] * camera.frame[2] + screen @ camera.frame[:2]
        inside = (rows @ sight.mT > 0).all(axis=1) & ((sight * sight) @ np.ones(3) < 1)
        return inside.any(axis=0)

    turns = np.linspace(0, 2 * np.pi, 8, endpoint=False)
    around = [covered(SCREEN + MARGIN * np.array([np.cos(t), np.sin(t)])) for t in turns]
    clear = (around == covered(SCREEN)).all(axis=0)
    return int((clear & (covered(SCREEN) != painted)).sum())


def painted_by_matplotlib(shape, camera):
    figure = Figure((4, 4), dpi=100, facecolor="none")
    canvas, ax = FigureCanvasAgg(figure), figure.add_axes((0, 0, 1, 1))
    plate = {"dim": 3, "camera": vars(camera), "shapes": [shape.to_json()]}
    replay(ax, Engine().ask("plate", plate=plate, size=size_of(ax)))
    canvas.draw()
    x, y = ax.transData.transform(SCREEN).astype(int).T
    return np.asarray(canvas.buffer_rgba())[::-1][y, x, 3] > 0


def test_the_browser_and_matplotlib_paint_the_true_outline(page):
    every = list(cases())
    sketches = [Sketch([shape], dim=3, camera=camera) for shape, _, camera in every]
    traits = ["camera", "height", "legend", "_home", "_backdrop", "_picture"]
    points = [(SCREEN @ camera.frame[:2]).tolist() for *_, camera in every]
    script, style = bundle("sketch")
    page.set_viewport_size({"width": 420, "height": 420})
    page.add_style_tag(content=style)
    in_browser = page.evaluate(PAINTED, [script, [s.get_state(traits) for s in sketches], points])
    for (shape, rows, camera), painted in zip(every, in_browser, strict=True):
        both = np.array([painted, painted_by_matplotlib(shape, camera)])
        # The tip of a sliver can pass between the points that are tried around it.
        assert disagreements(rows, camera, both) <= 2, (shape, camera)
