/** The multi-rank method in the magnified section. */

import type { Shape } from "../draw";
import { plus, type Triple, times } from "../draw/vectors";
import type { Magnifier } from "../player/magnifier";
import type { Moment } from "../player/moment";
import { movingCuts } from "./shapes";

/** The planes of the earlier cuts that are kept. They wall F in. */
export function keptWalls(moment: Moment, magnifier: Magnifier): Shape[] {
  const { hulls } = moment.run.scene;
  if (!hulls || moment.hurried) return [];
  return movingCuts(moment, hulls).flatMap(({ name, d, weight, isNew }): Shape[] => {
    const { normal, offset } = magnifier.line(d);
    if (isNew || weight === 0 || !(Math.abs(offset) < 1.2)) return [];
    const along: Triple = [-normal[1], normal[0], 0];
    const at = (distance: number) => plus(times(normal, offset), times(along, distance));
    const points = [at(-2), at(0.6), at(2)];
    return [{ kind: "path", points, role: "hull", weight: 0.7, label: name, id: name }];
  });
}
