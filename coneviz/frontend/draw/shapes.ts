/** The shapes of a picture. `coneviz/drawing/shapes.py` declares the same fields for Python. */

import type { Role } from "./theme";

/** A point or a direction, in two or three world coordinates. */
export type Vec = ArrayLike<number>;
export type Marker = "dot" | "ring" | "square" | "diamond" | "triangle" | "cross";

export interface Style {
  role?: Role | undefined;
  /** Plain text, placed beside the thing that it names. */
  label?: string | undefined;
  dashed?: boolean | undefined;
  /** Multiplies the usual opacity. */
  opacity?: number | undefined;
  /** Multiplies the usual line width or marker size. */
  weight?: number | undefined;
  /** Names it for whoever asks. */
  id?: string | undefined;
}

interface Common extends Style {
  legend?: string | undefined;
}

/** A convex cone cut off by a ball. The rays go round its boundary; a half-space needs `inside`. */
export interface ConeShape extends Common {
  kind: "cone";
  rays: readonly Vec[];
  inside?: Vec | undefined;
  fill?: boolean;
  radius?: number;
}

/** The plane ⟨normal, x⟩ = offset inside a ball. The side kept is ⟨normal, x⟩ ≥ offset. */
export interface HalfSpace extends Common {
  kind: "halfspace";
  normal: Vec;
  offset?: number;
  shade?: "kept" | "removed" | "none";
  radius?: number;
}

export interface Arrow extends Common {
  kind: "arrow";
  to: Vec;
  start?: Vec | undefined;
}

export interface Points extends Common {
  kind: "points";
  points: readonly Vec[];
  marker?: Marker;
}

export interface Polyline extends Common {
  kind: "path";
  points: readonly Vec[];
  closed?: boolean;
  dots?: boolean;
  fade?: boolean;
}

export interface Polygon extends Common {
  kind: "polygon";
  points: readonly Vec[];
  fill?: boolean;
}

export interface Ball extends Common {
  kind: "ball";
  center?: Vec | undefined;
  radius?: number;
  fill?: boolean;
}

/** {center + matrix·u : ‖u‖ ≤ 1}, the matrix given by its rows. */
export interface Ellipsoid extends Common {
  kind: "ellipsoid";
  matrix: readonly Vec[];
  center?: Vec | undefined;
  fill?: boolean;
  wire?: boolean;
}

/** The image under `matrix` of a square grid (2D) or of the sphere's graticule (3D). */
export interface Grid extends Common {
  kind: "grid";
  matrix?: readonly Vec[] | undefined;
  spacing?: number;
}

/** The backdrop of a cone: the unit circle or sphere, the origin, and the named axes. */
export interface Globe extends Common {
  kind: "globe";
  axes?: boolean;
  names?: readonly string[];
}

/** Numbered Cartesian axes in the plane. One world unit along each stands for its `units`. */
export interface Axes extends Common {
  kind: "axes";
  names?: readonly string[];
  units?: readonly number[];
}

/** Numbered axes in space: the far walls of a `box`, whose two corners stand for `values`. */
export interface Room extends Common {
  kind: "room";
  box: readonly Vec[];
  values: readonly Vec[];
  names?: readonly string[];
}

/** The line ⟨normal, x⟩ = offset across the whole picture, or in 3D that plane inside `box`. */
export interface Border extends Common {
  kind: "border";
  normal: Vec;
  offset?: number;
  shade?: "kept" | "removed" | "ticks" | "none";
  box?: readonly Vec[] | undefined;
}

/** A see-through convex body in 3D. */
export interface Solid extends Common {
  kind: "solid";
  points: readonly Vec[];
  faces: readonly number[];
  normals: readonly Vec[];
  edges: readonly Vec[];
}

/** The directions where `values`, sampled on Python's `direction_grid`, are positive. */
export interface Region extends Common {
  kind: "region";
  values: Vec | readonly Vec[];
  hatched?: boolean;
  band?: readonly [number, number];
}

export interface Label extends Common {
  kind: "label";
  at: Vec;
}

/** A bar of some round length. One world unit stands for the true length `unit`. */
export interface ScaleBar extends Common {
  kind: "scalebar";
  unit?: number;
}

export type Shape =
  | ConeShape
  | HalfSpace
  | Arrow
  | Points
  | Polyline
  | Polygon
  | Ball
  | Ellipsoid
  | Grid
  | Globe
  | Axes
  | Room
  | Border
  | Solid
  | Region
  | Label
  | ScaleBar;

const USUAL_ROLES: Record<Shape["kind"], Role> = {
  cone: "cone",
  halfspace: "cut",
  arrow: "x",
  points: "ink",
  path: "ink",
  polygon: "cone",
  ball: "ball",
  ellipsoid: "stretch",
  grid: "stretch",
  globe: "muted",
  axes: "muted",
  room: "muted",
  border: "cut",
  solid: "cone",
  region: "inside",
  label: "ink",
  scalebar: "ink",
};

export function roleOf(shape: Shape): Role {
  return shape.role ?? USUAL_ROLES[shape.kind];
}
