/** What is said of the multi-rank method. Its iterate is called y. */

import type { Moment, Run } from "../../run/run";
import type { Kind } from "../../run/scene";
import type { Headline } from "../../run/telling";
import { apart, counted, growth, number, plainEffect, whole, widthIn } from "../../run/words";
import { linesOf } from "../common/sentences";
import { cutName, type Hulls, hullsOf, VANISHED } from "./hulls";

/** A step that is shown for less than this gets the headline of its whole round. */
const READING_SECONDS = 0.9;

export const HULL_DOINGS: Partial<Record<Kind, string>> = {
  start: "the start",
  hull: "a cut joins the hull",
  enclosure: "the cuts prove an ellipsoid",
  rescaling: "the ellipsoid becomes a ball",
  carry: "the cuts are carried over",
  inside: "y is inside F",
};

export const HULL_LINES = linesOf(
  ["1", "muted", "Start with B = I, no cuts and y = 0."],
  ["2", "hull", "Collect. Keep the cut at y. Move y to the point of the cuts’ hull nearest 0."],
  ["3", "ellipsoid", "Enclose. Go back to 2, unless the cuts prove an ellipsoid with $det R ≥ 2$."],
  ["4", "rescaling", "Rescale. Stretch it into the unit ball, and carry the cuts over."],
  ["5", "muted", "Once y is inside F, output By."],
);

export function hullLine(run: Run, step: number): string {
  const lines: Record<string, string> = { start: "1", hull: "2", enclosure: "3", inside: "5" };
  return lines[run.kind(step)] ?? "4";
}

/** 2 to this power, which may be far too large for a double. */
export function powerOfTwo(power: number): string {
  if (power < 1000) return number(2 ** power);
  const raised = [...String(Math.floor(power))].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]);
  return `over 2${raised.join("")}`;
}

/** For any step but the last. */
export function hullHeadline(run: Run, step: number): Headline {
  const { steps } = run.scene;
  const frame = run.frame(step);
  switch (run.kind(step)) {
    case "start":
      return { tag: "Goal", role: "start", text: "Find a point y inside the cone F." };
    case "enclosure":
      return {
        tag: "Enclose",
        role: "ellipsoid",
        text: "The cuts show in which directions F is thin.",
      };
    case "rescaling": {
      const result = growth(run, frame, frame + 1);
      const text = result ? `Stretching makes F ${result}.` : "The ellipsoid becomes a ball.";
      return { tag: `Rescale ${frame + 1} of ${run.rescalings.length}`, role: "rescaling", text };
    }
    case "carry":
      return { tag: "Carry", role: "hull", text: "The cuts still hold, and give a new y." };
    case "inside":
      return { tag: "Hit", role: "good", text: "The oracle finds no cut: y is inside F." };
    default: {
      const vanished = steps.length[step] < VANISHED;
      const text = vanished
        ? "The hull of the cuts has reached the origin."
        : "y is the point of the cuts’ hull that is nearest to 0.";
      return { tag: "Collect", role: "hull", text };
    }
  }
}

export function hullHeadlineInPlay(run: Run, step: number): Headline {
  if (run.duration(step) >= READING_SECONDS) return hullHeadline(run, step);
  if (run.rescalings.length === 0)
    return { tag: "Collect", role: "hull", text: "More cuts join the hull." };
  const text = "Collect cuts, enclose F, and make the ellipsoid a ball.";
  return { tag: `Round ${whole(run.frame(step) + 1)}`, role: "hull", text };
}

/** The simple view's one sentence, with no symbol but F and y. */
export function hullCaption({ run, step, playing }: Moment, told: Headline): Headline {
  if (step === run.last) return told;
  if (playing && run.duration(step) < READING_SECONDS) return hullHeadlineInPlay(run, step);
  const frame = run.frame(step);
  const texts: Partial<Record<Kind, string>> = {
    hull:
      run.scene.steps.length[step] < VANISHED
        ? "With one more cut, the hull of the cuts holds the origin."
        : "y missed F, so keep its cut, and move y to the point of the cuts’ hull nearest the origin.",
    enclosure: `The cuts trap the part of F in the ball inside a smaller ellipsoid.${untested(run, frame)}`,
    rescaling: `Space is stretched until the ellipsoid is a ball${plainEffect(run, frame)}.`,
  };
  return { ...told, tag: told.tag.replace(/ of .*/, ""), text: texts[run.kind(step)] ?? told.text };
}

export function hullSliceNote(run: Run, step: number): string {
  const [{ n, frames }, hulls] = [run.scene, hullsOf(run)];
  const kind = run.kind(step);
  const center = frames.lower[run.frame(step)] > 0 ? "z̄" : "the last unknown";
  let through = `${center} and y`;
  if (kind === "hull") through = `${center}, the old y and the new cut`;
  if (kind === "enclosure" || kind === "rescaling")
    through = `${center}, y and the ellipsoid’s shortest axis`;
  const [count, room] = [hulls.count[step], hulls.weights.row(step).length];
  const cuts = count > room ? `The ${room} heaviest of ${whole(count)} cuts` : "The cuts";
  const shadows = count > 0 && kind !== "rescaling" ? ` ${cuts} cast shadows on it.` : "";
  return `A slice of ${n} dimensions, through ${through}.${shadows}`;
}

export function hullEnding(run: Run): string {
  const count = run.rescalings.length;
  const result = count > 0 && growth(run, 0, count);
  if (!result) return "y is strictly inside F.";
  return `y is inside F, which ${counted(count, "rescaling")} made ${result}.`;
}

export function hullSentence(run: Run, hulls: Hulls, step: number): string {
  const { steps, frames, status, message } = run.scene;
  const { gain, shortest, longest } = hulls.enclosures;
  const frame = run.frame(step);
  const calls = counted(steps.calls[step], "oracle call");
  const kept = counted(hulls.count[step], "kept cut");
  switch (run.kind(step)) {
    case "start":
      return frames.lower[0] > 0
        ? `There are no cuts yet, and y = 0. F has width ${widthIn(run, 0)}, which the method does not know.`
        : "There are no cuts yet, and y = 0. Ask the oracle for a cut.";
    case "hull":
      return collecting(run, hulls, step);
    case "enclosure": {
      const length = steps.length[step];
      const short = length < VANISHED ? "y is 0, to rounding" : `‖y‖ is only ${number(length)}`;
      return (
        `${short}, so the part of F in the unit ball fits in an ellipsoid, ` +
        `${powerOfTwo(gain[frame] / 2)} times as small in volume.${untested(run, frame)}`
      );
    }
    case "rescaling": {
      const [least, most] = apart(1 / longest[frame], 1 / shortest[frame]);
      const widths = `: ${widthIn(run, frame)} becomes ${widthIn(run, frame + 1)}`;
      const narrows = frames.upper[frame + 1] < frames.lower[frame];
      return (
        `The ellipsoid becomes a ball, as its axes are multiplied by ${least} to ${most}` +
        `${frames.lower[frame] > 0 ? widths : ""}.` +
        (narrows ? " F is narrower, but it is the volume that must fall." : "")
      );
    }
    case "carry":
      return (
        "The cuts moved with the space, so none is asked for again. " +
        `The hull of the ${kept} is now ${distance(steps.length[step])} from the origin.`
      );
    case "inside":
      return `After ${calls} there is no cut: y is inside F.`;
    default:
      if (status !== "solved") return message;
      if (frame === 0) return `y solves the problem, after ${calls} and no rescaling.`;
      return `B undoes ${counted(frame, "rescaling")}, so By solves the original problem; that took ${calls}.`;
  }
}

function untested(run: Run, frame: number): string {
  return hullsOf(run).enclosures.hit[frame] ? " y is in F already, but not yet tested." : "";
}

function distance(length: number): string {
  return length < VANISHED ? "0, to rounding," : number(length);
}

function collecting({ scene: { steps } }: Run, { count }: Hulls, step: number): string {
  const name = cutName(steps.calls[step]);
  if (count[step - 1] === 0)
    return `The origin is not inside F, so the oracle gives a cut, ${name}. The hull is that one point, so y = ${name}.`;
  const [from, to] = [steps.length[step - 1], steps.length[step]];
  const [before, after] = apart(from, to);
  const found = `The old y is not inside F, and the oracle gives ${name}.`;
  if (from < VANISHED) return `${found} y stays at 0, to rounding.`;
  if (!(to < from)) return `${found} It brings the hull no nearer, so ‖y‖ stays at ${before}.`;
  const gone = count[step - 1] + 1 - count[step];
  const dropped = gone > 0 ? `, and ${counted(gone, "cut")} of weight 0 can go` : "";
  return `${found} With it, ‖y‖ falls from ${before} to ${to < VANISHED ? "0, to rounding" : after}${dropped}.`;
}
