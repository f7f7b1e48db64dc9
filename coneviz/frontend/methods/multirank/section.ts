/** The multi-rank method in the magnified section. */

import type { Shape } from "../../draw";
import { plus, times, type Triple } from "../../draw/vectors";
import type { Magnifier } from "../../run/magnifier";
import type { Moment } from "../../run/run";
import type { Sight } from "../../run/sight";
import { hullsOf } from "./hulls";
import { movingCuts } from "./shapes";

/** The planes of the earlier cuts that are kept. They wall F in. */
export function keptWalls(moment: Moment, magnifier: Magnifier): Shape[] {
  if (moment.hurried) return [];
  return movingCuts(moment, hullsOf(moment.run)).flatMap(({ name, d, weight, isNew }): Shape[] => {
    const { normal, offset } = magnifier.line(d);
    if (isNew || weight === 0 || !(Math.abs(offset) < 1.2)) return [];
    const along: Triple = [-normal[1], normal[0], 0];
    const at = (distance: number) => plus(times(normal, offset), times(along, distance));
    const points = [at(-2), at(0.6), at(2)];
    return [{ kind: "path", points, role: "hull", weight: 0.7, label: name, id: name }];
  });
}

/** A new y is not in the slice, but the one that was cut off is. A rescaling has no y. */
export function shownPoint({ run, step, morph }: Moment, { at, x, original }: Sight) {
  if (morph > 0 && !original) return null;
  const [isOld, name] = [run.scene.slices && run.isUpdate(step), original ? "By" : "y"];
  return isOld ? { point: at, name: `old ${name}` } : { point: x, name };
}
