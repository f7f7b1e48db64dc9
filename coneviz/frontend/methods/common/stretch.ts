/** The pictures of a rescaling: what it does to the unit sphere, and to a grid. */

import { range } from "d3-array";
import type { Shape } from "../../draw";
import { cross, plus, times, type Triple, unit } from "../../draw/vectors";
import { layersOf } from "../../run/layers";
import { Magnifier } from "../../run/magnifier";
import { apply, type LinearMap, mapOf, product, transposed } from "../../run/maps";
import type { Moment } from "../../run/run";
import type { Sight } from "../../run/sight";
import { centerOf } from "../../run/step_geometry";
import type { Viewing } from "../../run/viewing";
import { zoomAt } from "../../run/windows";

/** The direction that a rescaling squeezes, by what factor, and that factor in words. */
export interface Squeeze {
  along: Triple;
  factor: number;
  words: string;
}

/** The sphere under the rescaling, or under B, and in the plane a grid as well. */
export function stretchShapes(
  moment: Moment,
  sight: Sight,
  view: Viewing,
  squeeze: Squeeze | null,
): Shape[] {
  const [{ dim }, { stretch, original }] = [moment.run.scene, sight];
  if (!stretch || !(layersOf(view).includes("grid") || (view.simple && !original))) return [];
  if (original) {
    return [{ kind: "ellipsoid", matrix: stretch, wire: true, label: "ellipsoid of B", id: "B" }];
  }
  const matrix = squeeze ? product(stretch, turnedTo(squeeze.along, dim)) : stretch;
  return [
    ...(dim === 2 ? [{ kind: "grid", matrix } as const] : []),
    { kind: "ellipsoid", matrix, wire: true, id: "stretch" },
    ...(squeeze ? squeezeArrows(moment, squeeze) : []),
  ];
}

function squeezeArrows({ run, morph }: Moment, { along, factor, words }: Squeeze): Shape[] {
  // The arrows stand off the line of x, where they would hide a thin F.
  const [first, second] = transposed(turnedTo(along, run.scene.dim));
  const offsets = (run.scene.dim === 2 ? [first] : [first, second]).flatMap((axis) => [
    times(axis, 0.5),
    times(axis, -0.5),
  ]);
  const surface = Math.sqrt(1 - 0.5 ** 2);
  return [1, -1].flatMap((side) =>
    offsets.map(
      (offset, index): Shape => ({
        kind: "arrow",
        start: plus(offset, times(along, side * (surface + 0.06))),
        to: plus(offset, times(along, side * surface * (1 / factor) ** -morph)),
        role: "rescaling",
        weight: 0.8,
        opacity: 0.8,
        label: side < 0 && index === 0 ? `squeeze to ${words}` : undefined,
      }),
    ),
  );
}

/** A rotation that takes the last axis to `pole`, so that the grid lines up with the rescaling. */
function turnedTo(pole: Triple, dim: number): LinearMap {
  if (dim === 2) return transposed(mapOf([[pole[1], -pole[0], 0], pole]));
  const first = unit(cross(Math.abs(pole[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0], pole));
  return transposed([first, cross(pole, first), pole]);
}

/** In the section, lines that are fixed in space, so that a rescaling carries them apart. */
export function sectionGrid(
  moment: Moment,
  { stretch, original }: Sight,
  magnifier: Magnifier,
  view: Viewing,
): Shape[] {
  const { run, step } = moment;
  const center = centerOf(run, run.frame(step));
  const isShown = !original && run.scene.dim === 3 && layersOf(view).includes("grid");
  if (!stretch || !center || !isShown) return [];
  const before = new Magnifier(center, zoomAt(moment).before, 3);
  return range(-12, 13).flatMap((line): Shape[] => {
    const offset = line / 6;
    const ends = [
      [before.ray(offset, -3), before.ray(offset, 3)],
      [before.ray(-3, offset), before.ray(3, offset)],
    ];
    return ends.map((pair) => ({
      kind: "polygon",
      points: magnifier.polygon(pair.map((end) => apply(stretch, end))),
      fill: false,
      role: "stretch",
      weight: 0.5,
      opacity: 0.2,
    }));
  });
}
