"""The picture, the chart and the numbers for each line of the proof of Lemma 4.1."""

from enum import IntEnum

import numpy as np

from coneviz.basics.arrays import Vector, norm, unit
from coneviz.drawing.marks import Line, Mark, Markers, Rule, Span
from coneviz.drawing.palette import Role
from coneviz.drawing.shapes import (
    Arrow,
    Ball,
    ConeShape,
    Ellipsoid,
    Points,
    Polygon,
    Polyline,
    Shape,
)
from coneviz.lessons.common_shapes import figure
from coneviz.lessons.rescaling.lemma import Squeezed, room_at_the_front
from coneviz.lessons.walls import REACH, dropped
from coneviz.widgets.readout import Tone


class Stage(IntEnum):
    """The lines of the proof, in order."""

    BALL = 0
    ELLIPSE = 1
    MIDDLE = 2
    FRONT = 3
    ROOM = 4
    SIGN = 5
    LIMIT = 6
    PUSH = 7


def shapes(moved: Squeezed, stage: Stage, sigma: float) -> list[Shape]:
    walls, tau, origin = moved.walls, moved.walls.width, 0 * moved.x
    outline = moved.both.boundary
    assert outline is not None
    old, new = outline.rays
    sheer = 1 if len(origin) == 2 else 0.5
    if stage == Stage.BALL:
        return [
            ConeShape(old, walls.center, radius=REACH, opacity=sheer, legend="F"),
            Ball(walls.center, tau, legend="ball of radius τ"),
            Points([walls.center], role="ball", label="z̄"),
            *(s for i in _extremes(moved) for s in _old_wall(moved, i)),
        ]
    drawn: list[Shape] = [
        ConeShape(old, walls.center, False, REACH, dashed=True, opacity=sheer / 2, legend="F"),
        ConeShape(new, outline.inside[1], radius=REACH, opacity=sheer, legend="F̂, squeezed"),
    ]
    if stage <= Stage.FRONT:
        faint = 1 if stage == Stage.ELLIPSE else 0.45
        drawn += [
            Ball(walls.center, tau, fill=False, dashed=True, opacity=0.6),
            Ellipsoid(
                tau * moved.halving,
                moved.middle,
                role="ball",
                opacity=faint,
                legend="the squeezed ball",
            ),
        ]
    if stage == Stage.ELLIPSE:
        return [*drawn, *_carried(walls.center, moved.middle, "z̄", "middle")]
    if stage == Stage.MIDDLE:
        return [*drawn, *_trial(moved, moved.middle, "middle")]
    if stage == Stage.FRONT:
        carried = _carried(moved.front, moved.z_hat, "z̄ + τx̄", "")
        drawn.append(Points([walls.center], role="ball", weight=0.7, label="z̄"))
        return [*drawn, *carried, *_trial(moved, moved.z_hat, "ẑ")]
    if stage <= Stage.SIGN:
        return [*drawn, *_trial(moved, moved.z_hat, "ẑ")]
    radius = moved.radius(limit(moved, sigma))
    drawn += [
        Ball(moved.z_hat, radius, opacity=1 if stage == Stage.LIMIT else 0.5),
        Points([moved.z_hat], role="ball", label="ẑ"),
    ]
    if stage == Stage.LIMIT:
        return [*walls.near_feasible_shapes(sigma)[:1], *drawn, *_near_walls(moved, moved.z_hat)]
    far = unit(moved.z_hat)
    return [
        *drawn,
        Polyline([origin, far], role="muted", dashed=True, weight=0.6),
        Ball(far, radius / norm(moved.z_hat), legend="the ball, scaled to distance 1"),
        Ball(far, tau, fill=False, role="ink", dashed=True, legend="radius τ"),
        Points([far], role="ball"),
    ]


def limit(moved: Squeezed, sigma: float) -> float:
    """How far below 0 a wall's t may be: σ if x̄ is near-feasible, and else x̄'s own depth."""
    return min(max(sigma, float(-moved.t.min())), 1.0)


def marks(moved: Squeezed, stage: Stage, sigma: float) -> list[Mark]:
    """The distance from ẑ to each wall against its t, over the bound g(t)."""
    t = np.linspace(-1, 1, 81)
    drawn: list[Mark] = [Rule(y=1, dashed=True)]
    if stage == Stage.SIGN:
        drawn.append(Span(-1, 0, role="bad", label="can come closer"))
    elif stage > Stage.SIGN:
        drawn.append(Span(-sigma, 1, role="near", label="t ≥ −σ"))
    bound = Line(t, room_at_the_front(t), role="ball", label="g(t)")
    size = 1.3 if len(moved.t) < 10 else 0.6
    walls = Markers(moved.t, moved.rooms(moved.z_hat), role="cut", weight=size, label="hyperplanes")
    return [*drawn, walls] if stage == Stage.FRONT else [*drawn, bound, walls]


def reading(moved: Squeezed, stage: Stage, sigma: float) -> tuple[dict[str, str], str, Tone]:
    """The readout: some values, a sentence and its tone."""
    values = {"lowest t": figure(round(moved.t.min(), 6))}
    if stage == Stage.BALL:
        return (
            values | {"τ": figure(moved.walls.width)},
            "Drag x̄: each hyperplane's t follows.",
            "plain",
        )
    if stage == Stage.ELLIPSE:
        values["the middle's distance from 0"] = figure(norm(moved.middle))
        return values, "Across x̄, the squeezed ball is as broad as it was.", "plain"
    if stage <= Stage.SIGN:
        point, name = (moved.middle, "the middle") if stage == Stage.MIDDLE else (moved.z_hat, "ẑ")
        rooms = moved.rooms(point)
        values[f"nearest hyperplane to {name}"] = f"{figure(rooms.min())} τ"
        if rooms.min() < 1 - 1e-3:
            return values, "A hyperplane drawn in red cuts into the round ball.", "bad"
        return values, "No hyperplane cuts into the round ball.", "good"
    depth = limit(moved, sigma)
    values["radius guaranteed"] = f"{figure(moved.radius(depth) / moved.walls.width)} τ"
    if stage == Stage.PUSH:
        del values["lowest t"]
        values |= {
            "‖ẑ‖": figure(norm(moved.z_hat)),
            "gain proved": figure(moved.promise(depth)),
            "gain measured": figure(moved.gain),
        }
    if depth > sigma:
        return values, "x̄ is not near-feasible, so its lowest t stands in for −σ.", "bad"
    return values, f"x̄ is near-feasible: no t is below −σ = {figure(-sigma)}.", "good"


def _t_label(moved: Squeezed, index: int) -> str:
    return f"t = {moved.t[index]:.2f}".replace("-", "−")


def _extremes(moved: Squeezed) -> tuple[int, int]:
    """The walls with the lowest and the highest t."""
    return int(moved.t.argmin()), int(moved.t.argmax())


def _old_wall(moved: Squeezed, index: int) -> list[Shape]:
    """A wall with its normal, which is drawn short, and away from the ball."""
    d, tau = moved.walls.normals[index], moved.walls.width
    foot = dropped(moved.walls.center, d)
    low = (0.62 if index == moved.t.argmin() else 0.45) * foot
    return [
        _patch(d, foot, 1.2 * tau, "cut", _t_label(moved, index)),
        Arrow(low + 0.6 * tau * d, low, role="cut", weight=0.7, label="d"),
    ]


def _carried(start: Vector, end: Vector, before: str, after: str) -> list[Shape]:
    return [
        Arrow(end, start, role="stretch", dashed=True, weight=0.6),
        Points([start], role="ball", label=before),
        Points([end], role="ball", label=after),
    ]


def _trial(moved: Squeezed, point: Vector, name: str) -> list[Shape]:
    """A round ball of the old radius about `point`."""
    return [
        Ball(point, moved.walls.width, fill=False, role="ink", legend="round, of radius τ"),
        Points([point], role="ball", label=name),
        *_near_walls(moved, point),
    ]


def _near_walls(moved: Squeezed, point: Vector) -> list[Shape]:
    """The nearest wall, and those of extreme t. A wall is red if it is nearer than τ."""
    tau, rooms = moved.walls.width, moved.rooms(point)
    drawn: list[Shape] = []
    nearest = int(rooms.argmin())
    apart = [i for i in _extremes(moved) if moved.normals[i] @ moved.normals[nearest] < 0.7]
    for index in (nearest, *apart):
        d = moved.normals[index]
        role: Role = "bad" if rooms[index] < 1 - 1e-3 else "cut"
        drawn += [
            _patch(d, dropped(point, d), 1.2 * tau, role, _t_label(moved, index)),
            Polyline([point, dropped(point, d)], role=role, weight=0.6),
        ]
    return drawn


def _patch(d: Vector, foot: Vector, size: float, role: Role, label: str) -> Shape:
    """The piece of the wall with normal `d` that lies around its point `foot`."""
    if len(d) == 2:
        along = size * np.array([-d[1], d[0]])
        return Polyline([foot - along, foot + along], role=role, weight=2.2, label=label)
    along = size * unit(foot)
    across = 0.7 * np.cross(d, along)
    corners = [along + across, along - across, -along - across, across - along]
    return Polygon(foot + np.array(corners), role=role, weight=0.6, label=label)
