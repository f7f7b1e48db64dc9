/** The chart of the width, and the chart of the method's potential, as plain data. */

import type { ChartSpec, Graph } from "../chart/marks";
import { lettered } from "../run/inner_letters";
import type { Moment, Run } from "../run/run";

/** A chart keeps its `spec` while only the cursor moves, which tells that it need not be redrawn. */
const widthSpecs = new WeakMap<Run, ChartSpec>();

export function widthGraph({ run, step, morph }: Moment): Graph {
  const { rescales } = run;
  const spec = widthSpecs.get(run) ?? lettered(run, run.method.widthChart(run));
  widthSpecs.set(run, spec);
  const { lower } = run.scene.frames;
  const frame = run.frame(step);
  const width = lower[frame] * (morph > 0 ? (lower[frame + 1] / lower[frame]) ** morph : 1);
  return { spec, cursor: [rescales ? frame + morph : step, width > 0 ? width : null] };
}

export function potentialGraph(moment: Moment): Graph {
  return moment.run.method.potential(moment);
}
