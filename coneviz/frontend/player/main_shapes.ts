/** The main picture: what a sight looks like in the drawing kit's shapes. */

import { max } from "d3-array";
import type { Shape } from "../draw";
import { radiusAround } from "../draw/cone";
import {
  arc,
  cross,
  minus,
  norm,
  ORIGIN,
  plus,
  type Triple,
  times,
  turnBetween,
  unit,
} from "../draw/vectors";
import { hullShapes, roleOfBlock } from "../hull/shapes";
import { type Layer, layersOf } from "./layers";
import { apply, type LinearMap, mapOf, product, transposed } from "./maps";
import { frameShown, type Moment } from "./moment";
import type { Viewing } from "./pictures";
import type { Run } from "./run";
import type { Refutation } from "./scene";
import { earlierCones, outlinesOf, type Sight, stillSight, turnTo } from "./step_geometry";
import { blockName } from "./words";

/** A cone thinner than this is a line in the picture, with no room for its ball. */
const VISIBLE_WIDTH = 0.02;
/** The simple view draws F this long, so that it fills the picture. */
const SIMPLE_RADIUS = 3;
const EARLIER_CONES = 6;

/** How far out F is drawn, in every frame: past the largest ball, which stands one unit out. */
export function coneRadius({ company }: Run, { simple }: Viewing): number {
  const widest = max(company, ({ scene }) => max(scene.frames.lower)) ?? 0;
  if (widest === 0) return 1;
  return simple ? SIMPLE_RADIUS : Math.max(1.4, radiusAround(widest));
}

export function globeShapes(moment: Moment, sight: Sight, view: Viewing): Shape[] {
  const { run, step } = moment;
  const { refutation, steps, hulls } = run.scene;
  const [{ simple }, layers] = [view, layersOf(view)];
  if (refutation && step === run.last) return refutationShapes(run, refutation, layers);
  const radius = coneRadius(run, view);
  const cones: Shape[] = [
    simple && sight.center
      ? { kind: "points", points: [ORIGIN], weight: 0.6, id: "origin" }
      : { kind: "globe", names: axisNames(moment, sight), axes: !simple },
    ...(simple ? growthRings(moment, sight, radius) : formerCone(moment, sight, radius)),
    ...coneShapes(moment, sight, layers, radius),
  ];
  if (hulls) return [...cones, ...hullShapes(moment, hulls, sight, simple)];
  // B shortens most vectors to nothing, so the original space shows only their directions.
  const scale = sight.original ? 1 : simple ? simpleScale(run, step) : steps.scale[step];
  const shown = sight.original
    ? { ...sight, x: unit(sight.x), trail: sight.trail.filter(norm).map(unit) }
    : sight;
  const stretches = layers.includes("grid") || (simple && !sight.original);
  return [
    ...cones,
    ...(stretches ? stretchShapes(moment, sight) : []),
    ...(layers.includes("margin") && !sight.original ? marginShapes(moment) : []),
    ...(simple ? bareCut(moment, sight, scale) : cutShapes(moment, sight, scale)),
    ...ellipsoidShapes(moment, sight),
    ...(layers.includes("trail") ? trailShapes(moment, shown, scale) : []),
    ...iterateShapes(moment, shown, scale),
    ...(simple ? [] : nearestPointShapes(moment, sight, scale)),
    ...(simple || scale === 1 || steps.length[step] === 0 ? [] : [scaleNote(scale)]),
  ];
}

/** Only the direction of x matters, so it is drawn on the unit sphere, or far into F if inside. */
function simpleScale(run: Run, step: number): number {
  const { steps, ellipsoids } = run.scene;
  const longest = Math.max(steps.length[step], run.isUpdate(step) ? steps.length[step - 1] : 0);
  if (ellipsoids || longest === 0) return 1;
  return isSolved(run, step) ? longest / (0.7 * SIMPLE_RADIUS) : longest;
}

function isSolved(run: Run, step: number): boolean {
  return run.kind(step) === "inside" || (step === run.last && run.scene.status === "solved");
}

/** F and its ball are drawn on the unit sphere, but x and its updates at a scale that fits them. */
function scaleNote(scale: number): Shape {
  return { kind: "scalebar", unit: scale, role: "muted", label: "for arrows" };
}

/** The user's names get a prime once a rescaling has changed what the coordinates measure. */
function unknownNames({ scene }: Run, rescaled: boolean): string[] {
  const own = scene.axes.map((name) => (rescaled ? `${name}′` : name));
  const names = own.length > 0 ? own : ["x₁", "x₂", "x₃"];
  return scene.n === 1 ? [names[0], "unused"] : names;
}

function axisNames(moment: Moment, sight: Sight): string[] {
  const { scene } = moment.run;
  if (!scene.slices) return unknownNames(moment.run, !sight.original && frameShown(moment) > 0);
  if (scene.hulls) return ["", "", sight.center ? "" : "last unknown"];
  return ["towards x", "towards d", sight.center ? "" : "last unknown"];
}

function blockShapes(run: Run, blocks: Sight["blocks"]): Shape[] {
  return blocks.flatMap((block, index): Shape[] => {
    const [role, label] = [roleOfBlock(run, index), blockName(run, index)];
    const id = `block ${index}`;
    if (!block) return [];
    // A block as thin as F lies under it, and is named in the magnifier instead.
    const isThin = block.rays.every((ray) => norm(minus(ray, block.inside)) < VISIBLE_WIDTH);
    return [
      { kind: "cone", ...block, fill: false, role, label: isThin ? "" : label, id, weight: 0.8 },
    ];
  });
}

/** The earlier cones, each turned so that its centre lies on that of F. */
function growthRings(moment: Moment, { center: now, original }: Sight, radius: number): Shape[] {
  const { dim } = moment.run.scene;
  if (!now || original) return [];
  const back = transposed(turnTo(now, dim));
  return earlierCones(moment, EARLIER_CONES).map(({ cone, center, frame, age }) => {
    const turn = product(back, turnTo(center, dim));
    const rays = cone.rays.map((ray) => apply(turn, ray));
    const shape = { kind: "cone", rays, inside: now.point, radius } as const;
    if (frame > 0) return { ...shape, weight: 0.55, opacity: 0.45, id: `earlier ${age}` };
    const isApart = now.radius > Math.max(3 * center.radius, VISIBLE_WIDTH);
    return {
      ...shape,
      role: "ink",
      weight: 0.5,
      opacity: 0.7,
      label: isApart ? "F at first" : "",
      id: "original",
    };
  });
}

/** During a rescaling, where F was when it began. */
function formerCone({ run, step, morph }: Moment, sight: Sight, radius: number): Shape[] {
  const isWide = (sight.center?.radius ?? 0) >= VISIBLE_WIDTH;
  const before = morph > 0 && isWide && !sight.original ? stillSight(run, step).cone : null;
  return before
    ? [{ kind: "cone", ...before, radius, fill: false, dashed: true, role: "muted" }]
    : [];
}

function coneShapes({ run }: Moment, sight: Sight, layers: readonly Layer[], radius: number) {
  const { cone, dual, center } = sight;
  const shapes = layers.includes("blocks") ? blockShapes(run, sight.blocks) : [];
  if (dual && layers.includes("dual")) {
    shapes.push({ kind: "cone", ...dual, role: "dual", label: "F*", id: "dual", opacity: 0.8 });
  }
  const isWide = (center?.radius ?? 0) >= VISIBLE_WIDTH;
  if (cone) {
    shapes.push({ kind: "cone", ...cone, radius, label: "F", id: "F", dashed: sight.borrowed });
  }
  if (center && center.radius > 0 && layers.includes("ball")) {
    const label = isWide ? "ball at z̄" : undefined;
    shapes.push({ kind: "ball", center: center.point, radius: center.radius, label, id: "ball" });
    shapes.push({ kind: "points", points: [center.point], role: "ball", weight: 0.55 });
  }
  return shapes;
}

/** The sphere under the rescaling, or under B, and in the plane a grid as well. */
function stretchShapes({ run, step, morph }: Moment, sight: Sight): Shape[] {
  const { stretch, original } = sight;
  if (!stretch || run.scene.method !== "rescaled") return [];
  if (original) {
    return [{ kind: "ellipsoid", matrix: stretch, wire: true, label: "ellipsoid of B", id: "B" }];
  }
  const along = unit(run.scene.steps.x.vector(step));
  const matrix = product(stretch, turnedTo(along, run.scene.dim));
  // The arrows stand off the line of x, where they would hide a thin F.
  const [first, second] = transposed(turnedTo(along, run.scene.dim));
  const offsets = (run.scene.dim === 2 ? [first] : [first, second]).flatMap((axis) => [
    times(axis, 0.5),
    times(axis, -0.5),
  ]);
  const surface = Math.sqrt(1 - 0.5 ** 2);
  const squeezing = [1, -1].flatMap((side) =>
    offsets.map(
      (offset, index): Shape => ({
        kind: "arrow",
        start: plus(offset, times(along, side * (surface + 0.06))),
        to: plus(offset, times(along, side * surface * 2 ** -morph)),
        role: "rescaling",
        weight: 0.8,
        opacity: 0.8,
        label: side < 0 && index === 0 ? "squeeze to ½" : undefined,
      }),
    ),
  );
  return [
    ...(run.scene.dim === 2 ? [{ kind: "grid", matrix } as const] : []),
    { kind: "ellipsoid", matrix, wire: true, id: "stretch" },
    ...squeezing,
  ];
}

/** A rotation that takes the last axis to `pole`, so that the grid lines up with the rescaling. */
function turnedTo(pole: Triple, dim: number): LinearMap {
  if (dim === 2) return transposed(mapOf([[pole[1], -pole[0], 0], pole]));
  const first = unit(cross(Math.abs(pole[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0], pole));
  return transposed([first, cross(pole, first), pole]);
}

/** The rims of the region where Condition I holds. It is not a linear image, so it cannot morph. */
function marginShapes({ run, step, morph }: Moment): Shape[] {
  const { outlines, dim } = run.scene;
  if (!outlines || (morph > 0 && morph < 1)) return [];
  return [outlines.near, outlines.far].flatMap((rims, index): Shape[] => {
    const rim = rims.vectors(run.frame(step) + morph);
    if (Number.isNaN(rim[0][0])) return [];
    const label = index === 0 ? "σ-margin" : "σ-margin, far side";
    const style = { role: "margin", label, dashed: true, id: `margin ${index}` } as const;
    if (dim === 3) return [{ kind: "path", points: rim, closed: true, ...style }];
    const [first, last] = rim;
    const curve = arc(ORIGIN, first, [-first[1], first[0], 0], 0, turnBetween(first, last));
    return [{ kind: "polygon", points: [ORIGIN, ...curve], opacity: 0.7, ...style }];
  });
}

function cutShapes({ run, step, hurried }: Moment, sight: Sight, scale: number): Shape[] {
  const { d, original } = sight;
  // A half-space that flips at every picture would only flicker.
  if (!d || hurried) return [];
  const [at, x] = [times(sight.at, 1 / scale), times(sight.x, 1 / scale)];
  const kind = run.kind(step);
  const isSummand = kind === "perceptron" && !original;
  const normal = times(d, isSummand ? 1 / scale : 0.45);
  const shapes: Shape[] = [
    { kind: "halfspace", normal: d, label: "⟨d, ·⟩ = 0", id: "cut" },
    { kind: "arrow", to: normal, role: "cut", label: "d", id: "d", weight: 0.8 },
  ];
  if (original || !run.isUpdate(step) || norm(at) === 0) return shapes;
  shapes.push({ kind: "arrow", to: at, label: "old x", id: "at", opacity: 0.5, weight: 0.7 });
  const labels = { perceptron: "+ d", improvement: "− ⟨d, x⟩d" } as Record<string, string>;
  const label = labels[kind];
  const style = { role: "cut", label, id: "update", dashed: true, weight: 0.7 } as const;
  shapes.push({ kind: "arrow", start: at, to: x, ...style });
  if (kind === "improvement") shapes.push(rightAngle(at, x));
  return shapes;
}

/** The simple view's cut: its plane, and the move that it made x take. */
function bareCut({ run, step, hurried }: Moment, sight: Sight, scale: number): Shape[] {
  if (!sight.d || hurried) return [];
  const size = run.scene.dim === 2 ? { radius: 3 * SIMPLE_RADIUS } : { shade: "none" as const };
  const cut: Shape = { kind: "halfspace", normal: sight.d, ...size, label: "cut", id: "cut" };
  if (sight.original || !run.isUpdate(step) || norm(sight.at) === 0) return [cut];
  const [start, to] = [times(sight.at, 1 / scale), times(sight.x, 1 / scale)];
  return [
    cut,
    { kind: "arrow", to: start, label: "old x", id: "at", opacity: 0.4, weight: 0.7 },
    { kind: "arrow", start, to, role: "cut", id: "update", dashed: true, weight: 0.7 },
  ];
}

/** The mark at the foot x of the perpendicular from `at`. */
function rightAngle(at: Triple, x: Triple): Shape {
  const side = Math.min(0.06, norm(x) / 2, norm(minus(at, x)) / 2);
  const [up, back] = [times(unit(minus(at, x)), side), times(unit(x), -side)];
  const points = [plus(x, up), plus(x, plus(up, back)), plus(x, back)];
  return { kind: "path", points, role: "cut", weight: 0.6 };
}

function ellipsoidShapes({ run, step }: Moment, sight: Sight): Shape[] {
  const { ellipsoids, steps, slices } = run.scene;
  if (!ellipsoids) return [];
  const label = slices ? "shadow of the ellipsoid" : "ellipsoid";
  const matrix = ellipsoids.axes.vectors(step);
  const style = { kind: "ellipsoid", role: "ellipsoid" } as const;
  const now: Shape = { ...style, matrix, center: sight.x, wire: true, label, id: "ellipsoid" };
  if (slices || !run.isUpdate(step)) return [now];
  const before = { matrix: ellipsoids.axes.vectors(step - 1), center: steps.x.vector(step - 1) };
  return [{ ...style, ...before, fill: false, dashed: true, opacity: 0.6 }, now];
}

function trailShapes({ run, step }: Moment, sight: Sight, scale: number): Shape[] {
  if (run.kind(step) === "rescaling") return [];
  const points = sight.trail.map((point) => times(point, 1 / scale));
  const recent = points.slice(points.findLastIndex((point) => norm(point) > 1.25) + 1);
  if (recent.length < 2) return [];
  return [{ kind: "path", points: recent, role: "x", fade: true, dots: true, id: "trail" }];
}

function iterateShapes({ run, step }: Moment, sight: Sight, scale: number): Shape[] {
  const name = sight.original ? "Bx" : "x";
  const x = times(sight.x, 1 / scale);
  if (norm(x) === 0) {
    return [{ kind: "points", points: [x], role: "x", label: `${name} = 0`, id: "x", weight: 1.3 }];
  }
  const label = isSolved(run, step)
    ? `${name}, inside F`
    : sight.original
      ? "direction of Bx"
      : name;
  return [{ kind: "arrow", to: x, label, id: "x", weight: 1.15 }];
}

/** Each block's point nearest to x, where the oracle worked that out. */
function nearestPointShapes({ run, step, hurried }: Moment, sight: Sight, scale: number): Shape[] {
  if (hurried || sight.original || run.scene.slices) return [];
  const points = run
    .evidence(step)
    .filter(({ kind, numbers }) => kind === "projection" && numbers[0] > 0)
    .map(({ numbers: [, , ...y] }) => times([y[0], y[1] || 0, y[2] || 0], 1 / scale));
  return [{ kind: "points", points, marker: "diamond", label: "y", id: "y" }];
}

/** The cuts of the certificate, in the original space, each with the plane that it stands on. */
function refutationShapes(run: Run, { parts, names }: Refutation, layers: readonly Layer[]) {
  const shapes: Shape[] = [
    { kind: "globe", names: unknownNames(run, false), axes: !run.scene.slices },
  ];
  if (layers.includes("blocks")) shapes.push(...blockShapes(run, outlinesOf(run, 0).blocks));
  names.forEach((label, index) => {
    const to = parts.vector(index);
    if (run.scene.dim === 2) shapes.push({ kind: "halfspace", normal: to, opacity: 0.45 });
    shapes.push({ kind: "arrow", to, role: "cut", label, id: `part ${index}` });
  });
  return shapes;
}
