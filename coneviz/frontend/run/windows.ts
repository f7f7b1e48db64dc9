/** How large the magnifier's window is, at each moment of a run. */

import { max, min, range } from "d3-array";
import { clamp } from "../draw/vectors";
import type { Moment, Run } from "./run";
import type { Scene } from "./scene";

/** The shares of the window that F takes at the start of a long run, and at its end. */
const FIRST_SHARE = 0.2;
const LAST_SHARE = 0.86;
/** The window grows by at most this power of what F grows, so that F always gains on it. */
const LAG = 0.94;
/** A cone that starts as wide as this can be seen without the magnifier. */
const VISIBLE_WIDTH = 0.004;

export function needsMagnifier({ company }: Run): boolean {
  return company.some(
    ({ scene: { frames } }) => frames.lower[0] > 0 && frames.upper[0] < VISIBLE_WIDTH,
  );
}

/** Half the side of the window. It changes only during a rescaling, and always by less than F. */
export function windowAt(moment: Moment): number {
  return zoomAt(moment).now;
}

/** The window before, during and after the rescaling that is shown here or by a run in step. */
export function zoomAt({ run, step, morph }: Moment): Record<"before" | "now" | "after", number> {
  const sizes = windowsOf(run.company);
  const place = Math.min(Math.max(run.frame(step) + morph, run.lead()), sizes.length - 1);
  const to = Math.ceil(place);
  const [before, after] = [sizes[place > run.frame(step) ? to - 1 : to], sizes[to]];
  return { before, now: after * (before / after) ** (to - place), after };
}

const windows = new WeakMap<readonly Run[], number[]>();

/** One window for each frame. Runs in step share it, and it follows whichever F is the smaller. */
function windowsOf(company: readonly Run[]): number[] {
  const known = windows.get(company);
  if (known) return known;
  const all = company.map((run) => run.scene.frames);
  const reaches = range(max(all, ({ reach }) => reach.length) ?? 0).map(
    (frame) => min(all, ({ reach }) => reach[frame] || undefined) ?? 1,
  );
  const [first, largest] = [reaches[0], max(reaches) ?? 1];
  // Where F never grows, the room goes to watching x come near.
  const firstShare = clamp((LAST_SHARE * first) / largest, FIRST_SHARE, LAST_SHARE / 2);
  const sizes = [first / firstShare];
  for (const frame of range(1, reaches.length)) {
    const progress = clamp(Math.log(reaches[frame] / first) / Math.log(largest / first) || 0, 0, 1);
    const wanted = reaches[frame] / (firstShare * (LAST_SHARE / firstShare) ** progress);
    const before = sizes[frame - 1];
    const growth = min(all, (frames) => growthSeen(frames, frame, before)) ?? 1;
    // It zooms in only on an F that is narrowing out of sight, and then too by less than F.
    const least = reaches[frame] < (FIRST_SHARE / 2) * before ? Math.min(growth, 1) ** 0.5 : 1;
    sizes.push(before * clamp(wanted / before, least, Math.max(growth ** LAG, least)));
  }
  windows.set(company, sizes);
  return sizes;
}

/** By how much F grew into a frame: across, or along its length if both ends are in the window. */
function growthSeen({ lower, reach }: Scene["frames"], frame: number, size: number) {
  if (!(lower[frame] > 0 && lower[frame - 1] > 0)) return undefined;
  return Math.min(lower[frame] / lower[frame - 1], reach[frame] / Math.min(reach[frame - 1], size));
}
