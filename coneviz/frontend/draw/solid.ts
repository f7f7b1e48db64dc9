/** A see-through convex body: its near faces shaded, its outline, and its sharp edges. */

import { hiddenStrokeOf, inkOf, Layer, type Picture, strokeOf } from "./picture";
import type { Solid } from "./shapes";
import { between, dot, mean, minus, norm, type Triple, unit } from "./vectors";

const LIGHT = unit([-0.45, 0.6, 0.66]);
/** Faces of one shade are filled at once, so that no seam shows between them. */
const SHADES = 24;

export function addSolid(picture: Picture, shape: Solid): void {
  const { eye } = picture.view;
  picture.add(shape, Layer.regions, () => {
    const [points, normals] = [shape.points.map(eye), shape.normals.map(eye)];
    const isNear = normals.map((normal) => normal[2] > 0);
    const shades: Triple[][][] = Array.from({ length: SHADES + 1 }, () => []);
    let [face, corners]: [number, Triple[]] = [0, []];
    for (const corner of shape.faces) {
      if (corner >= 0) {
        corners.push(points[corner]);
        continue;
      }
      const darkness = (1 - dot(normals[face], LIGHT)) / 2;
      if (isNear[face]) shades[Math.round(SHADES * darkness)].push(corners);
      [face, corners] = [face + 1, []];
    }
    shades.forEach((faces, shade) => {
      picture.fill(faces, inkOf(shape), 0.16 + (0.6 * shade) / SHADES);
    });

    const [seen, hidden]: Triple[][][] = [[], []];
    for (const edge of shape.edges) {
      const nearSides = Number(isNear[edge[2]]) + Number(isNear[edge[3]]);
      if (edge[4] || nearSides === 1)
        (nearSides > 0 ? seen : hidden).push([points[edge[0]], points[edge[1]]]);
    }
    picture.stroke(hidden, { ...hiddenStrokeOf(shape), dashed: false, alpha: 0.4 });
    picture.stroke(seen, strokeOf(shape, 1.6));
    if (picture.pen.opacity >= 0.8) cover(picture, seen, mean(points));
  });
  if (!shape.label) return;
  const points = shape.points.map(eye);
  const center = mean(points);
  const outermost = [1, -1].flatMap((sign) =>
    [1, 0].map((axis) => points.reduce((a, b) => (sign * a[axis] > sign * b[axis] ? a : b))),
  );
  picture.label(
    shape,
    outermost.map((point) => picture.beside(point, minus(point, center))),
  );
}

/** Keep labels off the body, by marking spokes from its middle to its edges as inked. */
function cover({ view, pen }: Picture, edges: Triple[][], middle: Triple): void {
  for (const [from, to] of edges) {
    const count = Math.min((norm(minus(to, from)) * view.scale) / (0.6 * pen.em), 60);
    for (let i = 0; i < count; i++)
      pen.clutter.addLine([middle, between(from, to, i / count)].map(view.pixel));
  }
}
