/**
 * Players kept in step on one page, with no kernel. Whichever was touched last leads.
 *
 * By rescalings, a place is the number of rescalings so far, plus up to ½ for the share of the
 * time until the next one, plus up to ½ more for its morph. By steps, it is simply the step.
 */

import { clamp } from "../draw/vectors";
import { AT_REST } from "../run/moment";
import type { Playback } from "./playback";
import type { Run } from "../run/run";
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
  held: boolean;
  gliding: boolean;
  /** The sender has played to its end, so a longer run must go on by itself. */
  finished: boolean;
  speed: number;
}

/** Each player of the group adds its session to `present`. */
interface RollCall {
  group: string | undefined;
  present: Session[];
}

const EVENT = "coneviz-player-moved";
const ROLL_CALL = "coneviz-player-roll-call";
const REGROUP = "coneviz-player-regroup";

/** Have all players find their company again, after one has come, gone or changed its run. */
export function regroup(): void {
  document.dispatchEvent(new Event(REGROUP));
}

/** Draw the runs of a group to one scale. Each widget has its own copy of this code. */
export function shareScale(session: Session, terms: () => Partnership | null, signal: AbortSignal) {
  let partners: Session[] = [];
  const answer = (event: Event) => {
    const { group, present } = (event as CustomEvent<RollCall>).detail;
    if (group && group === terms()?.group && !session.outer) present.push(session);
  };
  const join = () => {
    const detail: RollCall = { group: session.outer ? undefined : terms()?.group, present: [] };
    document.dispatchEvent(new CustomEvent(ROLL_CALL, { detail }));
    const before = partners;
    partners = detail.present.filter((other) => other !== session);
    if (before.length + partners.length === 0) return;
    session.run.company = [session.run, ...partners.map((other) => other.run)];
    session.run.lead = () => Math.max(0, ...partners.map(rescalingsShown));
    session.set({}, "partner");
  };
  document.addEventListener(ROLL_CALL, answer, { signal });
  document.addEventListener(REGROUP, join, { signal });
  const stop = session.listen(({ what, cause }) => {
    if (what === "run") queueMicrotask(regroup);
    if (what !== "camera" || cause !== "user") return;
    const { zoom = 1 } = session.settings.camera;
    for (const other of partners) {
      const { camera } = other.settings;
      if ((camera.zoom ?? 1) !== zoom) other.set({ camera: { ...camera, zoom } }, "partner");
    }
  });
  signal.addEventListener("abort", () => {
    stop();
    queueMicrotask(regroup);
  });
  regroup();
}

function rescalingsShown({ playback }: Session): number {
  const { run, step, morph } = playback.moment;
  return run.frame(step) + morph;
}

export function keepInStep(session: Session, terms: () => Partnership | null, signal: AbortSignal) {
  const { playback } = session;
  let before = { step: playback.step, playing: playback.playing };
  const stop = session.listen(({ what, cause }) => {
    const { step, playing, held, gliding, speed, run } = playback;
    // A run that waits at its end can pause the other, but must not pull it back.
    const onlyPaused = before.playing && !playing && before.step === step && cause !== "clock";
    before = { step, playing };
    const partnership = terms();
    const isNews = what === "moment" || what === "settings";
    if (!partnership || session.outer || cause === "partner" || !isNews) return;
    const finished = cause === "clock" && step === run.last;
    const place = what === "settings" || onlyPaused ? null : placeOf(playback, partnership.by);
    const { group } = partnership;
    const detail: Report = {
      sender: session,
      group,
      place,
      playing,
      held,
      gliding,
      finished,
      speed,
    };
    document.dispatchEvent(new CustomEvent(EVENT, { detail }));
  });
  signal.addEventListener("abort", stop);

  const follow = (event: Event) => {
    const { sender, group, place, playing, held, gliding, finished, speed } = (
      event as CustomEvent<Report>
    ).detail;
    const partnership = terms();
    if (sender === session || group !== partnership?.group || session.outer) return;
    if (speed !== playback.speed) session.set({ speed }, "partner");
    playback.hold(held, "partner");
    if (place === null) {
      if (playback.playing && !playing) playback.pause("partner");
      return;
    }
    const [step, progress] = stepAt(playback.run, place, partnership.by);
    playback.place(step, progress, playing, "partner", gliding);

    if (finished && playback.step < playback.run.last) playback.play("partner");
  };
  document.addEventListener(EVENT, follow, { signal });
}

/** The times at which a frame begins, and at which its rescaling or the stop begins. */
function frameTimes(run: Run, frame: number): [number, number] {
  return [run.timeOf(run.frameStart(frame), 0), run.timeOf(run.rescalings[frame] ?? run.last, 0)];
}

function placeOf({ run, step, progress, playing }: Playback, by: string): number {
  if (by === "steps") return step;
  const frame = run.frame(step);
  if (run.kind(step) === "rescaling") return frame + 0.5 + 0.4999 * progress;
  if (step === run.last) return frame + 0.4999;
  const [begins, ends] = frameTimes(run, frame);
  return frame + (0.5 * (run.timeOf(step, playing ? progress : 0) - begins)) / (ends - begins);
}

function stepAt(run: Run, place: number, by: string): [number, number] {
  if (by === "steps") return [clamp(place, 0, run.last), AT_REST];
  const [frame, share] = [Math.floor(place), place % 1];
  const rescaling = run.rescalings[frame];
  if (frame > run.rescalings.length || (share >= 0.4998 && rescaling === undefined)) {
    return [run.last, AT_REST];
  }
  if (share >= 0.5) return [rescaling, (share - 0.5) / 0.4999];
  const [begins, ends] = frameTimes(run, frame);
  return run.stepAt(begins + 2 * share * (ends - begins));
}
