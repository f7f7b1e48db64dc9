/** Balls, ellipsoids, and grids under a linear map. */

import { tint } from "./cone";
import type { Paint } from "./medium";
import { inkOf, Layer, type Picture, strokeOf } from "./picture";
import type { Ball, Ellipsoid, Grid, Vec } from "./shapes";
import { GRATICULE } from "./sphere";
import {
  arc,
  cross,
  dot,
  minus,
  norm,
  ORIGIN,
  plus,
  runs,
  type Triple,
  times,
  unit,
} from "./vectors";

/** The images of the three axes under a matrix, in eye coordinates. */
type Columns = readonly [Triple, Triple, Triple];

export function columnsOf(picture: Picture, matrix: readonly Vec[] | undefined): Columns {
  const { dim, eye } = picture.view;
  const entry = (row: number, column: number) => {
    if (row >= dim || column >= dim) return 0;
    return matrix ? matrix[row][column] : Number(row === column);
  };
  const column = (j: number) => eye([entry(0, j), entry(1, j), entry(2, j)]);
  return [column(0), column(1), column(2)];
}

export function addBall(picture: Picture, shape: Ball): void {
  const radius = Math.max(shape.radius ?? 1, 0);
  addOval(picture, shape, [radius, 0, 0], [0, radius, 0]);
}

export function addEllipsoid(picture: Picture, shape: Ellipsoid): void {
  const columns = columnsOf(picture, shape.matrix);
  const [across, up] = [row(columns, 0), row(columns, 1)];
  // The outline is the ellipse of E·Eᵀ, where E holds the first two rows.
  const angle = Math.atan2(2 * dot(across, up), dot(across, across) - dot(up, up)) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const major = norm(plus(times(across, cos), times(up, sin)));
  const minor = norm(minus(times(up, cos), times(across, sin)));
  addOval(picture, shape, [major * cos, major * sin, 0], [-minor * sin, minor * cos, 0]);
  if (shape.wire && picture.view.dim === 3) {
    const center = picture.view.eye(shape.center ?? ORIGIN);
    addGraticule(picture, shape, columns, center, 0.5);
  }
}

function row(columns: Columns, i: number): Triple {
  return [columns[0][i], columns[1][i], columns[2][i]];
}

/** A body whose outline has the semi-axes `major` and `minor`. */
function addOval(picture: Picture, shape: Ball | Ellipsoid, major: Triple, minor: Triple): void {
  const { view, pen } = picture;
  const center = view.eye(shape.center ?? ORIGIN);
  const outline = arc(center, major, minor);
  const size = norm(major) * view.scale;
  picture.add(shape, Layer.contents, () => {
    if (size < 2 * pen.unit) {
      pen.markers([view.pixel(center)], "dot", inkOf(shape), 2.4);
      return;
    }
    if (shape.fill !== false) {
      const strength = shape.kind === "ball" ? 1 : 0.5;
      if (view.dim === 2) picture.fill([outline], inkOf(shape), 0.2 * strength);
      else picture.fill([outline], lighting(picture, inkOf(shape), center, size), 0.5 * strength);
    }
    picture.stroke([outline], strokeOf(shape, 1.7));
    // A label inside a small ball would seem to name it.
    if (shape.kind === "ball" && view.dim === 3 && size < 6 * pen.em) {
      pen.clutter.addSpot(...view.pixel(center), 0.7 * size, 1);
    }
  });
  const outwards = Math.hypot(center[0], center[1]) > 1e-9 ? unit(center) : unit([1, 1, 0]);
  const spaced = outline.filter((_, i) => i % 13 === 0);
  const places = spaced.sort((a, b) => dot(b, outwards) - dot(a, outwards)).slice(0, 6);
  picture.label(
    shape,
    places.map((point) => picture.beside(point, size < 2 ? outwards : minus(point, center))),
  );
}

/** The shading of a ball that is lit from the upper left. */
function lighting(picture: Picture, ink: string, center: Triple, size: number): Paint {
  const [x, y] = picture.view.pixel(center);
  if (!Number.isFinite(x + y + size)) return ink;
  const stops = [
    [0, tint(ink, 1.5)],
    [0.55, tint(ink, 0.7)],
    [1, tint(ink, -0.1)],
  ] as const;
  return { spot: [x - 0.35 * size, y - 0.42 * size], center: [x, y], radius: size, stops };
}

/** The graticule of the unit sphere under a map, split into its near and its far side. */
export function graticule(columns: Columns, center: Triple, curves = GRATICULE) {
  const lineOfSight = cross(row(columns, 0), row(columns, 1));
  const towardsViewer = times(lineOfSight, Math.sign(dot(lineOfSight, row(columns, 2))));
  const sides = { near: [] as Triple[][], far: [] as Triple[][] };
  const rows = [row(columns, 0), row(columns, 1), row(columns, 2)];
  const image = (u: Triple) => plus(center, [dot(rows[0], u), dot(rows[1], u), dot(rows[2], u)]);
  for (const curve of curves) {
    for (const run of runs(curve.map(image), (i) => dot(curve[i], towardsViewer) > 0)) {
      (run.key ? sides.near : sides.far).push(run.points);
    }
  }
  return sides;
}

function addGraticule(
  picture: Picture,
  shape: Ellipsoid | Grid,
  columns: Columns,
  center: Triple,
  alpha: number,
): void {
  const { near, far } = graticule(columns, center);
  picture.add(shape, Layer.behind, () => {
    picture.stroke(far, { ...strokeOf(shape, 1, 0.3 * alpha), quiet: true });
    picture.stroke(near, { ...strokeOf(shape, 1, alpha), quiet: true });
  });
}

export function addGrid(picture: Picture, shape: Grid): void {
  const columns = columnsOf(picture, shape.matrix);
  if (picture.view.dim === 3) {
    addGraticule(picture, shape, columns, ORIGIN, 0.45);
  } else {
    const spacing = shape.spacing ?? 0.25;
    picture.add(shape, Layer.behind, () => {
      ruleDisc(picture, shape, columns[0], times(columns[1], spacing));
      ruleDisc(picture, shape, columns[1], times(columns[0], spacing));
    });
  }
  picture.label(shape, [picture.beside([-0.71, 0.71, 0]), picture.beside([-0.71, -0.71, 0])]);
}

/** Chords of the unit disc that run `along`, a `step` apart. Lines too close are thinned out. */
function ruleDisc(picture: Picture, shape: Grid, along: Triple, step: Triple): void {
  const direction = unit(along);
  const normal: Triple = [-direction[1], direction[0], 0];
  const exact = Math.abs(dot(step, normal));
  if (!(exact > 0)) return;
  const least = Math.max(7 / picture.view.scale, 0.01);
  const gap = exact * 2 ** Math.max(Math.ceil(Math.log2(least / exact)), 0);
  const chords: Triple[][] = [];
  for (let k = -Math.floor(1 / gap); k * gap <= 1; k++) {
    const half = times(direction, Math.sqrt(Math.max(1 - (k * gap) ** 2, 0)));
    chords.push([minus(times(normal, k * gap), half), plus(times(normal, k * gap), half)]);
  }
  picture.stroke(chords, { ...strokeOf(shape, 1, 0.27), quiet: true });
}
