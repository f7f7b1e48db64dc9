/** The view of the ellipsoid method. */

import type { MethodView } from "../../run/run";
import type { Headline } from "../../run/telling";
import { number, whole } from "../../run/words";
import { boundMark, phaseChart, spread, widthBySteps } from "../common/charts";
import { USUAL_VIEW } from "../common/defaults";
import {
  closingCaption,
  closingSentence,
  COMMON_DOINGS,
  goal,
  lineOfLoop,
  linesOf,
} from "../common/sentences";
import { marginShapes, pointShapes } from "../common/shapes";
import { ellipse, ellipsoidShapes, ellipsoidsOf } from "./shapes";

const LINES = linesOf(
  ["a", "ellipsoid", "Start from the unit ball, with centre x = 0."],
  ["b", "ellipsoid", "While a cut d has $⟨d, x⟩ ≤ 0$: halve the ellipsoid, and wrap d’s half."],
  ["c", "muted", "The centre x is inside F: output it."],
);
const DOINGS = { ...COMMON_DOINGS, ellipsoid: "the ellipsoid is cut in half" };
const CUTTING: Headline = {
  tag: "Cut",
  role: "ellipsoid",
  text: "Each cut shrinks the ellipsoid around F.",
};

export const ELLIPSOID: MethodView = {
  ...USUAL_VIEW,
  updates: ["ellipsoid"],
  algorithm: () => ({ title: "The ellipsoid method", lines: LINES }),
  lineAt: lineOfLoop,

  doing: (run, step) => DOINGS[run.kind(step)],
  headline: (run, step) => (step === 0 ? goal(run) : CUTTING),
  sentence(run, step) {
    if (run.kind(step) === "start")
      return "Start with the unit ball as the ellipsoid, and x at its centre.";
    if (!run.isUpdate(step)) return closingSentence(run, step);
    return (
      `Cut ${whole(step)}: the centre x is not inside F, so keep the half that d points into, and ` +
      `wrap it in a new ellipsoid, of mean radius ${number(ellipsoidsOf(run).radius[step])}.`
    );
  },
  caption({ run, step, playing }, headline) {
    const halving = "Keep the half of the ellipsoid on the side of F, and move x to its middle.";
    const text = run.isUpdate(step) && !playing ? halving : closingCaption(run, step, headline);
    return { ...headline, text };
  },

  shapes(moment, sight, view) {
    const [under, over] = [marginShapes(moment, sight, view), ellipsoidShapes(moment, sight)];
    return pointShapes(moment, sight, view, { under, over, keepsLength: true });
  },
  room: () => ({ behind: 1.65, around: 1.55, isCentred: true }),
  section: (moment, { center }, magnifier) => ({
    beside: center ? ellipse(moment, center, magnifier) : [],
  }),
  sectionMoves: true,

  widthChart(run) {
    const x = spread(1, run.last);
    const y = x.map((step) => ellipsoidsOf(run).thickness[step]);
    return widthBySteps(run, {
      kind: "line",
      x,
      y,
      role: "ellipsoid",
      label: "ellipsoid, along d",
    });
  },
  potential: phaseChart((run, _, x) => {
    const width = run.scene.frames.lower[0];
    const bounds = width > 0 ? [boundMark("room for F’s ball", x, () => width / (1 + width))] : [];
    return { title: "Potential: mean radius", values: ellipsoidsOf(run).radius, log: true, bounds };
  }),
};
