/** What the simple view says: one sentence for a step, with no symbol but F and x. */

import { hullPlainStory } from "../hull/sentences";
import type { Moment } from "./moment";
import type { Run } from "./run";
import { type Headline, headline, isQuickRound } from "./sentences";
import { counted, effectOf, growth, plainEffect } from "./words";

/** A first round that is over sooner than this only states the goal. */
const OPENING_SECONDS = 3;
const AWAY = "x points away from F, but only its line matters";

export function plainStory({ run, step, playing }: Moment): Headline {
  if (run.scene.hulls) return hullPlainStory(run, step, playing);
  const { tag, role } = headline(run, step);
  const isOpening = step < run.rescalings[0] && run.timeOf(run.rescalings[0], 0) < OPENING_SECONDS;
  if (playing && (isOpening || isQuickRound(run, step))) {
    const away = pointsAway(run, step) ? " Pointing away from F will do too." : "";
    if (isOpening) return { ...headline(run, 0), text: headline(run, 0).text + away };
    const text = `The search misses again, so aim x at F once more.${away}`;
    return { tag: "Search, aim", role: "start", text };
  }
  const text = playing && run.isUpdate(step) ? duringPhase(run, step) : atStep(run, step);
  return {
    tag: run.kind(step) === "rescaling" ? `Rescale ${run.frame(step) + 1}` : tag,
    role,
    text,
  };
}

function pointsAway(run: Run, step: number): boolean {
  return run.scene.steps.cosine[step] < 0 && run.phase(step) !== "ellipsoid";
}

/** In play, the updates of a phase share a sentence, so that it stays long enough to be read. */
function duringPhase(run: Run, step: number): string {
  return run.kind(step) === "improvement" ? atStep(run, step) : headline(run, step).text;
}

function atStep(run: Run, step: number): string {
  const frame = run.frame(step);
  const away = pointsAway(run, step) ? ` Here ${AWAY}.` : "";
  switch (run.kind(step)) {
    case "start":
      if (step === 0) return headline(run, step).text;
      if (run.phase(step) === "improvement") return `Aim at F, starting from a random x.${away}`;
      return "Search again, now that space is rescaled.";
    case "perceptron":
      return run.scene.steps.length[step - 1] > 0
        ? "A cut separates the old x from F, so x takes a step towards F’s side of it."
        : "A cut has all of F on one side, so x takes its first step towards that side.";
    case "improvement":
      return `x was far behind this cut, so it moves straight onto the cut.${away}`;
    case "ellipsoid":
      return "Keep the half of the ellipsoid on the side of F, and move x to its middle.";
    case "near":
      return `${run.isPresumed(step) ? "It is presumed that no" : "No"} cut leaves x far behind any more, which is good enough.${away}`;
    case "restart":
      return "This x did not come into line with F, so try another.";
    case "outside":
      return run.phase(step) === "perceptron"
        ? `The search gives up${run.scene.frames.lower[frame] > 0 ? ": F is too thin to hit" : ""}.`
        : `x is still outside F, so space will be squeezed along it.${away}`;
    case "inside":
      return "No cut is left: x is inside F.";
    case "rescaling":
      return `Space is squeezed to half along x${plainEffect(run, frame)}.${away}`;
    default: {
      const count = run.rescalings.length;
      if (run.scene.status !== "solved" || count === 0) return headline(run, step).text;
      const isWider = effectOf(run, 0, count) === "opens";
      const made = isWider ? `, which made it ${growth(run, 0, count)}` : "";
      return `x is inside F after ${counted(count, "rescaling")}${made}.`;
    }
  }
}
