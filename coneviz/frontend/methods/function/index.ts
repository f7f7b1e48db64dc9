/** The view of a user's own function. Nothing is known of it but its text and its calls. */

import { extent } from "d3-array";
import type { MethodView } from "../../run/run";
import { MOST_DOTS, phaseChart, spread, widthByRescalings, widthBySteps } from "../common/charts";
import { USUAL_VIEW } from "../common/defaults";
import { sectionGrid } from "../common/stretch";
import { callsOf, oracleAt, roleAt } from "./calls";
import { codeOf, lineName } from "./code";
import {
  caption,
  doing,
  facts,
  headline,
  headlineInPlay,
  sentence,
  solved,
  warning,
} from "./sentences";
import { callShapes, morphBetween } from "./shapes";

export const FUNCTION: MethodView = {
  ...USUAL_VIEW,
  rescales: (run) => run.rescalings.length > 0,
  startsPhase: (run, step) => callsOf(run).begins[step] === 1,
  phaseRole: roleAt,
  timelineKey: "Blue: the plain oracle. Amber: the deep oracle. Purple marks: rescalings.",
  algorithm: codeOf,
  lineAt: lineName,

  doing,
  headline,
  headlineInPlay,
  success: solved,
  sentence,
  caption,
  warning,

  facts,
  threshold: (run, step) =>
    oracleAt(run, step) === "deep" ? { letter: "t", value: callsOf(run).threshold[step] } : null,

  shapes: callShapes,
  missingLayers: ["margin"],
  squeeze: morphBetween,
  section: (moment, sight, magnifier, view) => ({
    under: sectionGrid(moment, sight, magnifier, view),
  }),

  widthChart(run) {
    if (run.rescales) return widthByRescalings(run);
    const x = spread(1, run.last);
    const y = x
      .map((step) => run.scene.steps.depth[step])
      .map((depth) => (depth > 1e-12 ? depth : null));
    const label = "depth of the cut";
    return widthBySteps(run, {
      kind: "line",
      x,
      y,
      role: "cut",
      dots: x.length <= MOST_DOTS,
      label,
    });
  },
  potential: phaseChart(({ scene: { steps } }, start, x) => {
    const [least = 0, most = 0] = extent(x, (k) => steps.length[start + k]);
    const log = least > 0 && most > 20 * least;
    return { title: "Length ‖x‖", values: steps.length, log, bounds: [] };
  }, "calls"),
};
