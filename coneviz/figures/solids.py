"""Cones and half-spaces on a sheet, in the look that they have in the browser."""

import math

import numpy as np
from matplotlib.colors import to_hex, to_rgb

from coneviz.arrays import Matrix, Vector, norm, unit, unit_rows
from coneviz.drawing.palette import color
from coneviz.drawing.shapes import ConeShape, HalfSpace, Shape
from coneviz.figures import curves
from coneviz.figures.sheet import ORIGIN, Layer, Sheet

LIGHT = unit(np.array([-0.5, 0.7, 0.5]))
SHADES = 30
CREASE = 0.95
"""Neighbouring faces whose normals have a smaller cosine than this meet in a drawn edge."""


def tint(shape: Shape, brightness: float) -> str:
    """The shape's colour in full light at brightness 1, and in shadow at −1."""
    ink = np.array(to_rgb(color(shape.role)))
    lit = ink + 0.62 * brightness * (1 - ink) if brightness > 0 else ink * (1 + 0.38 * brightness)
    return to_hex((lit[0], lit[1], lit[2]))


def draw_cone(sheet: Sheet, shape: ConeShape) -> None:
    """A sector in 2D, a lit solid in 3D, and a line if it is thinner than one."""
    rays = unit_rows(sheet.eye(shape.rays))
    inside = rays.mean(axis=0) if shape.inside is None else sheet.eye(shape.inside)
    spread = float(np.linalg.norm(rays - rays[0], axis=1).max())
    if spread * shape.radius < sheet.point and inside @ rays[0] > 0:
        tip = shape.radius * rays[0]
        sheet.stroke(shape, [np.array([ORIGIN, tip])], Layer.FRONT_FACES, 3 if shape.fill else 1.5)
        sheet.label(shape, [tip, 0.7 * tip])
    elif sheet.dim == 2:
        _draw_sector(sheet, shape, rays[0], rays[-1], inside)
    else:
        distinct = np.linalg.norm(rays - np.roll(rays, -1, axis=0), axis=1) > 1e-7 * spread
        _draw_solid(sheet, shape, *_side(rays[distinct], inside))


def _draw_sector(
    sheet: Sheet, shape: ConeShape, first: Vector, last: Vector, inside: Vector
) -> None:
    start = curves.heading(first)
    turn = (curves.heading(last) - start) % curves.TURN
    straight = abs(turn - math.pi) < 1e-6
    if np.cross(first, inside)[2] < -1e-9 if straight else turn > math.pi:
        turn -= curves.TURN
    rim = curves.flat_arc(shape.radius, start, start + turn)
    layer = Layer.BACK_FACES if shape.fill else Layer.BEHIND
    if shape.fill:
        sheet.fill(shape, [np.vstack([ORIGIN, rim])], layer, 0.22)
    sheet.stroke(shape, [rim], layer, 1.2)
    sheet.stroke(shape, [np.array([rim[0], ORIGIN, rim[-1]])], layer, 2.4 if shape.fill else 1.6)
    middle = rim[len(rim) // 2]
    roomy = shape.fill and abs(turn) * shape.radius > 45 * sheet.point
    sheet.label(shape, [0.5 * middle, middle] if roomy else [rim[0], rim[-1], 0.7 * rim[0]])


def _side(rays: Matrix, inside: Vector) -> tuple[Matrix, Matrix]:
    """The closed rim, counter-clockwise from outside, and the outward normal of each face."""
    if np.cross(rays, np.roll(rays, -1, axis=0)).sum(axis=0) @ inside < 0:
        rays = rays[::-1]
    following = np.roll(rays, -1, axis=0)
    arcs = list(map(curves.great_arc, rays, following))
    normals = np.repeat(unit_rows(np.cross(following, rays)), list(map(len, arcs)), axis=0)
    return np.concatenate([*arcs, rays[:1]]), normals


def _draw_solid(sheet: Sheet, shape: ConeShape, rim: Matrix, normals: Matrix) -> None:
    rim = shape.radius * rim
    facing = normals[:, 2] > 0
    seen, hidden = curves.split(rim, facing | (rim[:-1, 2] + rim[1:, 2] > 0))
    silhouette = facing != np.roll(facing, 1)
    crease = (normals * np.roll(normals, 1, axis=0)).sum(axis=1) < CREASE
    for face in np.flatnonzero(silhouette | crease):
        (seen if silhouette[face] or facing[face] else hidden).append(np.array([ORIGIN, rim[face]]))

    front = Layer.FRONT_FACES if shape.fill else Layer.BEHIND
    if shape.fill:
        shades = np.round(SHADES * np.where(facing, 1, -1) * (normals @ LIGHT)) / SHADES
        sides = ((False, Layer.BACK_FACES, 0.2), (True, Layer.FRONT_FACES, 0.42))
        for towards_viewer, layer, alpha in sides:
            for shade, run in curves.runs(rim, np.where(facing == towards_viewer, shades, np.inf)):
                if np.isfinite(shade):
                    fan = np.vstack([ORIGIN, run])
                    sheet.fill(shape, [fan], layer, alpha, tint(shape, shade - 0.15))
        cap = curves.visible_part(rim, shape.radius)
        sheet.fill(shape, cap, front, 0.3, tint(shape, 0.55))
        sheet.stroke(shape, cap, front, 1)
    sheet.stroke(shape, hidden, Layer.BEHIND, 1, alpha=0.6, dashed=True)
    sheet.stroke(shape, seen, front, 2 if shape.fill else 1.5)
    outermost = rim[np.linalg.norm(rim[:, :2], axis=1).argmax()]
    sheet.label(shape, [outermost, *rim[:: max(len(rim) // 5, 1)], 0.6 * outermost])


def draw_half_space(sheet: Sheet, shape: HalfSpace) -> None:
    """The boundary of a half-space inside a ball, with one side tinted."""
    normal = sheet.eye(shape.normal)
    if not abs(shape.offset) < shape.radius * norm(normal):
        return
    sign = -1 if shape.shade == "removed" else 1
    towards, distance = sign * unit(normal), sign * shape.offset / norm(normal)
    if sheet.dim == 2:
        half = math.acos(distance / shape.radius)
        middle = curves.heading(towards)
        rim = curves.flat_arc(shape.radius, middle - half, middle + half)
        tinted, near, ends = [rim], [rim[[0, -1]]], rim[[0, -1]]
    else:
        rim = curves.circle(distance * towards, towards, math.sqrt(shape.radius**2 - distance**2))
        tinted, ends = curves.visible_part(rim, shape.radius), rim[[0, len(rim) // 2]]
        near, far = curves.split(rim, rim[:-1, 2] + rim[1:, 2] > -1e-9)
        sheet.stroke(shape, far, Layer.BEHIND, 1, alpha=0.6, dashed=True)
        # The cone lies on the kept side, so the plane is behind it when that side faces us.
        sheet.fill(shape, [rim], Layer.BEHIND if normal[2] > 0 else Layer.LINES, 0.11)
    if shape.shade != "none":
        sheet.fill(shape, tinted, Layer.BEHIND, 0.07)
    sheet.stroke(shape, near, Layer.LINES, 1.8)
    sheet.label(shape, ends)
