/** Numbered axes in space, on the far walls of a box. */

import { least, ticks } from "d3-array";
import { formatTicks } from "./numbers";
import { inkOf, Layer, type Picture } from "./picture";
import type { Room } from "./shapes";
import { between, dot, minus, type Triple, times, triple, unit } from "./vectors";

const AXES = [0, 1, 2];
/** In em: the room that a number needs along an axis, and the least length of a numbered one. */
const TICK_ROOM = 3.6;
const SHORTEST = 2;

export function addRoom(picture: Picture, shape: Room): void {
  const { view, pen } = picture;
  const [[low, high], [first, last]] = [shape.box, shape.values];
  /** The point that lies so far along each axis, from 0 to 1, in eye coordinates. */
  const at = (shares: number[]) =>
    view.eye(AXES.map((i) => low[i] + shares[i] * (high[i] - low[i])));
  const along = (axis: number, shares: number[]) => [0, 1].map((end) => at(shares.with(axis, end)));
  const directions = AXES.map((axis) => view.eye(triple([0, 0, 0]).with(axis, 1)));
  const far = directions.map((direction): number => (direction[2] > 0 ? 0 : 1));
  const middle = at([0.5, 0.5, 0.5]);
  const [walls, grid]: Triple[][][] = [[], []];

  for (const axis of AXES) {
    const others = AXES.filter((other) => other !== axis);
    // Of the three edges along this axis, two are on the outline. The lower or left one is numbered.
    const outer = others.map((other) => along(axis, far.with(other, 1 - far[other])));
    walls.push(along(axis, far), ...outer);
    const [from, to] = least(outer, ([end]) => end[axis === 2 ? 0 : 1]) ?? outer[0];
    const length = (Math.hypot(to[0] - from[0], to[1] - from[1]) * view.scale) / pen.em;
    const values = ticks(first[axis], last[axis], Math.max(length / TICK_ROOM, 2));
    const shares = values.map((value) => (value - first[axis]) / (last[axis] - first[axis]));
    for (const share of shares) grid.push(...others.map((i) => along(i, far.with(axis, share))));
    if (length < SHORTEST) continue;

    const across = unit([from[1] - to[1], to[0] - from[0], 0]);
    const outwards = times(across, Math.sign(dot(across, minus(from, middle))));
    const beside = (share: number, gap = 0) => [
      picture.beside(between(from, to, share), outwards, gap * pen.em),
    ];
    const color = inkOf(shape);
    const text = shape.names?.[axis];
    if (text) picture.labels.push({ text, color, anchors: beside(0.5, 1.6), size: 0.85 });
    formatTicks(values).forEach((text, i) => {
      picture.labels.push({ text, color, anchors: beside(shares[i]), size: 0.6, optional: true });
    });
  }
  picture.add(shape, Layer.axes, () => {
    const line = { color: inkOf(shape), width: 1, quiet: true };
    picture.stroke(grid, { ...line, alpha: 0.14 });
    picture.stroke(walls, { ...line, alpha: 0.45 });
  });
}
