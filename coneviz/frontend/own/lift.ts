/** The animation that lifts a region to height 1 and draws the rays through it. */

import { type Camera, validCamera } from "../draw/camera";
import type { Shape } from "../draw/shapes";
import { between, clamp, minus, norm, triple } from "../draw/vectors";
import type { Lift } from "../run/own_data";
import type { Table } from "../run/table";
import type { OwnDrawing } from "./drawing";

export const LIFT_CAMERA: Camera = { azimuth: -1.15, elevation: 0.34, zoom: 1 };
const FROM_ABOVE = { azimuth: -Math.PI / 2, elevation: Math.PI / 2 };
/** The view tilts, the region rises, the rays grow, and the cone appears. */
const ACTS = 4;

/** `progress` runs from 0 to 1. With a `step`, that iterate is drawn in the finished cone. */
export function liftDrawing(
  lift: Lift,
  progress: number,
  camera: Partial<Camera>,
  step?: number,
): OwnDrawing {
  const [tilt, rise, grow, fill] = [0, 1, 2, 3].map((act) => eased(ACTS * progress - act));
  const rows = (table: Table) => Array.from({ length: table.length }, (_, i) => table.vector(i));
  const [apex, floor] = [triple(lift.apex), rows(lift.floor)];
  const region = rows(lift.raised).map((corner, i) => between(floor[i], corner, rise));
  const shapes: Shape[] = [
    lift.room,
    { kind: "points", points: [apex], weight: 0.8, label: tilt < 1 ? "" : "origin" },
    { kind: "polygon", points: region, label: "region", id: "region" },
  ];
  if (rise > 0) {
    const shadow = { fill: false, dashed: true, role: "muted", weight: 0.7 } as const;
    shapes.push({ kind: "polygon", points: floor, ...shadow });
  }
  for (const tip of grow > 0 ? rows(lift.tips) : []) {
    const points = [apex, between(apex, tip, grow)];
    shapes.push({ kind: "path", points, role: "cone", weight: 0.7, id: "ray" });
  }
  if (fill > 0) {
    const { cone } = lift;
    shapes.push(fill < 1 ? { ...cone, opacity: fill * (cone.opacity ?? 1) } : cone);
  }
  const to = step === undefined || fill < 1 ? apex : lift.iterate.vector(step);
  if (norm(minus(to, apex)) > 0) {
    shapes.push({ kind: "arrow", start: apex, to, label: "iterate", id: "x" });
  }

  const goal = validCamera({ ...LIFT_CAMERA, ...camera });
  const turned = (angle: "azimuth" | "elevation") =>
    FROM_ABOVE[angle] + tilt * (goal[angle] - FROM_ABOVE[angle]);
  const [verdict, values] = wordsOf(lift)[clamp(Math.ceil(ACTS * progress) - 1, 0, ACTS - 1)];
  return {
    dim: 3,
    bounds: [-1.12, 1.08, -1.08, 1],
    camera: { ...goal, azimuth: turned("azimuth"), elevation: turned("elevation") },
    title: "A region is a slice of a cone",
    shapes,
    place: "outside",
    verdict,
    values,
    key: [],
    note: lift.note,
  };
}

function wordsOf({ point }: Lift): [string, string][] {
  return [
    ["Start with the region in its plane", "A third axis, s, stands upright on it."],
    ["Lift the region to height s = 1", `Each point (${point}) becomes (${point}, 1).`],
    ["Draw rays from the origin through it", `Divide by s to get back to (${point}).`],
    ["The rays fill a cone", "A direction inside it is a point of the region."],
  ];
}

/** From 0 to 1 in the first three quarters of an act, gently. The rest is a pause. */
function eased(time: number): number {
  const share = clamp(time / 0.75, 0, 1);
  return share * share * (3 - 2 * share);
}
