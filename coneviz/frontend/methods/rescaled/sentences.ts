/** What is said of Table 1: a headline that holds for a whole phase, and a sentence for each step. */

import type { Run } from "../../run/run";
import type { Kind } from "../../run/scene";
import type { Headline } from "../../run/telling";
import {
  apart,
  counted,
  depthWanted,
  effectOf,
  growth,
  number,
  whole,
  widthIn,
} from "../../run/words";
import { searchHeadline, searchSentence } from "../classical/sentences";
import { closingSentence, COMMON_DOINGS, depthAt } from "../common/sentences";

const READING_SECONDS = 2;

export const DOINGS: Partial<Record<Kind, string>> = {
  ...COMMON_DOINGS,
  perceptron: "the perceptron adds a cut",
  improvement: "a deep cut is removed from x",
  near: "no deep cut is left",
  restart: "x is given up",
  outside: "x is still outside F",
  rescaling: "space is squeezed along x",
};

export function headline(run: Run, step: number): Headline {
  const frame = run.frame(step);
  switch (run.phase(step)) {
    case "rescaling": {
      const text = squeezing(run, frame);
      return { tag: `Rescale ${frame + 1} of ${run.rescalings.length}`, role: "rescaling", text };
    }
    case "improvement":
      return {
        tag: "Aim",
        role: "improvement",
        text: "Find a direction x that is nearly in line with F.",
      };
    default:
      return searchHeadline(run, step);
  }
}

function squeezing(run: Run, frame: number): string {
  const [effect, result] = [effectOf(run, frame, frame + 1), growth(run, frame, frame + 1)];
  if (!result) return "Space is squeezed along x. No point of F is known.";
  if (effect === "opens" || effect === "narrows")
    return `Squeezing along x ${effect} F: ${result}.`;
  return `Squeezing along x leaves F ${result}.`;
}

/** Whether a step is part of a round that play is through before its headlines could be read. */
export function isQuickRound(run: Run, step: number): boolean {
  const frame = run.frame(step);
  const ends = run.rescalings[frame] ?? step;
  const seconds = run.timeOf(ends, 0) - run.timeOf(run.frameStart(frame), 0);
  return frame > 0 && step < ends && seconds <= READING_SECONDS;
}

/** In play, a quick round gets one headline for all of it. */
export function headlineInPlay(run: Run, step: number): Headline | null {
  if (!isQuickRound(run, step)) return null;
  return {
    tag: "Search, aim",
    role: "start",
    text: "Still no hit, so aim at F and rescale again.",
  };
}

export function sentence(run: Run, step: number): string {
  const { steps, sigma, status, perceptron_cap } = run.scene;
  const [start] = run.phaseAround(step);
  const [before, after] = apart(steps.length[step - 1], steps.length[step]);
  const depth = depthAt(run, step);
  switch (run.kind(step)) {
    case "start":
      if (run.phase(step) === "perceptron") return searchSentence(run, step);
      return "Start from a random unit vector x, and look for deep cuts.";
    case "perceptron":
      return searchSentence(run, step, ` of at most ${whole(perceptron_cap)}`);
    case "improvement":
      return (
        `The cut d has depth ${depth} ≥ ${depthWanted(run, step)} (Condition II), so project the old x ` +
        `onto its plane, and ‖x‖ shrinks from ${before} to ${after}.`
      );
    case "near":
      return nearFeasible(run, step);
    case "restart":
      return run.hasCut(step)
        ? `After ${counted(step - start - 1, "update")} a cut of depth ${depth} is left, so ` +
            "this start has failed, and another is drawn."
        : `x has shrunk to length ${after}, so this start has failed, and another is drawn.`;
    case "outside":
      return run.phase(step) === "perceptron"
        ? `After ${counted(step - start - 1, "update")} a cut of depth ${depth} is left, so F ` +
            `is no wider than ${number(run.scene.target)}, and needs rescaling.`
        : `x is ${run.isPresumed(step - 1) ? "presumed " : ""}nearly feasible, but a cut of depth ${depth} shows that it is not inside F, so rescale along x.`;
    case "rescaling":
      return rescaling(run, step);
    default:
      if (step < run.last || status !== "solved" || run.rescalings.length === 0)
        return closingSentence(run, step);
      return (
        `B undoes the ${counted(run.rescalings.length, "rescaling")}, so Bx solves the original ` +
        `problem; that took ${counted(steps.calls[step], "oracle call")} with σ = ${number(sigma)}.`
      );
  }
}

/** Only directions near the line of x spread apart. An F that is far from it is squeezed too. */
function rescaling(run: Run, step: number): string {
  const frame = run.frame(step);
  const [halved, spread] = ["Lengths along x are halved", "directions near its line spread apart"];
  if (!growth(run, frame, frame + 1)) return `${halved}, so ${spread}.`;
  const widths = `${widthIn(run, frame)} becomes ${widthIn(run, frame + 1)}`;
  const cosine = Math.min(Math.abs(run.scene.steps.cosine[step]), 1);
  const away = `The centre of F is ${number((Math.acos(cosine) * 180) / Math.PI, 2)}° from that line`;
  return {
    opens: `${halved}, so ${spread}, and F with them: ${widths}.`,
    narrows: `${halved}. ${away}, and F narrows: ${widths}.`,
    keeps: `${halved}. ${away}, and F keeps its width: ${widths}.`,
    unknown: `${halved}. The bounds do not tell whether F is wider: ${widths}.`,
  }[effectOf(run, frame, frame + 1)];
}

function nearFeasible(run: Run, step: number): string {
  const sigma = `σ = ${number(run.scene.sigma)}`;
  if (!run.isPresumed(step)) {
    const away =
      run.scene.steps.cosine[step] < 0 ? "; it points away from F, but only its line matters" : "";
    return `No extreme ray of F* cuts x deeper than ${sigma} (Condition I), so x is nearly feasible${away}.`;
  }
  const why =
    run.scene.oracle === "plain"
      ? `The plain cut is shallower than ${sigma}`
      : "The oracle found no deep cut within its budget";
  return `${why}, so Condition I is presumed, though nothing proves it.`;
}
