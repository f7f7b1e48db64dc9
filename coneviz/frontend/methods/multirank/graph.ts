/** The multi-rank method's potential: the volume of the current unit ball, in the original space. */

import { range } from "d3-array";
import type { ChartSpec, Graph, Mark } from "../../chart/marks";
import type { Moment, Run } from "../../run/run";
import { number } from "../../run/words";
import { type Hulls, volumeFloor } from "./hulls";

const specs = new WeakMap<Run, ChartSpec>();

export function volumeGraph({ run, step, morph }: Moment, hulls: Hulls): Graph {
  const spec = specs.get(run) ?? volumeSpec(run, hulls);
  specs.set(run, spec);
  const [frame, { volume }] = [run.frame(step), hulls.enclosures];
  const fallen = morph > 0 ? morph * (volume[frame + 1] - volume[frame]) : 0;
  return { spec, cursor: [frame + morph, volume[frame] + fallen] };
}

function volumeSpec(run: Run, { enclosures: { volume } }: Hulls): ChartSpec {
  const [last, floor] = [Math.max(volume.length - 1, 1), volumeFloor(run)];
  const bound = { role: "bound", dashed: true, label: "at most: ÷ √2 each", id: "bound" } as const;
  // A floor far below would flatten all that happens above it.
  const isFar = floor !== null && floor < Math.min(8 * volume[volume.length - 1], -100);
  const label = isFar ? `rescalings (the floor, ${number(floor)}, is far below)` : "rescalings";
  const x = range(volume.length);
  const marks: Mark[] = [
    { kind: "line", x: [0, last], y: [0, -last / 2], ...bound },
    {
      kind: "line",
      x,
      y: Array.from(volume),
      dots: x.length <= 40,
      role: "ellipsoid",
      id: "volume",
    },
  ];
  if (floor !== null && !isFar)
    marks.push({
      kind: "rule",
      y: floor,
      role: "cone",
      label: "at least: a ball in F",
      id: "floor",
    });
  return {
    title: "Potential: log₂ of the volume",
    description: `log₂ of the volume falls from 0 to ${number(volume[volume.length - 1])}.`,
    x: { label, integer: true, domain: [0, last] },
    y: {},
    marks,
  };
}
