/** The view of multi-rank rescaling. */

import { IDENTITY } from "../../run/maps";
import type { MethodView } from "../../run/run";
import { widthByRescalings } from "../common/charts";
import { USUAL_VIEW } from "../common/defaults";
import { untilStop } from "../common/sentences";
import { hullFacts, nearestFacts } from "./facts";
import { volumeGraph } from "./graph";
import { hullsOf, stretchOf } from "./hulls";
import { keptWalls, shownPoint } from "./section";
import {
  HULL_DOINGS,
  HULL_LINES,
  hullCaption,
  hullEnding,
  hullHeadline,
  hullHeadlineInPlay,
  hullLine,
  hullSentence,
  hullSliceNote,
} from "./sentences";
import { hullRoom, hullShapes } from "./shapes";

export const MULTIRANK: MethodView = {
  ...USUAL_VIEW,
  iterate: "y",
  updates: ["hull"],
  rescales: () => true,
  startsPhase: (run, step) => run.kind(step) === "carry" || USUAL_VIEW.startsPhase(run, step),
  timelineKey: "Violet: collecting cuts. Purple marks: rescalings.",
  algorithm: () => ({ title: "Multi-rank rescaling", lines: HULL_LINES }),
  lineAt: untilStop(hullLine),

  doing: (run, step) => HULL_DOINGS[run.kind(step)],
  headline: hullHeadline,
  headlineInPlay: hullHeadlineInPlay,
  success: hullEnding,
  sentence: (run, step) => hullSentence(run, hullsOf(run), step),
  caption: hullCaption,
  sliceNote: hullSliceNote,

  facts: (run, step) => hullFacts(run, hullsOf(run), step),
  afterCut: (run, step) => nearestFacts(run, hullsOf(run), step),

  shapes: (moment, sight, { simple }) => hullShapes(moment, hullsOf(moment.run), sight, simple),
  missingLayers: ["trail", "grid", "margin"],
  // Beside a hull, coloured blocks would be taken for cuts.
  blockRole: () => "muted",
  sliceAxes: ["", ""],
  room: hullRoom,
  squeeze: (run, step, from, to) =>
    from === to ? IDENTITY : stretchOf(hullsOf(run), run.frame(step), to - from),
  blendsAxes: true,
  section: (moment, { original }, magnifier, { simple }) => ({
    over: original || simple ? [] : keptWalls(moment, magnifier),
  }),
  sectionPoint: shownPoint,
  sectionMoves: true,

  widthChart: widthByRescalings,
  potential: (moment) => volumeGraph(moment, hullsOf(moment.run)),
  potentialAxis: "rescalings",
};
