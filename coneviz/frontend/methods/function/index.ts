/** The view of a user's own function. Nothing is known of it but its text and its calls. */

import type { MethodView } from "../../run/run";
import { USUAL_VIEW } from "../common/defaults";
import { sectionGrid } from "../common/stretch";
import { callsOf, moveAt, oracleAt, roleAt } from "./calls";
import { lengthGraph, widthChart } from "./charts";
import { codeOf, lineName } from "./code";
import { caption, doing, facts, headline, headlineInPlay, sentence, warning } from "./sentences";
import { callShapes, morphBetween } from "./shapes";

export const FUNCTION: MethodView = {
  ...USUAL_VIEW,
  rescales: (run) => run.rescalings.length > 0,
  looksBack: (run, step) => !["none", "same"].includes(moveAt(run, step)),
  startsPhase: (run, step) => callsOf(run).begins[step] === 1,
  phaseRole: roleAt,
  timelineKey: "Blue: the plain oracle. Amber: the deep oracle. Purple marks: rescalings.",
  algorithm: codeOf,
  showsCode: true,
  lineAt: lineName,

  doing,
  headline,
  headlineInPlay,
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

  widthChart,
  potential: lengthGraph,
  potentialAxis: "steps",
};
