/** A convex cone, cut off by a ball: a sector in 2D, and in 3D a lit, see-through solid. */

import { hiddenStrokeOf, inkOf, Layer, type Picture, strokeOf } from "./picture";
import { type ConeShape, roleOf, type Shape } from "./shapes";
import { greatArc, visiblePart } from "./sphere";
import { color, currentTheme, mix } from "./theme";
import {
  clamp,
  cross,
  dot,
  flatArc,
  mean,
  minus,
  norm,
  ORIGIN,
  runs,
  type Triple,
  TURN,
  times,
  triple,
  turnBetween,
  unit,
} from "./vectors";

const LIGHT = unit([-0.5, 0.7, 0.5]);
const SHADES = 40;
/** Neighbouring faces that differ by more than about 18° meet in a drawn edge. */
const CREASE = 0.95;

/** How far out a cone is drawn, to hold with room to spare a ball that stands one unit out. */
export function radiusAround(ball: number): number {
  return 1.1 + 1.15 * ball;
}

/** F ends at the unit sphere, unless it has a radius of its own or must hold its inscribed ball. */
export function aroundTheBall(shapes: readonly Shape[]): readonly Shape[] {
  const balls = shapes.flatMap((shape) => {
    const isInscribed = shape.kind === "ball" && roleOf(shape) === "ball" && shape.center;
    return isInscribed && Math.abs(norm(triple(isInscribed)) - 1) < 1e-6 ? [shape.radius ?? 1] : [];
  });
  if (balls.length === 0) return shapes;
  const radius = radiusAround(Math.max(...balls));
  return shapes.map((shape) =>
    shape.kind === "cone" && roleOf(shape) === "cone" ? { radius, ...shape } : shape,
  );
}

export function addCone(picture: Picture, shape: ConeShape): void {
  const rays = shape.rays.map((ray) => unit(picture.view.eye(ray)));
  if (rays.length === 0) return;
  const axis = unit(shape.inside ? picture.view.eye(shape.inside) : mean(rays));
  const radius = shape.radius ?? 1;
  const spread = rays.reduce((most, ray) => Math.max(most, norm(minus(ray, rays[0]))), 0);
  const needle = spread * radius * picture.view.scale < 1.5 && dot(axis, rays[0]) > 0;
  if (needle) addNeedle(picture, shape, times(rays[0], radius));
  else if (picture.view.dim === 2) addSector(picture, shape, rays, radius);
  else addSolid(picture, shape, sideOf(rays, axis, spread), axis, radius);
}

/** A cone thinner than a pixel is drawn as a line, so that it never vanishes. */
function addNeedle(picture: Picture, shape: ConeShape, tip: Triple): void {
  picture.add(shape, Layer.frontFaces, () => {
    picture.stroke([[ORIGIN, tip]], strokeOf(shape, shape.fill === false ? 1.5 : 3));
    // It is all that shows of the cone, so covering it is as bad as covering a marker.
    picture.pen.clutter.addLine([picture.upon(ORIGIN).at, picture.upon(tip).at], 4);
  });
  const across: Triple = [-tip[1], tip[0], 0];
  picture.label(shape, [picture.beside(tip), picture.beside(times(tip, 0.7), across)]);
}

function addSector(picture: Picture, shape: ConeShape, rays: Triple[], radius: number): void {
  let [first, last] = [rays[0], rays[rays.length - 1]];
  const turn = turnBetween(first, last);
  const hint = rays.length > 2 ? rays[Math.floor(rays.length / 2)] : undefined;
  const inside = shape.inside ? picture.view.eye(shape.inside) : hint;
  const straight = Math.abs(turn - Math.PI) < 1e-6;
  const clockwise = straight ? inside && turnBetween(first, inside) > Math.PI : turn > Math.PI;
  if (clockwise) [first, last] = [last, first];
  const start = Math.atan2(first[1], first[0]);
  const angle = clockwise ? TURN - turn : turn;
  const rim = flatArc(radius, start, start + angle);
  const edges = [rim[0], ORIGIN, rim[rim.length - 1]];
  const filled = shape.fill !== false;

  picture.add(shape, filled ? Layer.backFaces : Layer.behind, () => {
    // A pale, half-opaque paint keeps its hue on top of another cone.
    if (filled) picture.fill([[ORIGIN, ...rim]], mix(inkOf(shape), color("paper"), 0.55), 0.5);
    picture.stroke([rim], { ...strokeOf(shape, filled ? 1.2 : 1.6), dashed: false });
    picture.stroke([edges], strokeOf(shape, filled ? 2.4 : 1.6));
  });
  const at = (share: number, distance: number): Triple => {
    const heading = start + share * angle;
    return [distance * radius * Math.cos(heading), distance * radius * Math.sin(heading), 0];
  };
  const outside = (filled ? [0.5, 0.2, 0.8] : [0.04, 0.96, 0.25, 0.75]).map((share) =>
    picture.beside(at(share, 1)),
  );
  const roomy = filled && angle * radius * picture.view.scale > 5 * picture.pen.em;
  const within = roomy ? [at(0.5, 0.6), at(0.25, 0.7), at(0.75, 0.7)] : [];
  picture.label(shape, [...within.map((point) => picture.upon(point)), ...outside]);
}

/** The side of a cone: face i lies between the apex, rim[i] and rim[i + 1]. */
interface Side {
  /** Unit vectors, counter-clockwise as seen from outside the ball; the last repeats the first. */
  rim: Triple[];
  /** The outward normal of each face. */
  normals: Triple[];
}

function sideOf(given: Triple[], axis: Triple, spread: number): Side {
  const next = (list: Triple[], i: number) => list[(i + 1) % list.length];
  const rays = given.filter((ray, i) => norm(minus(ray, next(given, i))) > 1e-7 * spread);
  const winding = rays.reduce((sum, ray, i) => sum + dot(cross(ray, next(rays, i)), axis), 0);
  if (winding < 0) rays.reverse();
  const side: Side = { rim: [], normals: [] };
  rays.forEach((ray, i) => {
    const normal = unit(cross(next(rays, i), ray));
    for (const point of greatArc(ray, next(rays, i))) {
      side.rim.push(point);
      side.normals.push(normal);
    }
  });
  side.rim.push(side.rim[0]);
  return side;
}

function addSolid(picture: Picture, shape: ConeShape, side: Side, axis: Triple, radius: number) {
  const { normals } = side;
  const rim = side.rim.map((point) => times(point, radius));
  const filled = shape.fill !== false;
  const facing = (face: number) => normals[face][2] > 0;
  const rimRuns = runs(rim, (face) => facing(face) || rim[face][2] + rim[face + 1][2] > 0);
  const seen = rimRuns.filter((run) => run.key).map((run) => run.points);
  const hidden = rimRuns.filter((run) => !run.key).map((run) => run.points);
  const cap = visiblePart(rim, radius, true);

  normals.forEach((normal, face) => {
    const before = (face + normals.length - 1) % normals.length;
    const crease = dot(normal, normals[before]) < CREASE;
    const silhouette = facing(face) !== facing(before);
    if (silhouette || crease) {
      (silhouette || facing(face) ? seen : hidden).push([ORIGIN, rim[face]]);
    }
  });

  // A wide cone is paler, and gives way to a narrow one within it.
  const narrowness = clamp(dot(mean(side.rim), axis), 0, 1);
  const strength = 0.5 + 0.5 * narrowness;
  picture.add(shape, filled ? Layer.backFaces : Layer.behind, () => {
    if (filled) shadeFaces(picture, shape, rim, normals, false, 0.2 * strength);
    picture.stroke(hidden, hiddenStrokeOf(shape));
  });
  picture.add(shape, filled ? Layer.frontFaces - 0.5 + narrowness / 2 : Layer.behind, () => {
    if (filled) {
      shadeFaces(picture, shape, rim, normals, true, 0.42 * strength);
      picture.fill(cap, tint(inkOf(shape), 0.55), 0.3 * strength);
      picture.stroke(cap, { ...strokeOf(shape, 1), dashed: false, quiet: true });
    }
    picture.stroke(seen, strokeOf(shape, filled ? 2 : 1.5));
  });

  const outermost = rim.toSorted((a, b) => Math.hypot(b[0], b[1]) - Math.hypot(a[0], a[1]));
  const spaced = [0, 1, 2, 3, 4, 5].map((i) => rim[Math.floor((i * rim.length) / 6)]);
  const tip = times(axis, radius);
  const outside = [outermost[0], ...spaced].map((at) =>
    picture.beside(at, minus(at, times(tip, 0.8))),
  );
  const girth = Math.min(...spaced.map((at) => norm(minus(at, tip)))) * picture.view.scale;
  const roomy = filled && girth > 3.5 * picture.pen.em;
  const within = roomy ? [0.5, 0.38].map((share) => picture.upon(times(tip, share))) : [];
  picture.label(shape, [...within, ...outside]);
}

/** `ink` in full light at brightness 1, and in shadow at −1. */
export function tint(ink: string, brightness: number): string {
  const strength = currentTheme() === "light" ? 0.62 : 0.45;
  if (brightness > 0) return mix(ink, "#ffffff", strength * brightness);
  return mix(ink, "#04101f", -(1 - strength) * brightness);
}

/** Fill the faces turned towards the viewer, or the others. Equal neighbours are filled as one. */
function shadeFaces(
  picture: Picture,
  shape: ConeShape,
  rim: Triple[],
  normals: Triple[],
  front: boolean,
  alpha: number,
): void {
  const shade = (face: number) => {
    if (normals[face][2] > 0 !== front) return undefined;
    const lit = dot(normals[face], LIGHT) * (front ? 1 : -1);
    return Math.round(lit * SHADES) / SHADES;
  };
  for (const { key, points } of runs(rim, shade)) {
    if (key === undefined) continue;
    picture.fill([[ORIGIN, ...points]], tint(inkOf(shape), key - 0.15), alpha);
  }
}
