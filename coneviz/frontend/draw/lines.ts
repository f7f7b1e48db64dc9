/** Arrows, points, paths and polygons. In 3D, what is nearer is drawn larger and stronger. */

import { inkOf, Layer, type Picture, strokeOf } from "./picture";
import type { Pixel } from "./pixels";
import type { Arrow, Label, Points, Polygon, Polyline } from "./shapes";
import { circle } from "./sphere";
import { color, mix } from "./theme";
import {
  between,
  clamp,
  mean,
  minus,
  norm,
  ORIGIN,
  plus,
  runs,
  type Triple,
  times,
  unit,
} from "./vectors";

const FADING_STEPS = 6;

export function addArrow(picture: Picture, shape: Arrow): void {
  const { view, pen } = picture;
  const [start, tip] = [view.eye(shape.start ?? ORIGIN), view.eye(shape.to)];
  const direction = unit(minus(tip, start));
  const nearness = clamp(tip[2], -1, 1);
  const weight = (shape.weight ?? 1) * (1 + 0.22 * nearness);
  const ink = mix(inkOf(shape), color("paper"), 0.25 * Math.max(-nearness, 0));
  const usual = (15 * pen.unit * Math.sqrt(weight)) / view.scale;
  // The head keeps its length in the picture, so that an arrow seen nearly end-on still points.
  const slant = Math.hypot(direction[0], direction[1]);
  const head = Math.min(usual / Math.max(slant, 0.3), 0.6 * norm(minus(tip, start)));
  const girth = 0.36 * Math.min(usual, head);
  const neck = minus(tip, times(direction, head));
  const shaft = [[start, view.dim === 2 ? between(neck, tip, 0.3) : neck]];

  picture.add(shape, Layer.arrows + nearness / 2, () => {
    const width = 2.8 * weight;
    if (!shape.dashed)
      picture.stroke(shaft, { color: color("paper"), width: width + 2, alpha: 0.55 });
    if (view.dim === 2) {
      const wing: Triple = [-girth * direction[1], girth * direction[0], 0];
      const notch = between(neck, tip, 0.2);
      picture.fill([[tip, plus(neck, wing), notch, minus(neck, wing)]], ink, 1);
    } else {
      paintSolidHead(picture, tip, neck, girth, ink);
    }
    picture.stroke(shaft, { color: ink, width, dashed: shape.dashed });
    pen.clutter.addSpot(...view.pixel(between(neck, tip, 0.4)), 5 * pen.unit);
  });

  const across: Triple = [-direction[1], direction[0], 0];
  const middle = between(start, tip, 0.55);
  const sides = [picture.beside(middle, across), picture.beside(middle, times(across, -1))];
  const end = picture.beside(tip, direction);
  picture.label(shape, norm(start) > 0 ? [...sides, end] : [end, end, ...sides]);
}

/** An arrowhead as a small cone. Its base shows when the arrow points away. */
function paintSolidHead(picture: Picture, tip: Triple, neck: Triple, girth: number, ink: string) {
  const axis = minus(tip, neck);
  const sideways = Math.hypot(axis[0], axis[1]) || 1;
  const tilted = unit([axis[0], axis[1], 0.45 * axis[2]]);
  const base = circle(neck, tilted, girth).filter((_, i) => i % 5 === 0);
  const wing = times([-axis[1], axis[0], 0], girth / sideways);
  picture.fill([[tip, plus(neck, wing), minus(neck, wing)]], ink, 1);
  picture.fill([base], axis[2] < 0 ? mix(ink, "#000000", 0.3) : ink, 1);
}

export function addPoints(picture: Picture, shape: Points): void {
  const { view, pen } = picture;
  const points = shape.points.map(view.eye);
  const last = points.at(-1);
  if (!last) return;
  const size = 4.2 * (shape.weight ?? 1);
  const far = points.filter((point) => point[2] < 0).map(view.pixel);
  const near = points.filter((point) => point[2] >= 0).map(view.pixel);
  const paint = (pixels: Pixel[], ink: string, scale: number) => () => {
    if (pixels.length > 0) pen.markers(pixels, shape.marker ?? "dot", ink, size * scale);
  };
  picture.add(shape, Layer.contents, paint(far, mix(inkOf(shape), color("paper"), 0.35), 0.8));
  picture.add(shape, Layer.markers, paint(near, inkOf(shape), 1));
  picture.label(shape, [picture.beside(last, last, size * pen.unit)]);
}

export function addPath(picture: Picture, shape: Polyline): void {
  const { view, pen } = picture;
  const points = shape.points.map(view.eye);
  const last = points.at(-1);
  if (!last) return;
  if (shape.closed) points.push(points[0]);
  const strength = (i: number) => {
    const recency = Math.ceil((FADING_STEPS * (i + 1)) / (points.length - 1)) / FADING_STEPS;
    const far = points[i][2] + points[i + 1][2] < 0;
    return (shape.fade ? 0.08 + 0.62 * recency ** 2 : 1) * (far ? 0.5 : 1);
  };
  picture.add(shape, Layer.lines, () => {
    const opacity = pen.opacity;
    for (const [alpha, group] of grouped(runs(points, strength))) {
      pen.opacity = opacity * alpha;
      picture.stroke(group, { ...strokeOf(shape, shape.fade ? 1.3 : 1.8), quiet: !!shape.fade });
      if (shape.dots) pen.markers(group.flat().map(view.pixel), "dot", inkOf(shape), 2.3);
    }
  });
  const middle = (points.length - 1) / 2;
  const [before, after] = [points[Math.floor(middle)], points[Math.ceil(middle)]];
  picture.label(shape, [picture.beside(between(before, after, 0.5)), picture.beside(last)]);
}

function grouped(pieces: { key: number; points: Triple[] }[]): Map<number, Triple[][]> {
  const groups = new Map<number, Triple[][]>();
  for (const { key, points } of pieces) {
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(points);
  }
  return groups;
}

export function addPolygon(picture: Picture, shape: Polygon): void {
  const corners = shape.points.map(picture.view.eye);
  if (corners.length === 0) return;
  const outline = [...corners, corners[0]];
  const filled = shape.fill !== false;
  picture.add(shape, Layer.backFaces, () => {
    if (filled) picture.fill([outline], inkOf(shape), 0.22);
    picture.stroke([outline], strokeOf(shape, filled ? 2.2 : 1.6));
  });
  const center = mean(corners);
  const spaced = [0, 1, 2, 3, 4].map((i) => corners[Math.floor((i * corners.length) / 5)]);
  const outside = spaced.map((corner) => picture.beside(corner, minus(corner, center)));
  const nearest = Math.min(...spaced.map((corner) => norm(minus(corner, center))));
  const roomy = filled && nearest * picture.view.scale > 3 * picture.pen.em;
  picture.label(shape, roomy ? [picture.upon(center), ...outside] : outside);
}

export function addLabel(picture: Picture, shape: Label): void {
  picture.label(shape, [picture.upon(picture.view.eye(shape.at))]);
}
