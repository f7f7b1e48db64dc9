/** Curves and areas on a sphere about the origin, in eye coordinates. */

import {
  arc,
  between,
  cross,
  dot,
  flatArc,
  minus,
  norm,
  ORIGIN,
  plus,
  type Triple,
  TURN,
  times,
  turnBetween,
  unit,
} from "./vectors";

/** Points along the shorter great arc between two unit vectors, without the last. */
export function greatArc(from: Triple, to: Triple): Triple[] {
  if (norm(minus(to, from)) < 0.07) return [from];
  const sideways = minus(to, times(from, dot(from, to)));
  const angle = Math.atan2(norm(sideways), dot(from, to));
  return arc(ORIGIN, from, unit(sideways), 0, angle).slice(0, -1);
}

/** The circle about `center` at right angles to the unit vector `normal`, counter-clockwise. */
export function circle(center: Triple, normal: Triple, radius: number): Triple[] {
  const level = Math.hypot(normal[0], normal[1]) < 1e-9;
  const first: Triple = level ? [1, 0, 0] : unit([-normal[1], normal[0], 0]);
  return arc(center, times(first, radius), times(cross(normal, first), radius));
}

/** Twice the signed area that a closed line encloses in the picture. */
function signedArea(line: readonly Triple[]): number {
  let sum = 0;
  for (let i = 1; i + 1 < line.length; i++) {
    sum += cross(minus(line[i], line[0]), minus(line[i + 1], line[0]))[2];
  }
  return sum;
}

/**
 * The outlines of what is seen of an area on the sphere. `rim` is closed and has the area on its
 * left. Where it passes behind the sphere, the sphere's own outline takes its place.
 */
export function visiblePart(rim: readonly Triple[], radius: number, convex: boolean): Triple[][] {
  const seen = (point: Triple) => point[2] > -1e-9;
  const start = rim.findIndex((point, i) => i > 0 && seen(point) && !seen(rim[i - 1]));
  if (start < 0) {
    const area = signedArea(rim) / radius ** 2;
    const least = convex ? 6 : 0;
    if (seen(rim[0])) return area < -least ? [flatArc(radius), [...rim]] : [[...rim]];
    return area > least ? [flatArc(radius)] : [];
  }
  const loop = [...rim.slice(start - 1, -1), ...rim.slice(0, start + 1)];
  const outline: Triple[] = [];
  let exit: Triple | undefined;
  for (let i = 1; i < loop.length; i++) {
    const [from, to] = [loop[i - 1], loop[i]];
    if (seen(from) !== seen(to)) {
      const crossing = times(unit(between(from, to, from[2] / (from[2] - to[2]))), radius);
      if (seen(from)) exit = crossing;
      else if (exit) outline.push(...alongOutline(exit, crossing, radius, convex));
    }
    if (seen(to)) outline.push(to);
  }
  return [outline];
}

function alongOutline(from: Triple, to: Triple, radius: number, convex: boolean): Triple[] {
  const start = Math.atan2(from[1], from[0]);
  const turn = turnBetween(from, to);
  // A convex area holds at most half of a great circle, so a longer turn comes from rounding.
  return flatArc(radius, start, start + (convex && turn > 0.75 * TURN ? turn - TURN : turn));
}

/** Meridians and parallels of the unit sphere, 30° apart. The equator comes first. */
export const GRATICULE: readonly Triple[][] = [
  ...[0, -2, -1, 1, 2].map((step) => {
    const latitude = (step * Math.PI) / 6;
    return flatArc(Math.cos(latitude)).map((point) => plus(point, [0, 0, Math.sin(latitude)]));
  }),
  ...[0, 1, 2, 3, 4, 5].map((step) => {
    const longitude = (step * Math.PI) / 6;
    return arc(ORIGIN, [Math.cos(longitude), Math.sin(longitude), 0], [0, 0, 1]);
  }),
];
