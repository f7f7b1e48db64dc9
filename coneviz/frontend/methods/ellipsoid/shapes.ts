/** The ellipsoid in the main picture, and in the magnified section. */

import type { Shape } from "../../draw";
import { arc, cross, dot, ORIGIN, plus, type Triple, unit } from "../../draw/vectors";
import type { Magnifier } from "../../run/magnifier";
import { apply, mapOf, transposed } from "../../run/maps";
import type { Moment, Run } from "../../run/run";
import type { Center, Sight } from "../../run/sight";
import type { Numbers, Table } from "../../run/table";

/** `coneviz/methods/ellipsoid/scene.py` explains each field. */
export interface Ellipsoids {
  axes: Table;
  thickness: Numbers;
  radius: Numbers;
}

export const ellipsoidsOf = (run: Run) => run.scene.method_data.ellipsoids as Ellipsoids;

export function ellipsoidShapes({ run, step }: Moment, sight: Sight): Shape[] {
  const [{ steps, slices }, ellipsoids] = [run.scene, ellipsoidsOf(run)];
  const label = slices ? "shadow of the ellipsoid" : "ellipsoid";
  const matrix = ellipsoids.axes.vectors(step);
  const style = { kind: "ellipsoid", role: "ellipsoid" } as const;
  const now: Shape = { ...style, matrix, center: sight.x, wire: true, label, id: "ellipsoid" };
  if (slices || !run.isUpdate(step)) return [now];
  const before = { matrix: ellipsoids.axes.vectors(step - 1), center: steps.x.vector(step - 1) };
  const old: Shape = { ...style, ...before, fill: false, dashed: true, opacity: 0.6 };
  return [old, now, ...(run.scene.dim === 2 && sight.d ? [halving(before, sight.d)] : [])];
}

/** A cut's line runs through the origin. The ellipse is halved by its parallel through the centre. */
function halving({ matrix, center }: { matrix: Triple[]; center: Triple }, d: Triple): Shape {
  const axes = mapOf(matrix);
  const [across, up] = unit(apply(transposed(axes), d));
  const points = [-1, 1].map((side) => plus(center, apply(axes, [-side * up, side * across, 0])));
  return { kind: "path", points, role: "cut", dashed: true, label: "halved here", id: "halving" };
}

/** Where the ellipsoid meets the plane through x that is parallel to the section, to scale. */
export function ellipse({ run, step }: Moment, center: Center, magnifier: Magnifier): Shape[] {
  const { steps, slices, dim } = run.scene;
  const x = steps.x.vector(step);
  const height = dot(x, center.point);
  if (dim === 2 || slices || !(height > 0)) return [];
  const axes = mapOf(ellipsoidsOf(run).axes.vectors(step));
  const [across, pole] = [center.axes[0], center.point].map((axis) =>
    apply(transposed(axes), axis),
  );
  const first = unit(cross(pole, across));
  const second = unit(cross(pole, first));
  const rim = arc(ORIGIN, first, second).map((u) => plus(x, apply(axes, u)));
  const points = magnifier.polygon(rim);
  return [{ kind: "polygon", points, fill: false, role: "ellipsoid", id: "ellipsoid" }];
}
