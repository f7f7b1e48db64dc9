/** The view of the re-scaled perceptron, Table 1. */

import { unit } from "../../draw/vectors";
import { scalingAlong } from "../../run/maps";
import type { MethodView } from "../../run/run";
import type { Kind } from "../../run/scene";
import { ADDITION } from "../classical";
import { USUAL_VIEW } from "../common/defaults";
import { presumedWarning } from "../common/sentences";
import { marginShapes, pointShapes, type Update } from "../common/shapes";
import { sectionGrid, stretchShapes } from "../common/stretch";
import { lineAt, tableOne } from "./algorithm";
import { caption } from "./captions";
import { potential, widthChart } from "./charts";
import { lemmaFacts } from "./facts";
import { DOINGS, headline, headlineInPlay, sentence } from "./sentences";

const UPDATES: Partial<Record<Kind, Update>> = {
  perceptron: ADDITION,
  improvement: { label: "− ⟨d, x⟩d", isProjection: true },
};
const DEEP_CALLS: readonly Kind[] = ["improvement", "restart", "near"];

export const RESCALED: MethodView = {
  ...USUAL_VIEW,
  updates: ["perceptron", "improvement"],
  rescales: () => true,
  timelineKey: "Blue: search. Amber: aim, and thinner if it fails. Purple marks: rescalings.",
  algorithm: tableOne,
  lineAt,

  doing: (run, step) => DOINGS[run.kind(step)],
  headline,
  headlineInPlay,
  sentence,
  caption,
  warning: presumedWarning,

  facts: (run, step) =>
    run.kind(step) === "rescaling"
      ? { title: "Check of Lemma 4.1", facts: lemmaFacts(run, run.frame(step)) }
      : null,
  threshold: (run, step) =>
    DEEP_CALLS.includes(run.kind(step)) ? { letter: "σ", value: run.scene.sigma } : null,

  shapes(moment, sight, view) {
    const { run, step } = moment;
    const squeeze = { along: unit(run.scene.steps.x.vector(step)), factor: 1 / 2, words: "½" };
    const under = [
      ...stretchShapes(moment, sight, view, squeeze),
      ...marginShapes(moment, sight, view),
    ];
    return pointShapes(moment, sight, view, { update: UPDATES[run.kind(step)], under });
  },
  // Step 6 turns a point p into (I − ½x̄x̄ᵀ)p: it halves lengths along x.
  squeeze: (run, step, from, to) =>
    scalingAlong(unit(run.scene.steps.x.vector(step)), 2 ** (from - to)),
  section: (moment, sight, magnifier, view) => ({
    under: sectionGrid(moment, sight, magnifier, view),
  }),

  widthChart,
  potential,
};
