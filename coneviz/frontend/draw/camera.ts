/**
 * The orthographic view. World coordinates are turned into eye coordinates (right, up, towards
 * the viewer), in which all geometry is done, and those into CSS pixels.
 */

import type { Pixel } from "./pixels";
import type { Vec } from "./shapes";
import { clamp, dot, ORIGIN, plus, type Triple, times, triple, unit } from "./vectors";

/** The viewer stands at `azimuth` round the third axis and `elevation` above the equator. */
export interface Camera {
  azimuth: number;
  elevation: number;
  zoom: number;
}

/** What must be in view at zoom 1: x from, x to, y from, y to. */
export type Bounds = readonly [number, number, number, number];

export const DEFAULT_CAMERA: Camera = { azimuth: 0.6, elevation: 0.38, zoom: 1 };
const UNIT_BALL: Bounds = [-1.16, 1.16, -1.16, 1.16];
const THREE_QUARTER_ANGLE = (58 * Math.PI) / 180;

/** A three-quarter view of a cone about `axis`, as Python's `Camera.facing` gives it. */
export function cameraFacing(axis: Vec): Camera {
  if (axis.length !== 3) return DEFAULT_CAMERA;
  const [x, y, z] = unit(triple(axis));
  const elevation = z < -0.45 ? -0.3 : 0.38;
  const level = Math.hypot(x, y) * Math.cos(elevation);
  if (level < 1e-6) return { ...DEFAULT_CAMERA, elevation };
  const cosine = (Math.cos(THREE_QUARTER_ANGLE) - z * Math.sin(elevation)) / level;
  return { azimuth: Math.atan2(y, x) - Math.acos(clamp(cosine, -1, 0.8)), elevation, zoom: 1 };
}

/** A usable camera, whatever a link or a program has supplied. */
export function validCamera(given: Partial<Camera>): Camera {
  const field = (name: keyof Camera) =>
    Number.isFinite(given[name]) ? Number(given[name]) : DEFAULT_CAMERA[name];
  return {
    azimuth: field("azimuth"),
    elevation: clamp(field("elevation"), -Math.PI / 2, Math.PI / 2),
    zoom: clamp(field("zoom"), 0.25, 16),
  };
}

export interface Framing {
  dim: 2 | 3;
  bounds?: Bounds | undefined;
  /** Moves the whole picture by so many pixels. */
  shift?: Pixel | undefined;
  /** The point that zooming in moves towards. */
  focus?: Vec | undefined;
  /** The point that the camera turns about, and from which the bounds count. */
  pivot?: Vec | undefined;
  /** The rows of a rotation, which is applied to the world before the camera looks at it. */
  turn?: readonly [Triple, Triple, Triple] | undefined;
}

export class View {
  readonly dim: 2 | 3;
  /** Pixels to a world unit. */
  readonly scale: number;
  private readonly rows: readonly [Triple, Triple, Triple];
  private readonly origin: Pixel;

  constructor(framing: Framing, camera: Camera, width: number, height: number) {
    this.dim = framing.dim;
    const { turn } = framing;
    const turned = ([x, y, z]: Triple) =>
      turn
        ? plus(plus(times(turn[0], x), times(turn[1], y)), times(turn[2], z))
        : ([x, y, z] as const);
    const [across, up, near] = eyeDirections(framing.dim, camera);
    this.rows = [turned(across), turned(up), turned(near)];
    const [left, right, bottom, top] = framing.bounds ?? UNIT_BALL;
    const [shiftX, shiftY] = framing.shift ?? [0, 0];
    this.scale = camera.zoom * Math.min(width / (right - left), height / (top - bottom));
    const pivot = this.eye(framing.pivot ?? ORIGIN);
    const middle = plus(pivot, [(left + right) / 2, (bottom + top) / 2, 0]);
    const pull = framing.focus ? Math.max(0, 1 - 1 / camera.zoom) : 0;
    const center = plus(times(middle, 1 - pull), times(this.eye(framing.focus ?? ORIGIN), pull));
    this.origin = [
      width / 2 + shiftX - center[0] * this.scale,
      height / 2 + shiftY + center[1] * this.scale,
    ];
  }

  readonly eye = (world: Vec): Triple => {
    const point = triple(world);
    return [dot(this.rows[0], point), dot(this.rows[1], point), dot(this.rows[2], point)];
  };

  readonly pixel = (eye: Triple): Pixel => [
    this.origin[0] + eye[0] * this.scale,
    this.origin[1] - eye[1] * this.scale,
  ];

  /** The eye coordinates of a pixel, at depth 0. */
  underPixel([x, y]: Pixel): Triple {
    return [(x - this.origin[0]) / this.scale, (this.origin[1] - y) / this.scale, 0];
  }

  world(eye: Triple): number[] {
    const [right, up, near] = this.rows;
    const point = plus(plus(times(right, eye[0]), times(up, eye[1])), times(near, eye[2]));
    return point.slice(0, this.dim);
  }
}

function eyeDirections(dim: 2 | 3, camera: Camera): [Triple, Triple, Triple] {
  if (dim === 2) {
    return [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
  }
  const [cosA, sinA] = [Math.cos(camera.azimuth), Math.sin(camera.azimuth)];
  const [cosE, sinE] = [Math.cos(camera.elevation), Math.sin(camera.elevation)];
  return [
    [-sinA, cosA, 0],
    [-sinE * cosA, -sinE * sinA, cosE],
    [cosE * cosA, cosE * sinA, sinE],
  ];
}
