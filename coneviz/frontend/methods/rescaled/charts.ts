/** Table 1's charts: the width beside Lemma 4.1, and the potential of each phase. */

import { range } from "d3-array";
import type { ChartSpec, Mark } from "../../chart/marks";
import type { Run } from "../../run/run";
import { number } from "../../run/words";
import { searchPotential } from "../classical";
import { boundMark, MOST_DOTS, phaseChart, positive, widthByRescalings } from "../common/charts";

export function widthChart(run: Run): ChartSpec {
  const { frames, target, oracle } = run.scene;
  const x = range(frames.lower.length);
  const few = x.length <= MOST_DOTS;
  const label = "search must succeed";
  const aim: Mark = { kind: "rule", y: target, role: "target", dashed: true, label, id: "target" };
  // The lemma holds only where every Condition I was proved.
  const isGuaranteed = oracle !== "plain" && run.presumed.length === 0;
  const bound = {
    x,
    y: positive(frames.bound),
    role: "bound",
    id: "bound",
    label: `${few ? "× " : ""}Lemma 4.1${isGuaranteed ? "" : ": no guarantee"}`,
    weight: x.length > 14 ? 0.6 : 1,
  } as const;
  const lemma: Mark = few
    ? { kind: "markers", marker: "cross", ...bound }
    : { kind: "line", ...bound };
  return widthByRescalings(run, [aim], x.length > 1 ? [lemma] : []);
}

export const potential = phaseChart((run, start, x) => {
  if (run.phase(start) !== "improvement") return searchPotential(run, start, x);
  const { steps, least_depth } = run.scene;
  const label = `at most, for depth ${number(least_depth)}`;
  const ceiling = boundMark(label, x, (k) => (1 - least_depth ** 2) ** (k / 2));
  const log = steps.length[start + (x.at(-1) ?? 0)] < 0.05;
  return { title: "Potential: ‖x‖ must shrink", values: steps.length, log, bounds: [ceiling] };
});
