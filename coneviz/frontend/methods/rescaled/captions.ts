/** What the simple view says of Table 1: one sentence for a step, with no symbol but F and x. */

import type { Moment, Run } from "../../run/run";
import type { Headline } from "../../run/telling";
import { plainEffect } from "../../run/words";
import { searchCaption } from "../classical/sentences";
import { goal } from "../common/sentences";
import { isQuickRound } from "./sentences";

/** A first round that is over sooner than this only states the goal. */
const OPENING_SECONDS = 3;
const AWAY = "x points away from F, but only its line matters";

export function caption(moment: Moment, told: Headline): Headline {
  const { run, step, playing } = moment;
  const isOpening = step < run.rescalings[0] && run.timeOf(run.rescalings[0], 0) < OPENING_SECONDS;
  if (playing && (isOpening || isQuickRound(run, step))) {
    const away = pointsAway(run, step) ? " Pointing away from F will do too." : "";
    if (isOpening) return { ...goal(run), text: goal(run).text + away };
    const text = `The search misses again, so aim x at F once more.${away}`;
    return { tag: "Search, aim", role: "start", text };
  }
  const tag = run.kind(step) === "rescaling" ? `Rescale ${run.frame(step) + 1}` : told.tag;
  return { ...told, tag, text: atStep(run, step) ?? searchCaption(moment, told) };
}

function pointsAway(run: Run, step: number): boolean {
  return run.scene.steps.cosine[step] < 0;
}

/** Null for a step that the classical perceptron has too. */
function atStep(run: Run, step: number): string | null {
  const frame = run.frame(step);
  const away = pointsAway(run, step) ? ` Here ${AWAY}.` : "";
  switch (run.kind(step)) {
    case "start":
      if (step === 0) return null;
      if (run.phase(step) === "improvement") return `Aim at F, starting from a random x.${away}`;
      return "Search again, now that space is rescaled.";
    case "improvement":
      return `x was far behind this cut, so it moves straight onto the cut.${away}`;
    case "near":
      return `${run.isPresumed(step) ? "It is presumed that no" : "No"} cut leaves x far behind any more, which is good enough.${away}`;
    case "restart":
      return "This x did not come into line with F, so try another.";
    case "outside":
      return run.phase(step) === "perceptron"
        ? `The search gives up${run.scene.frames.lower[frame] > 0 ? ": F is too thin to hit" : ""}.`
        : `x is still outside F, so space will be squeezed along it.${away}`;
    case "rescaling":
      return `Space is squeezed to half along x${plainEffect(run, frame)}.${away}`;
    default:
      return null;
  }
}
