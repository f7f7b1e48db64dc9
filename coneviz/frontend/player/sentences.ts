/** What is said: a headline that holds for a whole phase, and one sentence for each step. */

import type { Role } from "../draw";
import {
  HULL_DOINGS,
  hullEnding,
  hullHeadline,
  hullHeadlineInPlay,
  hullSentence,
  hullSliceNote,
} from "../hull/sentences";
import type { Run } from "./run";
import type { Kind, Refutation } from "./scene";
import { apart, counted, effectOf, growth, number, whole, widthIn } from "./words";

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

const DOINGS: Partial<Record<Kind, string>> = {
  start: "a new start",
  perceptron: "the perceptron adds a cut",
  improvement: "a deep cut is removed from x",
  ellipsoid: "the ellipsoid is cut in half",
  near: "no deep cut is left",
  restart: "x is given up",
  outside: "x is still outside F",
  inside: "x is inside F",
  rescaling: "space is squeezed along x",
};

/** Where a step stands in its run, for a figure, which has no timeline to show that. */
export function stepTitle(run: Run, step: number): string {
  const kind = run.kind(step);
  const doing = (run.scene.hulls ? HULL_DOINGS : DOINGS)[kind] ?? run.scene.status;
  const title = `Step ${whole(step)}: ${doing}`;
  const rescalings = counted(run.frame(step) + Number(kind === "rescaling"), "rescaling");
  return run.rescales ? `${title} · ${rescalings}` : title;
}

/** Above three unknowns, what the picture is a picture of. */
export function sliceNote(run: Run, step: number): string {
  const { slices, n, refutation, frames } = run.scene;
  if (!slices) return "";
  if (refutation && step === run.last)
    return `The cuts of the certificate, projected from ${n} dimensions to 3.`;
  const through = frames.lower[run.frame(step)] > 0 ? "z̄, x and d" : "x and d";
  const outlined = outlinedAt(run, step);
  const borrowed = outlined === step ? "" : ` The outline of F is that of step ${whole(outlined)}.`;
  if (run.scene.hulls) return hullSliceNote(run, step) + borrowed;
  return `A slice of ${n} dimensions, through ${through}. The trail is turned into it.${borrowed}`;
}

/** The same, where there is no room for sentences. */
export function shortSliceNote(run: Run, step: number): string {
  const borrowed = outlinedAt(run, step) === step ? "" : ", with an earlier F";
  return run.scene.slices ? `3 of ${run.scene.n} dimensions${borrowed}` : "";
}

/** The step whose outline of F is shown. A long run does not have one for every slice. */
function outlinedAt({ scene: { slices } }: Run, step: number): number {
  return slices?.outlined[slices.outline[step]] ?? step;
}

export function headline(run: Run, step: number): Headline {
  const { status, frames, target } = run.scene;
  const frame = run.frame(step);
  if (step === run.last) return { ...ENDINGS[status], text: ending(run) };
  if (run.scene.hulls) return hullHeadline(run, step);
  if (step === 0) {
    const thin = frames.lower[0] > 0 && frames.upper[0] < 0.02 ? "thin " : "";
    return { tag: "Goal", role: "start", text: `Find a point x inside the ${thin}cone F.` };
  }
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
    case "ellipsoid":
      return { tag: "Cut", role: "ellipsoid", text: "Each cut shrinks the ellipsoid around F." };
    default: {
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
  return run.scene.method === "rescaled" && frame > 0 && step < ends && seconds <= READING_SECONDS;
}

/** In play, a quick round gets one headline for all of it. */
export function headlineInPlay(run: Run, step: number): Headline {
  if (run.scene.hulls && step < run.last) return hullHeadlineInPlay(run, step);
  if (!isQuickRound(run, step)) return headline(run, step);
  return {
    tag: "Search, aim",
    role: "start",
    text: "Still no hit, so aim at F and rescale again.",
  };
}

/** The factor makes sure that rounding to two digits does not lower the bound. */
export function noneWider({ width_bound }: Refutation): string {
  return `no solution, or none wider than ${number(1.05 * (width_bound ?? 1), 2)}`;
}

function ending(run: Run): string {
  const { status, refutation } = run.scene;
  if (refutation?.proved) return "F has no interior: some of its cuts add up to zero.";
  if (refutation) return `Not proved: there is ${noneWider(refutation)}.`;
  if (status === "undecided") return "The run ended before it had an answer.";
  if (run.scene.hulls) return hullEnding(run);
  const count = run.rescalings.length;
  const result = count > 0 && growth(run, 0, count);
  if (!result) return "x is strictly inside F.";
  const made = `${counted(count, "rescaling")} made F ${result}`;
  return `${made}, ${effectOf(run, 0, count) === "opens" ? "and x is inside" : "yet x is inside"}.`;
}

export function sentence(run: Run, step: number): string {
  const { steps, sigma, method, ellipsoids, hulls } = run.scene;
  if (hulls) return hullSentence(run, hulls, step);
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
        : `the old x is ${depth === "0" ? "on the cut d" : `behind the cut d, by depth ${depth}`}, so add d to it`;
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
            `is no wider than ${number(run.scene.target)}, and needs rescaling.`
        : `x is ${run.isPresumed(step - 1) ? "presumed " : ""}nearly feasible, but a cut of depth ${depth} shows that it is not inside F, so rescale along x.`;
    case "inside":
      return `After ${counted(steps.calls[step], "oracle call")} there is no cut: x is inside F.`;
    case "rescaling":
      return rescaling(run, step);
    default:
      if (run.scene.status !== "solved") return run.scene.message;
      if (run.rescalings.length === 0)
        return `x solves the problem, after ${counted(steps.calls[step], "oracle call")} and no rescaling.`;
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
