/** The main picture of a method that moves one point: x, its trail, the cut and the update. */

import type { Shape } from "../../draw";
import {
  arc,
  minus,
  norm,
  ORIGIN,
  plus,
  times,
  type Triple,
  turnBetween,
  unit,
} from "../../draw/vectors";
import { layersOf } from "../../run/layers";
import type { Moment, Run } from "../../run/run";
import type { Sight } from "../../run/sight";
import { SIMPLE_RADIUS, type Viewing } from "../../run/viewing";

/** How an update is drawn. */
export interface Update {
  label: string;
  /** d itself is added, so it is drawn at the scale of x. */
  isSum?: boolean;
  isProjection?: boolean;
}

interface Extras {
  update?: Update | undefined;
  /** The method's own shapes: under the cut, and over it. */
  under?: Shape[];
  over?: Shape[];
  /** Whether the simple view, too, draws x at its true length. */
  keepsLength?: boolean;
}

export function pointShapes(
  moment: Moment,
  sight: Sight,
  view: Viewing,
  extras: Extras = {},
): Shape[] {
  const [{ run, step }, { simple }] = [moment, view];
  const { update, under = [], over = [], keepsLength } = extras;
  const { steps } = run.scene;
  // B shortens most vectors to nothing, so the original space shows only their directions.
  const isAsItIs = sight.original || (simple && keepsLength);
  const scale = isAsItIs ? 1 : simple ? simpleScale(run, step) : steps.scale[step];
  const shown = sight.original
    ? { ...sight, x: unit(sight.x), trail: sight.trail.filter(norm).map(unit) }
    : sight;
  return [
    ...under,
    ...(simple ? bareCut(moment, sight, scale) : cutShapes(moment, sight, scale, update)),
    ...over,
    ...(layersOf(view).includes("trail") ? trailShapes(moment, shown, scale) : []),
    ...iterateShapes(moment, shown, scale),
    ...(simple ? [] : nearestPointShapes(moment, sight, scale)),
    ...(simple || scale === 1 || steps.length[step] === 0 ? [] : [scaleNote(scale)]),
  ];
}

/** Only the direction of x matters, so it is drawn on the unit sphere, or far into F if inside. */
function simpleScale(run: Run, step: number): number {
  const { steps } = run.scene;
  const longest = Math.max(steps.length[step], run.isUpdate(step) ? steps.length[step - 1] : 0);
  if (longest === 0) return 1;
  return isSolved(run, step) ? longest / (0.7 * SIMPLE_RADIUS) : longest;
}

function isSolved(run: Run, step: number): boolean {
  return run.kind(step) === "inside" || (step === run.last && run.scene.status === "solved");
}

/** F and its ball are drawn on the unit sphere, but x and its updates at a scale that fits them. */
function scaleNote(scale: number): Shape {
  return { kind: "scalebar", unit: scale, role: "muted", label: "for arrows" };
}

function cutShapes(
  { run, step, hurried }: Moment,
  sight: Sight,
  scale: number,
  update?: Update,
): Shape[] {
  const { d, original } = sight;
  // A half-space that flips at every picture would only flicker.
  if (!d || hurried) return [];
  const [at, x] = [times(sight.at, 1 / scale), times(sight.x, 1 / scale)];
  const isSummand = update?.isSum && !original;
  const normal = times(d, isSummand ? 1 / scale : 0.45);
  const shapes: Shape[] = [
    { kind: "halfspace", normal: d, label: "⟨d, ·⟩ = 0", id: "cut" },
    { kind: "arrow", to: normal, role: "cut", label: "d", id: "d", weight: 0.8 },
  ];
  if (original || !run.isUpdate(step) || norm(at) === 0) return shapes;
  shapes.push({ kind: "arrow", to: at, label: "old x", id: "at", opacity: 0.5, weight: 0.7 });
  const label = update?.label;
  const style = { role: "cut", label, id: "update", dashed: true, weight: 0.7 } as const;
  shapes.push({ kind: "arrow", start: at, to: x, ...style });
  if (update?.isProjection) shapes.push(rightAngle(at, x));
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

/** The rims of the region where Condition I holds. It is not a linear image, so it cannot morph. */
export function marginShapes({ run, step, morph }: Moment, sight: Sight, view: Viewing): Shape[] {
  const { outlines, dim } = run.scene;
  if (sight.original || !layersOf(view).includes("margin")) return [];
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
