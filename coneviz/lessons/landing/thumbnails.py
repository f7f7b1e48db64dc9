"""A small picture for each page, mostly from the same geometry and solver as the page itself."""

import math
from dataclasses import replace

import numpy as np

from coneviz.comparison.descriptions import redescribed
from coneviz.drawing.camera import Camera
from coneviz.drawing.palette import Role, block_role
from coneviz.drawing.shapes import Arrow, ConeShape, Globe, HalfSpace, Points, Polyline, Shape
from coneviz.examples import example, friction_cones, separation, two_class_points
from coneviz.examples.constructions import round_cone
from coneviz.geometry import Survey
from coneviz.lessons.after_the_paper.cut_bounds import Knowledge
from coneviz.lessons.after_the_paper.dragging import tripod
from coneviz.lessons.common_shapes import center_of, cone_shapes, dual_shapes, tilted
from coneviz.lessons.nearly_feasible.start import walk_shapes
from coneviz.lessons.nearly_feasible.walk import StepFour
from coneviz.lessons.rescaling.gains import stretch
from coneviz.oracles import nearest_point, separate
from coneviz.run import solve
from coneviz.store.sharing import shared
from coneviz.widgets.cards import Thumbnail

UP = np.array([0.0, 0.0, 1.0])
SPHERE = Globe(axes=False)


@shared
def thumbnails() -> dict[str, Thumbnail]:
    return {
        "01_cones_and_width": _cone_and_dual(),
        "02_the_perceptron": _zigzag(),
        "03_getting_nearly_feasible": _walk(),
        "04_rescaling": _opening(),
        "05_deep_against_plain": _two_cuts(),
        "06_building_deep_oracles": _projection(),
        "07_the_race": _race(),
        "08_after_the_paper": _enclosure(),
        "lab_1_perceptron": _nearest_of_a_segment(),
        "lab_2_rescaling": _cost_of_stretches(),
        "lab_3_oracles_and_cones": _p_norm_cone(),
        "playground": _two_classes(),
        "extend": _intersection(),
    }


def _cone_and_dual() -> Thumbnail:
    survey = Survey(round_cone(UP, 0.3))
    shapes = [*dual_shapes(survey), *cone_shapes(survey)]
    return Thumbnail(shapes, 3, (-1.1, 1.1, -0.15, 1.5), Camera(elevation=0.12))


def _zigzag() -> Thumbnail:
    result = solve(example("wedge", 0.14), "classical")
    path = result.trace.x[:-1] / np.linalg.norm(result.trace.x, axis=1).max()
    shapes = [
        *cone_shapes(Survey(result.problem), ball=False)[:1],
        Polyline(path, dots=True, role="x"),
        Points(path[-1:], role="x", weight=1.4, label="x"),
    ]
    return Thumbnail(shapes, bounds=(-1, 1, -0.1, 1.2))


def _walk() -> Thumbnail:
    step = StepFour(example("needle", 0.08), sigma=1 / 8)
    start = tilted(step.center, 60)
    shapes = [SPHERE, *walk_shapes(step, step.walk(start)), Arrow(start, role="ink", label="start")]
    return Thumbnail(shapes, 3, camera=Camera.facing(step.center))


def _opening() -> Thumbnail:
    """The same wedge after each of four rescalings along its centre."""
    up = np.array([0.0, 1.0])
    bases = [np.linalg.matrix_power(stretch(up), power) for power in range(5)]
    outline = Survey(example("wedge", 0.06), bases).boundary
    assert outline is not None
    shapes = [ConeShape(rays, up, opacity=0.7) for rays in outline.rays[::-1]]
    return Thumbnail(shapes, bounds=(-1, 1, -0.1, 1.2))


def _two_cuts() -> Thumbnail:
    """A boost keeps the cone, but turns the plain cut away from the deepest one."""
    problem = redescribed(round_cone(UP, 0.5), 2.0)
    x = tilted(UP, 75, towards=np.array([0.3, 1.0, 0.0]))
    plain, deepest = separate(problem, x).d, nearest_point(problem.blocks[0], x).d
    assert plain is not None and deepest is not None
    shapes = [
        *cone_shapes(Survey(problem), ball=False)[:1],
        Arrow(x, label="x"),
        Arrow(0.8 * plain, role="plain", label="plain cut"),
        Arrow(0.8 * deepest, role="deep", label="deep cut"),
    ]
    return Thumbnail(shapes, 3, (-1.1, 1.1, -0.2, 1.15))


def _projection() -> Thumbnail:
    problem = round_cone(UP, 0.45)
    x = tilted(UP, 65, towards=Camera().frame[0])
    y = nearest_point(problem.blocks[0], x).y
    shapes = [
        *cone_shapes(Survey(problem), ball=False)[:1],
        Arrow(x, label="x"),
        Arrow(y, x, role="deep", label="d"),
        Points([y], role="deep", label="y"),
    ]
    return Thumbnail(shapes, 3, (-0.7, 1.1, -0.1, 1.2))


def _race() -> Thumbnail:
    """Oracle calls against 1/τ, both on log scales. The runs are short, so the page opens fast."""
    courses: dict[Role, tuple[str, list[float]]] = {
        "classical": ("classical", [0.1, 0.05, 0.02]),
        "rescaled": ("re-scaled", [0.1, 0.01, 1e-3, 1e-5]),
        "ellipsoid": ("ellipsoid", [0.1, 0.01, 1e-3, 1e-5]),
    }
    shapes: list[Shape] = [
        Arrow([5.6, 0], [0.7, 0], role="muted", weight=0.5, label="thinner"),
        Arrow([0.7, 3.3], [0.7, 0], role="muted", weight=0.5, label="calls"),
    ]
    for method, (label, widths) in courses.items():
        runs = [solve(example("needle", width), method, record=False) for width in widths]
        points = [
            [-math.log10(w), math.log10(run.steps)] for w, run in zip(widths, runs, strict=True)
        ]
        shapes.append(Polyline(points, dots=True, role=method, weight=1.4, label=label))
    return Thumbnail(shapes, bounds=(-0.3, 6.5, -0.6, 3.7))


def _enclosure() -> Thumbnail:
    known = Knowledge.of(tripod(0.12))
    room = replace(known.room()[0], label="F")
    shapes = [known.ellipsoid(known.best_g), room, *known.arrows(), *known.hull()]
    return Thumbnail(shapes, 3, (-1.55, 1.55, -1.55, 1.55), Camera(elevation=0.3))


def _nearest_of_a_segment() -> Thumbnail:
    """One step of von Neumann's method."""
    x, d = np.array([0.75, 0.35]), np.array([-0.8, 0.6])
    nearest = x + x @ (x - d) / ((x - d) @ (x - d)) * (d - x)
    shapes = [
        *cone_shapes(Survey(example("wedge", 0.2)), ball=False)[:1],
        Polyline([x, d], role="hull"),
        Arrow(x, label="x"),
        Arrow(d, role="cut", label="d"),
        Points([nearest], role="hull", weight=1.4),
    ]
    return Thumbnail(shapes, bounds=(-1, 1, -0.1, 1.2))


def _cost_of_stretches() -> Thumbnail:
    """A sketch of the plot that the lab asks for. The real one takes seconds, and is its answer."""
    across = np.linspace(0.5, 4.7, 7)
    curve = np.column_stack([across, 0.7 + 0.26 * (across - 3.3) ** 2])
    shapes = [
        Arrow([5.4, 0], [0, 0], role="muted", weight=0.5, label="stretch"),
        Arrow([0, 3.3], [0, 0], role="muted", weight=0.5, label="calls"),
        Polyline(curve, dots=True, role="rescaled", weight=1.4),
        Points(curve[4:5], role="x", weight=1.4, label="best?"),
    ]
    return Thumbnail(shapes, bounds=(-1, 6.3, -0.6, 3.7))


def _p_norm_cone() -> Thumbnail:
    """The cross-sections of the p-norm cone for p = 1.2, 2 and 6."""
    angles = np.linspace(0, 2 * np.pi, 97)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    roles: dict[float, Role] = {6: "cone", 2: "muted", 1.2: "cut"}
    shapes = [
        Polyline(circle / np.linalg.norm(circle, p, axis=1)[:, None], role=role, weight=1.4)
        for p, role in roles.items()
    ]
    return Thumbnail(shapes, bounds=(-1.25, 1.25, -1.25, 1.25))


def _two_classes() -> Thumbnail:
    first, second = two_class_points(0.1)
    line = center_of(Survey(separation(first, second)))
    *w, b = line / np.linalg.norm(line[:2])
    shapes: list[Shape] = [
        HalfSpace(w, -b, radius=6, role="first", opacity=0.6),
        HalfSpace(w, -b, shade="none", radius=6, role="x"),
        Points(first, role="first", weight=1.3),
        Points(second, role="second", marker="square", weight=1.3),
    ]
    return Thumbnail(shapes, bounds=(-2.2, 2.2, -1.4, 1.7))


def _intersection() -> Thumbnail:
    survey = Survey(friction_cones(0.35))
    blocks: list[Shape] = [
        ConeShape(block.rays[0], block.inside[0], role=block_role(index), opacity=0.5)
        for index, block in enumerate(survey.blocks)
        if block is not None
    ]
    shapes = [SPHERE, *blocks, *cone_shapes(survey, ball=False)[:1]]
    return Thumbnail(shapes, 3, camera=Camera.facing(center_of(survey)))
