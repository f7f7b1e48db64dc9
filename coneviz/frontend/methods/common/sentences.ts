/** What is said of steps that several methods have. */

import type { Role } from "../../draw";
import type { MethodView, Run } from "../../run/run";
import type { Kind } from "../../run/scene";
import type { Headline, Line } from "../../run/telling";
import { counted, effectOf, growth, number } from "../../run/words";

export const COMMON_DOINGS: Partial<Record<Kind, string>> = {
  start: "a new start",
  inside: "x is inside F",
};

export function goal({ scene: { frames } }: Run): Headline {
  const thin = frames.lower[0] > 0 && frames.upper[0] < 0.02 ? "thin " : "";
  return { tag: "Goal", role: "start", text: `Find a point x inside the ${thin}cone F.` };
}

export function success(run: Run): string {
  const count = run.rescalings.length;
  const result = count > 0 && growth(run, 0, count);
  if (!result) return "x is strictly inside F.";
  const made = `${counted(count, "rescaling")} made F ${result}`;
  return `${made}, ${effectOf(run, 0, count) === "opens" ? "and x is inside" : "yet x is inside"}.`;
}

export function sliceNote(run: Run, step: number): string {
  const { n, frames } = run.scene;
  const through = frames.lower[run.frame(step)] > 0 ? "z̄, x and d" : "x and d";
  return `A slice of ${n} dimensions, through ${through}. The trail is turned into it.`;
}

/** The sentence of the step that finds x inside, or of the last step. */
export function closingSentence(run: Run, step: number): string {
  const { steps, status, message } = run.scene;
  const calls = counted(steps.calls[step], "oracle call");
  if (run.kind(step) === "inside") return `After ${calls} there is no cut: x is inside F.`;
  if (status !== "solved") return message;
  return `x solves the problem, after ${calls} and no rescaling.`;
}

/** The same in the simple view, which otherwise repeats the headline. */
export function closingCaption(run: Run, step: number, headline: Headline): string {
  const count = run.rescalings.length;
  if (run.kind(step) === "inside") return "No cut is left: x is inside F.";
  if (step < run.last || run.scene.status !== "solved" || count === 0) return headline.text;
  const made =
    effectOf(run, 0, count) === "opens" ? `, which made it ${growth(run, 0, count)}` : "";
  return `x is inside F after ${counted(count, "rescaling")}${made}.`;
}

export function depthAt({ scene }: Run, step: number): string {
  return number(Math.max(scene.steps.depth[step] || 0, 0));
}

export function linesOf(...rows: [name: string, role: Role, text: string][]): Line[] {
  return rows.map(([name, role, text]) => ({ name, role, text }));
}

/** A run that is solved ends on the line that found x, and one that fails on none. */
export function untilStop(lineAt: (run: Run, step: number) => string): MethodView["lineAt"] {
  return (run, step) => {
    if (step < run.last) return lineAt(run, step);
    return run.scene.status === "solved" ? lineAt(run, step - 1) : null;
  };
}

/** For an algorithm of three lines: a start, a loop and an end. */
export const lineOfLoop = untilStop((run, step) => {
  const kind = run.kind(step);
  return kind === "start" ? "a" : kind === "inside" ? "c" : "b";
});

export function presumedWarning(run: Run): string {
  if (run.scene.oracle === "plain") return "Plain oracle: no guarantee";
  return run.presumed.length > 0 ? `${counted(run.presumed.length, "answer")} presumed` : "";
}
