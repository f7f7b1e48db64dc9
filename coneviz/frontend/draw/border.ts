/** A line across the whole picture, or a plane across a box. */

import { inkOf, Layer, type Picture, strokeOf } from "./picture";
import type { Border, Vec } from "./shapes";
import {
  between,
  cross,
  dot,
  mean,
  minus,
  norm,
  plus,
  type Triple,
  times,
  triple,
  unit,
} from "./vectors";

/** Where along a line its label may stand, the best first. */
const LABEL_PLACES = [0.86, 0.14, 0.72, 0.28, 0.58, 0.42];

export function addBorder(picture: Picture, shape: Border): void {
  const size = norm(triple(shape.normal));
  if (!(size > 0)) return;
  const [normal, offset] = [times(triple(shape.normal), 1 / size), (shape.offset ?? 0) / size];
  if (shape.box) addPlane(picture, shape, shape.box, normal, offset);
  else addLine(picture, shape, normal, offset);
}

/** The part of a convex polygon where `height` is positive, and the ends of its new side. */
function clipped(corners: readonly Triple[], height: (point: Triple) => number) {
  const [kept, ends]: Triple[][] = [[], []];
  corners.forEach((here, i) => {
    const next = corners[(i + 1) % corners.length];
    const [from, to] = [height(here), height(next)];
    if (from > 0) kept.push(here);
    if (from > 0 === to > 0) return;
    const crossing = between(here, next, from / (from - to));
    kept.push(crossing);
    ends[from > 0 ? 0 : 1] = crossing;
  });
  return { kept, ends };
}

function addLine(picture: Picture, shape: Border, normal: Triple, offset: number): void {
  const { view, pen } = picture;
  const [[left, top], [right, bottom]] = [
    view.underPixel([0, 0]),
    view.underPixel([pen.width, pen.height]),
  ];
  const window = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ].map(triple);
  const side = shape.shade === "kept" ? 1 : -1;
  const { kept, ends } = clipped(window, (point) => side * (dot(normal, point) - offset));
  if (shape.shade === "kept" || shape.shade === "removed") {
    picture.add(shape, Layer.behind, () => picture.fill([kept], inkOf(shape), 0.08));
  }
  if (ends.length === 0) return;
  const em = pen.em / view.scale;
  picture.add(shape, Layer.inFront, () => {
    picture.stroke([ends], strokeOf(shape, 1.8));
    if (shape.shade !== "ticks") return;
    const count = Math.floor(norm(minus(ends[1], ends[0])) / (0.9 * em));
    const feet = Array.from({ length: count }, (_, i) => between(ends[0], ends[1], i / count));
    const ticks = feet.map((foot) => [foot, plus(foot, times(normal, -0.32 * em))]);
    picture.stroke(ticks, { color: inkOf(shape), width: 1, alpha: 0.5, quiet: true });
  });
  if (!shape.label) return;
  const anchors = LABEL_PLACES.map((share) =>
    picture.beside(between(ends[0], ends[1], share), times(normal, side)),
  );
  // A short formula is usually set larger, but these stand side by side.
  const size = shape.label.length <= 6 ? 0.75 : 0.9;
  picture.labels.push({ text: shape.label, color: inkOf(shape), anchors, size });
}

function addPlane(
  picture: Picture,
  shape: Border,
  box: readonly Vec[],
  normal: Triple,
  offset: number,
): void {
  const [low, high] = box.map(triple);
  const middle = between(low, high, 0.5);
  const foot = plus(middle, times(normal, offset - dot(normal, middle)));
  const reach = norm(minus(high, low));
  const first = times(
    unit(cross(normal, Math.abs(normal[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0])),
    reach,
  );
  const second = cross(normal, first);
  let sheet = [plus(foot, first), plus(foot, second), minus(foot, first), minus(foot, second)];
  for (const axis of [0, 1, 2]) {
    sheet = clipped(sheet, (point) => point[axis] - low[axis]).kept;
    sheet = clipped(sheet, (point) => high[axis] - point[axis]).kept;
  }
  if (sheet.length === 0) return;
  const corners = sheet.map(picture.view.eye);
  picture.add(shape, Layer.inFront, () => {
    picture.fill([corners], inkOf(shape), 0.1);
    picture.stroke([[...corners, corners[0]]], strokeOf(shape, 1.3));
  });
  const center = mean(corners);
  picture.label(
    shape,
    corners.map((corner) => picture.beside(corner, minus(corner, center))),
  );
}
