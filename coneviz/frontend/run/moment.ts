/** A point of a run's play: a step, and how far its movements have got. */

import { clamp } from "../draw/vectors";
import type { Moment, Run } from "./run";

/** A rescaling's turn: a pause, the morph, and a pause. */
const MORPH_BEGINS = 0.1;
const MORPH_ENDS = 0.78;
export const AT_REST = 0.82;

/** A step, when `progress` of its turn has passed. */
export function momentAt(run: Run, step: number, progress: number) {
  const morph = run.kind(step) === "rescaling" ? ramp(progress, MORPH_BEGINS, MORPH_ENDS) : 0;
  return { run, step, morph };
}

/** The frame whose numbers are shown: halfway through a rescaling, it is the next one. */
export function frameShown({ run, step, morph }: Moment): number {
  return run.frame(step) + Math.round(morph);
}

/** From 0 at `from` to 1 at `to`, starting and ending gently. */
function ramp(value: number, from: number, to: number): number {
  const share = clamp((value - from) / (to - from), 0, 1);
  return share * share * (3 - 2 * share);
}
