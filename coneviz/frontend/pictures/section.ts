/** The magnified cross-section, in which a cone of any width can be seen in its true shape. */

import { extent, greatest, range } from "d3-array";
import type { Shape } from "../draw";
import { formatNumber } from "../draw/numbers";
import { between, dot, minus, norm, ORIGIN, plus, times, type Triple, unit } from "../draw/vectors";
import { layersOf } from "../run/layers";
import { Magnifier } from "../run/magnifier";
import type { Moment } from "../run/run";
import type { Refutation } from "../run/scene";
import type { Center, Sight } from "../run/sight";
import { earlierCones } from "../run/step_geometry";
import type { Viewing } from "../run/viewing";
import { windowAt, zoomAt } from "../run/windows";

const EARLIER_OUTLINES = 3;
const EDGE = 0.93;

export interface Section {
  title: string;
  shapes: Shape[];
}

export function sectionOf(moment: Moment, sight: Sight, view: Viewing): Section {
  const layers = layersOf(view);
  const { refutation, dim } = moment.run.scene;
  const { center, cone } = sight;
  if (!center || !cone) {
    if (refutation) {
      const title = `These cuts add up to ${refutation.proved ? "zero" : "nearly zero"}`;
      return { title, shapes: headToTail(refutation) };
    }
    const label = "No point of F is known";
    return {
      title: "Cross-section",
      shapes: [{ kind: "label", at: ORIGIN, label, role: "muted" }],
    };
  }
  const size = sight.original ? originalWindow(moment, sight, center) : windowAt(moment);
  const magnifier = new Magnifier(center, size, dim);
  const { method } = moment.run;
  const { under = [], beside = [], over = [] } = method.section(moment, sight, magnifier, view);
  const shapes = [...under];
  (layers.includes("blocks") ? sight.blocks : []).forEach((block, index) => {
    const points = block ? magnifier.outline(block) : [];
    const role = method.blockRole(index);
    shapes.push({ kind: "polygon", points, fill: false, role });
    const at = greatest(inSight(points), (point) => norm(point) + 0.2 * point[index % 2]);
    const label = moment.run.scene.inner ? moment.run.scene.blocks[index] : `block ${index}`;
    if (at) shapes.push({ kind: "label", at, label, role });
  });
  const outline = magnifier.outline(cone);
  shapes.push({ kind: "polygon", points: outline, id: "F", dashed: sight.borrowed });
  shapes.push(nameOf(outline, center.radius > size));
  shapes.push(...beside);
  if (center.radius > 0 && layers.includes("ball")) shapes.push(...ball(center, size, dim));
  if (!sight.original) shapes.push(...earlierOutlines(moment, size));
  shapes.push(...over);
  if (!moment.hurried) shapes.push(...cutAndIterate(moment, sight, center, magnifier, view.simple));
  shapes.push({ kind: "scalebar", unit: size, id: "scale" });
  if (!sight.original) shapes.push(...zoomNote(moment));
  if (size > 0.7) return { title: dim === 3 ? "Cross-section" : "F at its centre", shapes };
  const name = view.simple ? "Magnified" : `${dim === 3 ? "Section" : "F"} magnified`;
  return { title: `${name} ${magnification(size)}`, shapes };
}

function magnification(size: number, digits = 2): string {
  const factor = formatNumber(1 / size, digits);
  return `${factor}${factor.includes("×") ? "-fold" : "×"}`;
}

/** A rescaling that changes the magnification says so, and outlines what the window held before. */
function zoomNote(moment: Moment): Shape[] {
  const { before, now, after } = zoomAt(moment);
  if (Math.abs(after / before - 1) < 0.005) return [];
  const [way, factor] = after > before ? ["out", after / before] : ["in", before / after];
  const corners = range(4).map((i) => (i + 0.5) * (Math.PI / 2));
  const points = corners.map((turn) =>
    times([Math.cos(turn), Math.sin(turn), 0], (Math.SQRT2 * before) / now),
  );
  const label = `zoomed ${way} ${magnification(1 / factor, 3)}`;
  return [
    { kind: "path", points, closed: true, role: "muted", weight: 0.6, id: "window before" },
    {
      kind: "label",
      at: [0, Math.min(before / now + 0.1, 0.92)],
      label,
      role: "muted",
      id: "zoom",
    },
  ];
}

/** F never changes in the original space, but its slices do. */
function originalWindow({ run }: Moment, sight: Sight, center: Center): number {
  if (!run.scene.slices) return 1.5 * run.scene.frames.reach[0];
  const rim = new Magnifier(center, 1, 3).polygon(sight.cone?.rays ?? []);
  return Math.min(2 ** Math.ceil(Math.log2(1.1 * Math.max(...rim.map(norm)))), 2.5);
}

function isInWindow([across, up]: Triple): boolean {
  return Math.max(Math.abs(across), Math.abs(up)) < EDGE;
}

/** Some points along an outline, of those that are well inside the window. */
function inSight(outline: Triple[]): Triple[] {
  const pieces = outline.length < 12 ? 64 : 1;
  return outline
    .flatMap((corner, i) =>
      range(pieces).map((piece) =>
        between(corner, outline[(i + 1) % outline.length], piece / pieces),
      ),
    )
    .filter((point) => norm(point) < EDGE - 0.08);
}

/** The name of F, just outside its upper left. */
function nameOf(outline: Triple[], overflows: boolean): Shape {
  if (overflows) return { kind: "label", at: [0, 0.65], label: "F fills the window", role: "cone" };
  const corner = greatest(inSight(outline), (point) => 0.6 * point[1] - point[0]);
  const at: Triple = corner ? plus(corner, [-0.09, 0.05, 0]) : [-0.6, 0.6, 0];
  return { kind: "label", at, label: "F", role: "cone" };
}

/** F as it was at the start and before the last few rescalings, to scale: the rings of a tree. */
function earlierOutlines(moment: Moment, size: number): Shape[] {
  const { run, step, morph } = moment;
  const { dim, slices, frames } = run.scene;
  if (run.frame(step) + morph === 0 || !(frames.lower[0] > 0)) return [];
  const outlines = earlierCones(moment, EARLIER_OUTLINES).map(
    ({ cone, center, age, frame }): Shape => {
      const points = new Magnifier(center, size, dim).outline(cone);
      const style = { kind: "polygon", points, role: "ink", weight: 0.7 } as const;
      if (frame === 0 && !slices) return { ...style, id: "original" };
      return {
        ...style,
        fill: false,
        dashed: true,
        opacity: 0.7 - 0.18 * age,
        id: `earlier ${age}`,
      };
    },
  );
  // The first F is the mark of scale. Its ball stands for it in a slice, and is a dot when tiny.
  const radius = frames.lower[0] / size;
  const ball: Shape = { kind: "ball", radius, role: "ink", weight: 0.7, id: "original" };
  const speck: Shape = { kind: "points", points: radius < 0.03 ? [ORIGIN] : [], weight: 0.6 };
  const label = slices ? "● width at first" : "● F at first";
  return [
    ...outlines,
    ...(slices ? [ball] : []),
    speck,
    { kind: "label", at: [0.7, -0.92], label },
  ];
}

/** The rays through the ball meet the plane in a circle of radius τ/√(1 − τ²). */
function ball({ radius: width }: Center, size: number, dim: number): Shape[] {
  const radius = (dim === 3 ? width / Math.sqrt(Math.max(1 - width ** 2, 1e-4)) : width) / size;
  const spoke: Shape = { kind: "path", points: [ORIGIN, [radius, 0, 0]], role: "ball", label: "τ" };
  return [
    { kind: "ball", radius, fill: false, id: "ball" },
    ...(radius > 0.25 && radius < 1 ? [spoke] : []),
    {
      kind: "points",
      points: [ORIGIN],
      role: "ball",
      weight: 0.6,
      label: radius > 0.25 ? "z̄" : "",
    },
  ];
}

function cutAndIterate(
  moment: Moment,
  sight: Sight,
  center: Center,
  magnifier: Magnifier,
  simple: boolean,
) {
  const shapes: Shape[] = [];
  const line = sight.d && magnifier.line(sight.d);
  if (line && Math.abs(line.offset) < 1.4) {
    shapes.push({ kind: "halfspace", ...line, radius: 4, id: "cut" });
    const along: Triple = [-line.normal[1], line.normal[0], 0];
    const foot = times(line.normal, line.offset - 0.1);
    const at = [0.55, -0.55, 0].map((far) => plus(foot, times(along, far))).find(isInWindow);
    if (at) shapes.push({ kind: "label", at, label: "cut", role: "cut" });
  }
  const shown = moment.run.method.sectionPoint(moment, sight);
  if (!shown || norm(shown.point) === 0) return shapes;
  const { point: x, name } = shown;
  const point = magnifier.point(x);
  if (point && isInWindow(point)) {
    shapes.push({ kind: "points", points: [point], role: "x", label: name, id: "x", weight: 1.2 });
    return shapes;
  }
  if (simple || (sight.stretch && !sight.original)) return shapes;
  const heading = magnifier.heading(x);
  const direction: Triple = [Math.cos(heading), Math.sin(heading), 0];
  const along = dot(x, center.point);
  const angle = Math.atan2(norm(minus(x, times(center.point, along))), along);
  const label = `${name} is ${formatNumber((angle * 180) / Math.PI, angle > 1 ? 3 : 2)}° away`;
  const [start, to] = [times(direction, 0.84), direction];
  shapes.push({ kind: "arrow", start, to, label, id: "towards x", weight: 0.8 });
  return shapes;
}

/** Gordan's certificate: laid head to tail, its cuts come back to where they began. */
function headToTail({ flat, names }: Refutation): Shape[] {
  const corners = [ORIGIN];
  for (const index of range(flat.length)) corners.push(plus(corners[index], flat.vector(index)));
  const [[left = 0, right = 0], [bottom = 0, top = 0]] = [0, 1].map((axis) =>
    extent(corners, (corner) => corner[axis]),
  );
  const middle: Triple = [(left + right) / 2, (bottom + top) / 2, 0];
  const scale = 1.45 / (Math.max(right - left, top - bottom) || 1);
  const placed = corners.map((corner) => times(minus(corner, middle), scale));
  return names.map((label, index) => {
    // Cuts that lie along one line would hide each other, so each stands a little to its right.
    const [start, to] = [placed[index], placed[index + 1]];
    const aside = times(unit([to[1] - start[1], start[0] - to[0], 0]), 0.04);
    return { kind: "arrow", start: plus(start, aside), to: plus(to, aside), role: "cut", label };
  });
}
