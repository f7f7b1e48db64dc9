/** What is said of the perceptron, by itself and as the search of Table 1. */

import type { Moment, Run } from "../../run/run";
import type { Headline } from "../../run/telling";
import { apart, effectOf, whole, widthIn } from "../../run/words";
import { closingCaption, closingSentence, depthAt, goal } from "../common/sentences";

export function searchHeadline(run: Run, step: number): Headline {
  if (step === 0) return goal(run);
  const { frames, target } = run.scene;
  const frame = run.frame(step);
  const tag = { tag: "Search", role: "perceptron" } as const;
  const outcome = run.kind(run.phaseAround(step)[1]);
  if (outcome === "outside" && frames.lower[frame] > 0) {
    return { ...tag, text: "The perceptron tries, but F is too thin to hit." };
  }
  if (outcome === "inside" && effectOf(run, 0, frame) === "opens") {
    const wide = frames.lower[frame] >= target ? "wide enough" : "wider";
    return { ...tag, text: `Now F is ${wide}, and the perceptron walks in.` };
  }
  return { ...tag, text: "The perceptron adds cuts to push x into F." };
}

/** `limit` follows the number of an update, if there is one. */
export function searchSentence(run: Run, step: number, limit = ""): string {
  const { steps } = run.scene;
  if (run.kind(step) === "start") return beginning(run, step);
  if (run.kind(step) !== "perceptron") return closingSentence(run, step);
  const [turn, depth] = [whole(step - run.phaseAround(step)[0]), depthAt(run, step)];
  const [before, after] = apart(steps.length[step - 1], steps.length[step]);
  const why = Number.isNaN(steps.depth[step])
    ? "the origin is not inside F, so add any cut d"
    : `the old x is ${depth === "0" ? "on the cut d" : `behind the cut d, by depth ${depth}`}, so add d to it`;
  return `Update ${turn}${limit}: ${why}, and ‖x‖ goes from ${before} to ${after}.`;
}

function beginning(run: Run, step: number): string {
  const width = widthIn(run, run.frame(step));
  const measured = run.scene.frames.lower[run.frame(step)] > 0;
  if (step > 0)
    return `Start again from x = 0${measured ? `, now that F has width ${width}` : ""}.`;
  return measured
    ? `The search starts at x = 0, and F has width ${width}: the radius of the largest ball inside it, one unit from the origin.`
    : "Start from x = 0, and ask the oracle for a cut.";
}

/** In play the updates share their headline, so that it stays long enough to be read. */
export function searchCaption({ run, step, playing }: Moment, headline: Headline): string {
  if (run.kind(step) !== "perceptron" || playing) return closingCaption(run, step, headline);
  return run.scene.steps.length[step - 1] > 0
    ? "A cut separates the old x from F, so x takes a step towards F’s side of it."
    : "A cut has all of F on one side, so x takes its first step towards that side.";
}
