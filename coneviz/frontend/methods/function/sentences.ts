/** What is said of a user's function: only what it was seen to do, and never why. */

import type { Moment, Run } from "../../run/run";
import type { Kind } from "../../run/scene";
import type { Facts, Headline } from "../../run/telling";
import { counted, growth, number, plainEffect, widthIn } from "../../run/words";
import { depthAt, goal, presumedWarning } from "../common/sentences";
import { callsOf, moveAt, oracleAt, roleAt } from "./calls";

/** A step that is shown for less than this gets the headline of its whole phase. */
const READING_SECONDS = 0.9;

const MOVE_WORDS = {
  none: "",
  same: "This is the same x as before.",
  added: "This x is the previous x plus the previous cut.",
  subtracted: "This x is the previous x minus the previous cut.",
  projected: "This x is the previous x, projected onto the plane of the previous cut.",
  other: "",
};

const DOINGS: Partial<Record<Kind, string>> = {
  outside: "gets a cut",
  inside: "finds x inside F",
  deep: "gets a deep cut",
  near: "gets no deep cut",
  rescaling: "rescales",
};

const nameOf = (run: Run) => callsOf(run).source[0].name;

/** "line 3", and with the name of its function if there are several. */
function lineOf(run: Run, step: number): string {
  const { source, listing, line } = callsOf(run);
  return `line ${line[step]}${source.length > 1 ? ` of ${source[listing[step]].name}` : ""}`;
}

export function doing(run: Run, step: number): string | undefined {
  const done = DOINGS[run.kind(step)];
  if (done) return `${lineOf(run, step)} ${done}`;
  return step < run.last ? `${nameOf(run)} starts` : undefined;
}

/** A function that rescales and never calls an oracle is not looking for a point. */
function onlyRescales(run: Run): boolean {
  return run.rescalings.length > 0 && run.scene.steps.calls[run.last] === 0;
}

export function headline(run: Run, step: number): Headline {
  if (step === 0 && onlyRescales(run)) return { ...goal(run), tag: "Start", text: "This is F." };
  if (step === 0) return goal(run);
  const frame = run.frame(step);
  const result = run.kind(step) === "rescaling" && growth(run, frame, frame + 1);
  const texts: Partial<Record<Kind, string>> = {
    outside: "The plain oracle cuts x off from F.",
    inside: "The plain oracle finds no cut: x is inside F.",
    deep: "The deep oracle finds a deep cut at x.",
    near: `The deep oracle finds no deep cut at x${run.isPresumed(step) ? ", but has no proof" : ""}.`,
    rescaling: result ? `The rescaling makes F ${result}.` : "Space is rescaled.",
  };
  const tag = `Line ${callsOf(run).line[step]}`;
  return { tag, role: roleAt(run, step), text: texts[run.kind(step)] ?? "" };
}

export function headlineInPlay(run: Run, step: number): Headline | null {
  if (!oracleAt(run, step) || run.duration(step) >= READING_SECONDS) return null;
  return { tag: "Running", role: "start", text: `${nameOf(run)} asks for cuts.` };
}

export function sentence(run: Run, step: number): string {
  const { steps, frames, status, message } = run.scene;
  const line = `L${lineOf(run, step).slice(1)}`;
  const asks = `${line} asks the ${oracleAt(run, step)} oracle`;
  const t = `t\u00a0=\u00a0${number(callsOf(run).threshold[step])}`;
  const withMove = (said: string) => `${said} ${MOVE_WORDS[moveAt(run, step)]}`.trim();
  switch (run.kind(step)) {
    case "start": {
      const known = frames.lower[0] > 0;
      const width = known
        ? ` The width of F is ${widthIn(run, 0)}, but the function does not know that.`
        : "";
      const task = onlyRescales(run) ? "" : " It must find a point x inside the cone F.";
      return `The function ${nameOf(run)} starts.${task}${width}`;
    }
    case "outside":
      if (steps.length[step] === 0)
        return `${asks} about x\u00a0=\u00a00, which is not inside F, and gets a cut d.`;
      return withMove(`${asks} about x, and gets a cut d of depth ${depthAt(run, step)}.`);
    case "inside":
      return withMove(`${asks} about x, and gets None: x is inside F.`);
    case "deep": {
      const half =
        steps.depth[step] < callsOf(run).threshold[step] ? ", which is at least t/2" : "";
      return withMove(
        `${asks} about x, with threshold ${t}, and gets a cut d of depth ${depthAt(run, step)}${half}.`,
      );
    }
    case "near":
      return run.isPresumed(step)
        ? `${asks} about x, with threshold ${t}, and gets None. Condition I is presumed, though nothing proves it.`
        : `${asks} about x, with threshold ${t}, and gets None: no extreme cut is deeper than t (Condition I).`;
    case "rescaling":
      return `${line} rescales by the matrix M. ${effectOfMatrix(run, run.frame(step))}${widths(run, step)}`;
    default: {
      if (status !== "solved") return message;
      const [count, calls] = [run.rescalings.length, counted(steps.calls[step], "oracle call")];
      if (count === 0)
        return `x is inside F, so it solves the problem, after ${calls} and no rescaling.`;
      return `x is inside the rescaled F. B undoes the ${counted(count, "rescaling")}, so Bx solves the original problem. That took ${calls}.`;
    }
  }
}

/** Points move by M⁻¹, so a stretch of A is a squeeze of space. */
function effectOfMatrix(run: Run, frame: number): string {
  const { least, most, along_x, turns } = callsOf(run).maps;
  const [low, high] = [number(least[frame]), number(most[frame])];
  if (low !== high && along_x[frame]) {
    const isSqueeze = Math.abs(Math.log(least[frame])) > Math.abs(Math.log(most[frame]));
    return `Lengths along the last x are multiplied by ${isSqueeze ? low : high}.`;
  }
  const lengths =
    low === high
      ? `All lengths are multiplied by ${low}`
      : `Lengths are multiplied by factors from ${low} to ${high}`;
  return `${lengths}${["", ", and space is rotated", ", and space is reflected"][turns[frame]]}.`;
}

function widths(run: Run, step: number): string {
  const frame = run.frame(step);
  if (!growth(run, frame, frame + 1)) return "";
  return ` The width ${widthIn(run, frame)} becomes ${widthIn(run, frame + 1)}.`;
}

export function caption({ run, step, playing }: Moment, told: Headline): Headline {
  if (step === run.last)
    return run.scene.status === "undecided" ? { ...told, text: run.scene.message } : told;
  if (run.kind(step) !== "rescaling") return (playing && headlineInPlay(run, step)) || told;
  return { ...told, text: `Space is rescaled${plainEffect(run, run.frame(step))}.` };
}

/** A mistake is at the last step, where a beginner may not look. */
export function warning(run: Run): string {
  if (run.scene.status === "undecided")
    return `Stopped at ${lineOf(run, run.last)}: see the last step`;
  return run.presumed.length > 0 ? presumedWarning(run) : "";
}

export function facts(run: Run, step: number): Facts | null {
  if (run.kind(step) === "inside") {
    const text =
      "There is no cut to certify: Ax is strictly inside K, by more than rounding error.";
    return { title: "Certificate", facts: [{ text }] };
  }
  if (step === run.last && run.scene.status === "undecided") {
    return { title: "Why the run ended", facts: [{ text: run.scene.message }] };
  }
  if (run.kind(step) !== "rescaling") return null;
  const [frame, { least, most }] = [run.frame(step), callsOf(run).maps];
  const texts = [
    "A becomes AM and B becomes BM, so a point p becomes M⁻¹p.",
    `Singular values of M: ${number(1 / most[frame])} to ${number(1 / least[frame])}`,
    ...(number(most[frame]) === "1"
      ? []
      : ["The picture is resized to fit. That changes lengths, but not the cone."]),
  ];
  return { title: "The rescaling", facts: texts.map((text) => ({ text })) };
}
