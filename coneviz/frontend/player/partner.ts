/**
 * Players kept in step on one page, with no kernel. Whichever was touched last leads.
 *
 * By rescalings, a place is the number of rescalings so far, plus up to ½ for the share of the
 * time until the next one, plus up to ½ more for its morph. By steps, it is simply the step.
 */

import { clamp } from "../draw/vectors";
import { AT_REST, type Playback } from "./playback";
import type { Run } from "./run";
import type { Session } from "./session";

export interface Partnership {
  group: string;
  by: "rescalings" | "steps";
}

interface Report {
  sender: Session;
  group: string;
  /** Null if the sender has not moved. */
  place: number | null;
  playing: boolean;
  /** The sender has played to its end, so a longer run must go on by itself. */
  finished: boolean;
  speed: number;
}

const EVENT = "coneviz-player-moved";

export function keepInStep(session: Session, terms: () => Partnership | null, signal: AbortSignal) {
  const { playback } = session;
  let before = { step: playback.step, playing: playback.playing };
  const stop = session.listen(({ what, cause }) => {
    const { step, playing, speed, run } = playback;
    // A run that waits at its end can pause the other, but must not pull it back.
    const onlyPaused = before.playing && !playing && before.step === step && cause !== "clock";
    before = { step, playing };
    const partnership = terms();
    const isNews = what === "moment" || what === "settings";
    if (!partnership || session.outer || cause === "partner" || !isNews) return;
    const finished = cause === "clock" && step === run.last;
    const place =
      what === "settings" || onlyPaused ? null : placeOf(playback, partnership.by, finished);
    const detail: Report = { sender: session, ...partnership, place, playing, finished, speed };
    document.dispatchEvent(new CustomEvent(EVENT, { detail }));
  });
  signal.addEventListener("abort", stop);

  const follow = (event: Event) => {
    const { sender, group, place, playing, finished, speed } = (event as CustomEvent<Report>)
      .detail;
    const partnership = terms();
    if (sender === session || group !== partnership?.group || session.outer) return;
    if (speed !== playback.speed) session.set({ speed }, "partner");
    if (place === null) {
      if (playback.playing && !playing) playback.pause("partner");
      return;
    }
    const [step, progress] = stepAt(playback.run, place, partnership.by);
    playback.place(step, progress, playing, "partner");

    if (finished && playback.step < playback.run.last) playback.play("partner");
  };
  document.addEventListener(EVENT, follow, { signal });
}

/** The times at which a frame begins, and at which its rescaling or the stop begins. */
function frameTimes(run: Run, frame: number): [number, number] {
  return [run.timeOf(run.frameStart(frame), 0), run.timeOf(run.rescalings[frame] ?? run.last, 0)];
}

function placeOf(
  { run, step, progress, playing }: Playback,
  by: string,
  finished: boolean,
): number {
  if (by === "steps") return step;
  const frame = run.frame(step);
  if (run.kind(step) === "rescaling") return frame + 0.5 + 0.4999 * progress;
  if (step === run.last) return frame + (finished ? 0.4999 : 0.5);
  const [begins, ends] = frameTimes(run, frame);
  return frame + (0.5 * (run.timeOf(step, playing ? progress : 0) - begins)) / (ends - begins);
}

function stepAt(run: Run, place: number, by: string): [number, number] {
  if (by === "steps") return [clamp(place, 0, run.last), AT_REST];
  const [frame, share] = [Math.floor(place), place % 1];
  const rescaling = run.rescalings[frame];
  if (frame > run.rescalings.length || (share >= 0.4999 && rescaling === undefined)) {
    return [run.last, AT_REST];
  }
  if (share >= 0.5) return [rescaling, share === 0.5 ? 0 : (share - 0.5) / 0.4999];
  const [begins, ends] = frameTimes(run, frame);
  return run.stepAt(begins + 2 * share * (ends - begins));
}
