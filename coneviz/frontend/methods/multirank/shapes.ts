/** The multi-rank method in the main picture: the kept cuts, their hull, y and the ellipsoid. */

import { max } from "d3-array";
import type { Shape } from "../../draw";
import { between, norm, ORIGIN, times, type Triple, unit } from "../../draw/vectors";
import { apply, mapOf, product } from "../../run/maps";
import type { Moment, Run } from "../../run/run";
import type { Sight } from "../../run/sight";
import { number } from "../../run/words";
import { cutsAt, type Hulls, hullsOf, type KeptCut, stretchOf, VANISHED } from "./hulls";

/** A shorter y is magnified, to no more than `LONGEST_ARROW`. */
const SHORTEST_ARROW = 0.2;
const LONGEST_ARROW = 0.8;
const MOST_NAMES = 5;
const MOST_ROOM = 1.5;
const ROOM_BESIDE_OWN = 1.1;
/** The simple view has no globe, but the cuts and the ellipsoid are measured against this. */
const UNIT_BALL: Shape = { kind: "ball", fill: false, role: "muted", weight: 0.5, opacity: 0.7 };

/** Room for the ellipsoids, or for most of a long one. They may reach into the picture's margin. */
export function hullRoom(run: Run) {
  const longest = max(hullsOf(run).enclosures.longest) ?? 0;
  const room = Math.min(longest, run.scene.own ? ROOM_BESIDE_OWN : MOST_ROOM);
  return { behind: Math.max(1, room), around: Math.max(1, room - 0.1) };
}

export function hullShapes(moment: Moment, hulls: Hulls, sight: Sight, simple: boolean): Shape[] {
  if (sight.original) {
    return [
      ...basisShapes(moment, hulls, sight),
      ...planeShapes(moment, sight),
      ...byShapes(moment, sight),
    ];
  }
  return [
    ...(simple && sight.center ? [UNIT_BALL] : planeShapes(moment, sight)),
    ...ellipsoidShapes(moment, hulls),
    ...keptShapes(moment, movingCuts(moment, hulls)),
    ...nearestShapes(moment, sight),
  ];
}

/** A stretch turns the normal d of a plane into R^(−1/2)d. It does not do that to a shadow. */
export function movingCuts({ run, step, morph }: Moment, hulls: Hulls): KeptCut[] {
  const cuts = cutsAt(run, hulls, step);
  if (morph === 0) return cuts;
  if (run.scene.slices) return [];
  const turn = stretchOf(hulls, run.frame(step), -morph);
  return cuts.map((cut) => ({ ...cut, d: unit(apply(turn, cut.d)) }));
}

function keptShapes({ run, hurried, morph }: Moment, cuts: KeptCut[]): Shape[] {
  const isQuiet = hurried || morph > 0;
  const named = !isQuiet && cuts.length <= MOST_NAMES;
  const arrows = cuts.map(({ name, d, weight, isNew }): Shape => {
    const label = isNew ? `new cut ${name}` : weight > 0 ? name : `${name}, dropped`;
    return {
      kind: "arrow",
      to: d,
      id: name,
      label: named || (isNew && !hurried) ? label : undefined,
      role: isNew ? "cut" : weight > 0 ? "hull" : "muted",
      weight: isNew ? 0.8 : 0.55,
      dashed: weight === 0,
    };
  });
  const corners = cuts.filter((cut) => cut.weight > 0).map((cut) => cut.d);
  const name = run.scene.slices ? "shadow of the hull" : "hull";
  return [...simplexShapes(corners, isQuiet ? undefined : name), ...arrows];
}

/** The kept cuts are affinely independent, so every two of them span an edge of their hull. */
function simplexShapes(corners: Triple[], label: string | undefined): Shape[] {
  const style = { role: "hull", id: "hull", label } as const;
  if (corners.length < 2) return [];
  if (corners.length === 2) {
    // The label goes to the middle point, which must not be y.
    const points = corners.toSpliced(1, 0, between(corners[0], corners[1], 0.22));
    return [{ kind: "path", points, weight: 1.5, ...style }];
  }
  if (corners.length === 3) return [{ kind: "polygon", points: corners, ...style }];
  return corners.flatMap((corner, i) =>
    corners.slice(0, i).map((other): Shape => {
      const edge = { kind: "path", points: [other, corner], role: "hull", weight: 0.6 } as const;
      return i === 1 ? { ...edge, ...style } : edge;
    }),
  );
}

function planeShapes({ hurried }: Moment, { d }: Sight): Shape[] {
  return d && !hurried ? [{ kind: "halfspace", normal: d, id: "cut", opacity: 0.55 }] : [];
}

/** The dot is y itself. A rescaling has none: the cuts that it carries over have a new one. */
function nearestShapes({ run, step, morph, hurried }: Moment, { x, at }: Sight): Shape[] {
  if (morph > 0) return [];
  const { steps, slices } = run.scene;
  const dot = { kind: "points", role: "x", weight: 1.2 } as const;
  if (steps.length[step] < VANISHED) return [{ ...dot, points: [ORIGIN], label: "y = 0", id: "x" }];
  const name = slices && run.hasCut(step) ? "shadow of y" : "y";
  const showsOld = run.hasCut(step) && !hurried && norm(at) > 0;
  return [
    ...(showsOld ? [{ ...magnified(at, "old y"), id: "at", opacity: 0.5, weight: 0.7 }] : []),
    { ...magnified(x, name), id: "x", weight: 1.1 },
    { ...dot, points: [x], id: "nearest" },
  ];
}

/** An arrow that is long enough to see, by a round factor that its label states. */
function magnified(y: Triple, name: string): Shape {
  const length = norm(y);
  if (length >= SHORTEST_ARROW || length === 0) return { kind: "arrow", to: y, label: name };
  const power = 10 ** Math.floor(Math.log10(LONGEST_ARROW / length));
  const factor = power * ([5, 2].find((digit) => digit * power * length <= LONGEST_ARROW) ?? 1);
  const label = `${name}, enlarged ${number(factor, 1)}${factor < 1e6 ? "×" : "-fold"}`;
  return { kind: "arrow", to: times(y, factor), label, dashed: true };
}

function ellipsoidShapes({ run, step, morph }: Moment, hulls: Hulls): Shape[] {
  const [kind, frame] = [run.kind(step), run.frame(step)];
  if (kind !== "enclosure" && kind !== "rescaling") return [];
  const style = { kind: "ellipsoid", role: "ellipsoid" } as const;
  const name = run.scene.slices ? "slice of the ellipsoid" : "proved ellipsoid";
  const label = morph < 1 ? name : "now the unit ball";
  const matrix = stretchOf(hulls, frame, morph - 1);
  const now: Shape = {
    ...style,
    matrix,
    wire: true,
    label,
    id: "ellipsoid",
    opacity: 1 - morph / 2,
  };
  if (kind === "enclosure") return [now];
  const before = stretchOf(hulls, frame, -1);
  const ghost: Shape = { ...style, matrix: before, fill: false, dashed: true, opacity: 0.6 };
  return [ghost, now, ...stretchArrows(hulls, frame, morph)];
}

/** Along each axis that changes much, from where the ellipsoid ended to where it ends now. */
function stretchArrows({ enclosures }: Hulls, frame: number, morph: number): Shape[] {
  const lengths = enclosures.lengths.row(frame);
  return enclosures.axes.vectors(frame).flatMap((axis, i) => {
    const [from, to] = [lengths[i], lengths[i] ** (1 - morph)];
    if (Math.abs(to - from) < 0.15) return [];
    return [1, -1].map(
      (side): Shape => ({
        kind: "arrow",
        start: times(axis, side * from),
        to: times(axis, side * to),
        role: "rescaling",
        weight: 0.8,
        label: side > 0 ? `× ${number(to / from, 2)}` : undefined,
        id: side > 0 ? `stretch ${i}` : undefined,
      }),
    );
  });
}

/** The current unit ball as the original space sees it. Only a slice's is not to scale. */
function basisShapes({ run, step, morph }: Moment, hulls: Hulls, { stretch }: Sight): Shape[] {
  const style = { kind: "ellipsoid", role: "ellipsoid", wire: true, id: "B" } as const;
  if (run.scene.slices)
    return stretch ? [{ ...style, matrix: stretch, label: "ellipsoid of B, not to scale" }] : [];
  const frame = run.frame(step);
  const B = mapOf(hulls.enclosures.basis.vectors(frame));
  const after = (power: number) => product(B, stretchOf(hulls, frame, -power));
  const now: Shape = { ...style, matrix: morph > 0 ? after(morph) : B, label: "ellipsoid of B" };
  if (run.kind(step) !== "enclosure") return [now];
  const next = { matrix: after(1), wire: false, dashed: true, id: "ellipsoid" };
  return [now, { ...style, ...next, label: "proved ellipsoid" }];
}

function byShapes({ run, step }: Moment, { x }: Sight): Shape[] {
  if (run.scene.steps.length[step] < VANISHED)
    return [{ kind: "points", points: [ORIGIN], role: "x", label: "By = 0", id: "x" }];
  return [{ kind: "arrow", to: unit(x), label: "direction of By", id: "x", weight: 1.15 }];
}
