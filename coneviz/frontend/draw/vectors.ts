/** Arithmetic on triples. A point of the plane has 0 for its third coordinate. */

import type { Vec } from "./shapes";

export type Triple = readonly [number, number, number];

export const ORIGIN: Triple = [0, 0, 0];
export const TURN = 2 * Math.PI;

export const triple = (v: Vec): Triple => [v[0], v[1], v[2] ?? 0];
export const plus = (a: Triple, b: Triple): Triple => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const minus = (a: Triple, b: Triple): Triple => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const times = (a: Triple, k: number): Triple => [a[0] * k, a[1] * k, a[2] * k];
export const dot = (a: Triple, b: Triple) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Triple) => Math.sqrt(dot(a, a));
export const unit = (a: Triple) => times(a, 1 / (norm(a) || 1));
export const between = (a: Triple, b: Triple, share: number) => plus(a, times(minus(b, a), share));
export const clamp = (x: number, low: number, high: number) => Math.min(Math.max(x, low), high);

export function cross(a: Triple, b: Triple): Triple {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function mean(points: readonly Triple[]): Triple {
  return times(points.reduce(plus, ORIGIN), 1 / points.length);
}

/** Points center + cos t · a + sin t · b, for t from `from` to `to`, both ends included. */
export function arc(center: Triple, a: Triple, b: Triple, from = 0, to = TURN): Triple[] {
  const steps = Math.max(1, Math.ceil(Math.abs(to - from) / 0.06));
  const points: Triple[] = [];
  for (let i = 0; i <= steps; i++) {
    const t = from + ((to - from) * i) / steps;
    const cos = Math.cos(t);
    const sin = Math.sin(t);
    points.push([
      center[0] + (a[0] * cos + b[0] * sin),
      center[1] + (a[1] * cos + b[1] * sin),
      center[2] + (a[2] * cos + b[2] * sin),
    ]);
  }
  return points;
}

/** An arc about the origin in the plane of the picture. */
export function flatArc(radius: number, from = 0, to = TURN): Triple[] {
  return arc(ORIGIN, [radius, 0, 0], [0, radius, 0], from, to);
}

/** The angle through which one turns counter-clockwise from `a` to `b`, in [0, 2π). */
export function turnBetween(a: Triple, b: Triple): number {
  const angle = Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);
  return angle < 0 ? angle + TURN : angle;
}

/** Cut a line into its longest runs of segments that have the same key. */
export function runs<Key>(points: readonly Triple[], key: (segment: number) => Key) {
  const found: { key: Key; points: Triple[] }[] = [];
  for (let i = 0; i + 1 < points.length; i++) {
    const last = found.at(-1);
    const current = key(i);
    if (last && last.key === current) last.points.push(points[i + 1]);
    else found.push({ key: current, points: [points[i], points[i + 1]] });
  }
  return found;
}
