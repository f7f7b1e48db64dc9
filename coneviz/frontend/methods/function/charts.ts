/** A function's charts. They show what was measured, with no bound beside it. */

import { extent } from "d3-array";
import type { ChartSpec, Graph } from "../../chart/marks";
import type { Moment, Run } from "../../run/run";
import { whole } from "../../run/words";
import { MOST_DOTS, spread, widthByRescalings, widthBySteps } from "../common/charts";
import { hasPoint } from "./calls";

export function widthChart(run: Run): ChartSpec {
  if (run.rescales) return widthByRescalings(run);
  const x = spread(1, run.last);
  const y = x
    .map((step) => run.scene.steps.depth[step])
    .map((depth) => (depth > 1e-12 ? depth : null));
  const [dots, label] = [x.length <= MOST_DOTS, "depth of the cut"];
  const chart = widthBySteps(run, {
    kind: "line",
    x,
    y,
    role: "cut",
    weight: weightOf(x),
    dots,
    label,
  });
  return { ...chart, x: { ...chart.x, label: stepsLabel(x) } };
}

const lengthSpecs = new WeakMap<Run, { frame: number; spec: ChartSpec }>();

/** ‖x‖ from one rescaling to the next. Lengths in different spaces could not be compared. */
export function lengthGraph({ run, step }: Moment): Graph {
  const frame = run.frame(step);
  let known = lengthSpecs.get(run);
  if (known?.frame !== frame) {
    known = { frame, spec: lengthSpec(run, frame) };
    lengthSpecs.set(run, known);
  }
  return { spec: known.spec, cursor: [step, lengthAt(run, step)] };
}

function lengthAt(run: Run, step: number): number | null {
  return hasPoint(run, step) ? run.scene.steps.length[step] : null;
}

function lengthSpec(run: Run, frame: number): ChartSpec {
  const [first, last] = [run.frameStart(frame), run.rescalings[frame] ?? run.last];
  const x = spread(first, last);
  const y = x.map((step) => lengthAt(run, step));
  const [least = 0, most = 0] = extent(y, (length) => length || undefined);
  const log = most > 100 * least;
  return {
    title: "Length ‖x‖",
    x: { label: stepsLabel(x), integer: true, domain: [first, Math.max(last, first + 1)] },
    y: { log },
    marks: [
      {
        kind: "line",
        x,
        y: log ? y.map((length) => length || null) : y,
        role: "x",
        weight: weightOf(x),
        dots: x.length <= MOST_DOTS,
      },
    ],
  };
}

/** Many iterates zigzag, and a line of the usual weight would fill the chart. */
const weightOf = (steps: number[]) => (steps.length > 2 * MOST_DOTS ? 0.35 : 1);

function stepsLabel([first, second = first + 1]: number[]): string {
  return second - first > 1 ? `step (1 in ${whole(second - first)} is shown)` : "step";
}
