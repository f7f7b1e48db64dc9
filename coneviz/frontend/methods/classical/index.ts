/** The view of the classical perceptron. */

import type { Mark } from "../../chart/marks";
import type { MethodView, Run } from "../../run/run";
import { boundMark, phaseChart, type Potential, spread, widthBySteps } from "../common/charts";
import { USUAL_VIEW } from "../common/defaults";
import { COMMON_DOINGS, lineOfLoop, linesOf } from "../common/sentences";
import { marginShapes, pointShapes, type Update } from "../common/shapes";
import { searchCaption, searchHeadline, searchSentence } from "./sentences";

const LINES = linesOf(
  ["a", "perceptron", "Start from x = 0."],
  ["b", "perceptron", "While a cut d has $⟨d, x⟩ ≤ 0$: $x ← x + d$."],
  ["c", "muted", "x is inside F: output it."],
);
const DOINGS = { ...COMMON_DOINGS, perceptron: "the perceptron adds a cut" };

export const ADDITION: Update = { label: "+ d", isSum: true };

export function searchPotential(run: Run, start: number, x: number[]): Potential {
  const { steps, frames } = run.scene;
  const width = frames.lower[run.frame(start)];
  if (width === 0) {
    const bounds = [boundMark("at most √k", x, Math.sqrt)];
    return { title: "Potential: ‖x‖", values: steps.length, log: false, bounds };
  }
  const floor = boundMark("at least τ√k", x, (k) => width * Math.sqrt(k));
  const ceiling: Mark = { kind: "rule", y: 1, role: "target", label: "at most 1" };
  return {
    title: "Potential: ⟨x, z̄⟩/‖x‖",
    values: steps.cosine,
    log: true,
    bounds: [floor, ceiling],
  };
}

export const CLASSICAL: MethodView = {
  ...USUAL_VIEW,
  updates: ["perceptron"],
  algorithm: () => ({ title: "The classical perceptron", lines: LINES }),
  lineAt: lineOfLoop,

  doing: (run, step) => DOINGS[run.kind(step)],
  headline: searchHeadline,
  sentence: searchSentence,
  caption: (moment, headline) => ({ ...headline, text: searchCaption(moment, headline) }),

  shapes(moment, sight, view) {
    const update = moment.run.isUpdate(moment.step) ? ADDITION : undefined;
    return pointShapes(moment, sight, view, { update, under: marginShapes(moment, sight, view) });
  },

  widthChart(run) {
    const x = spread(1, run.last);
    const [y, label] = [x.map((step) => step ** -0.5), "1/√k: must succeed"];
    return widthBySteps(run, { kind: "line", x, y, role: "target", dashed: true, label });
  },
  potential: phaseChart(searchPotential),
};
