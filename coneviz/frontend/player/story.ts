/** What is said: a headline that holds for a whole phase, and one sentence for each step. */

import type { Role } from "../draw";
import type { Run } from "./run";
import { apart, counted, growth, number, whole, widthIn } from "./words";

export interface Headline {
  tag: string;
  role: Role;
  text: string;
}

const READING_SECONDS = 2;

const ENDINGS = {
  solved: { tag: "Solved", role: "good" },
  infeasible: { tag: "Infeasible", role: "bad" },
  undecided: { tag: "Undecided", role: "warn" },
} as const;

export function headline(run: Run, step: number): Headline {
  const { method, status, frames, target } = run.scene;
  const frame = run.frame(step);
  if (step === run.last) return { ...ENDINGS[status], text: ending(run) };
  if (step === 0) {
    const thin = frames.lower[0] > 0 && frames.upper[0] < 0.02 ? "thin " : "";
    return { tag: "Goal", role: "start", text: `Find a point x inside the ${thin}cone F.` };
  }
  switch (run.phase(step)) {
    case "rescaling": {
      const result = growth(run, frame, frame + 1);
      const effect = frames.upper[frame + 1] < frames.lower[frame] ? "narrows" : "opens";
      const text = `Squeezing along x ${result ? `${effect} F: ${result}` : "would open F"}.`;
      return { tag: `Rescale ${frame + 1} of ${run.rescalings.length}`, role: "rescaling", text };
    }
    case "improvement":
      return {
        tag: "Aim",
        role: "improvement",
        text: "Find a direction x that is nearly in line with F.",
      };
    case "ellipsoid":
      return { tag: "Cut", role: "ellipsoid", text: "Each cut shrinks the ellipsoid around F." };
    default: {
      const tag = { tag: "Search", role: "perceptron" } as const;
      const misses = run.kind(run.phaseAround(step)[1]) === "outside";
      if (misses && frames.lower[frame] > 0) {
        return { ...tag, text: "The perceptron tries, but F is too thin to hit." };
      }
      if (method === "rescaled" && frame > 0 && !misses) {
        const wide = frames.lower[frame] >= target ? "wide enough" : "much easier to hit";
        return { ...tag, text: `Now F is ${wide}, and the perceptron walks in.` };
      }
      return { ...tag, text: "The perceptron adds cuts to push x into F." };
    }
  }
}

/** In play, a round that is over before its headlines could be read gets one for all of it. */
export function headlineInPlay(run: Run, step: number): Headline {
  const frame = run.frame(step);
  const ends = run.rescalings[frame] ?? step;
  const seconds = run.timeOf(ends, 0) - run.timeOf(run.frameStart(frame), 0);
  if (frame === 0 || step === ends || seconds > READING_SECONDS) return headline(run, step);
  return {
    tag: "Search, aim",
    role: "start",
    text: "Still no hit, so aim at F and rescale again.",
  };
}

function ending(run: Run): string {
  const { status } = run.scene;
  if (status === "infeasible") return "F has no interior: some of its cuts add up to zero.";
  if (status === "undecided") return "The run ended before it had an answer.";
  const count = run.rescalings.length;
  const result = count > 0 && growth(run, 0, count);
  if (!result) return "x is strictly inside F.";
  return `${counted(count, "rescaling")} made F ${result}, and easy to hit.`;
}

export function sentence(run: Run, step: number): string {
  const { steps, sigma, method, ellipsoids } = run.scene;
  const [start] = run.phaseAround(step);
  const turn = whole(step - start);
  const [before, after] = apart(steps.length[step - 1], steps.length[step]);
  const depth = number(Math.max(steps.depth[step] || 0, 0));
  switch (run.kind(step)) {
    case "start":
      return beginning(run, step);
    case "perceptron": {
      const limit = method === "rescaled" ? ` of at most ${whole(run.scene.perceptron_cap)}` : "";
      const why = Number.isNaN(steps.depth[step])
        ? "the origin is not inside F, so add any cut d"
        : `the old x is behind the cut d, by depth ${depth}, so add d to it`;
      return `Update ${turn}${limit}: ${why}, and ‖x‖ goes from ${before} to ${after}.`;
    }
    case "improvement":
      return (
        `The cut d has depth ${depth} ≥ ${threshold(run, step)} (Condition II), so project the old x ` +
        `onto its plane, and ‖x‖ shrinks from ${before} to ${after}.`
      );
    case "ellipsoid":
      return (
        `Cut ${turn}: the centre x is not inside F, so keep the half that d points into, and ` +
        `wrap it in a new ellipsoid, of mean radius ${number(ellipsoids?.radius[step] ?? null)}.`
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
            `is thinner than ${number(run.scene.target)}, and needs rescaling.`
        : `x is nearly feasible, but a cut of depth ${depth} shows that it is not inside F, so rescale along x.`;
    case "inside":
      return `After ${counted(steps.calls[step], "oracle call")} there is no cut: x is inside F.`;
    case "rescaling": {
      const frame = run.frame(step);
      const widths = `${widthIn(run, frame)} becomes ${widthIn(run, frame + 1)}`;
      return (
        "Lengths along x are halved, so directions near its line spread apart" +
        (run.scene.frames.lower[frame] > 0 ? `, and F with them: ${widths}.` : ".")
      );
    }
    case "stop":
      if (run.scene.status !== "solved") return run.scene.message;
      if (run.rescalings.length === 0)
        return `x solves the problem, after ${counted(steps.calls[step], "oracle call")} and no rescaling.`;
      return (
        `B undoes the ${counted(run.rescalings.length, "rescaling")}, so Bx solves the original ` +
        `problem; that took ${counted(steps.calls[step], "oracle call")} with σ = ${number(sigma)}.`
      );
  }
}

function beginning(run: Run, step: number): string {
  const phase = run.phase(step);
  if (phase === "improvement") return "Start from a random unit vector x, and look for deep cuts.";
  if (phase === "ellipsoid")
    return "Start with the unit ball as the ellipsoid, and x at its centre.";
  const width = widthIn(run, run.frame(step));
  const measured = run.scene.frames.lower[run.frame(step)] > 0;
  if (step > 0)
    return `Start again from x = 0${measured ? `, now that F has width ${width}` : ""}.`;
  return measured
    ? `The search starts at x = 0, and F has width ${width}: the radius of the largest ball inside it, one unit from the origin.`
    : "Start from x = 0, and ask the oracle for a cut.";
}

/** The depth that a cut of Step 4 had to have. A half-deep oracle settles for σ/2. */
export function threshold({ scene }: Run, step: number): string {
  const { sigma, steps } = scene;
  return steps.depth[step] >= sigma ? `σ = ${number(sigma)}` : `σ/2 = ${number(sigma / 2)}`;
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
