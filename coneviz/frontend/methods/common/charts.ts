/** The parts that the methods' charts are made of. */

import { range } from "d3-array";
import type { ChartSpec, Mark } from "../../chart/marks";
import { lettered } from "../../run/inner_letters";
import type { MethodView, Run } from "../../run/run";
import { isBracket, widthIn } from "../../run/words";

/** A long phase is charted by this many of its steps. */
const MOST_POINTS = 400;
/** Up to this many frames, each has a marker of its own. */
export const MOST_DOTS = 40;

/** At most `MOST_POINTS` whole numbers from `first` to `last`, both included. */
export function spread(first: number, last: number): number[] {
  const stride = Math.max(Math.ceil((last - first) / MOST_POINTS), 1);
  return last < first ? [] : [...range(first, last, stride), last];
}

export const positive = (values: ArrayLike<number>) =>
  Array.from(values, (v) => (v > 0 ? v : null));

/** The measured widths. A method may put marks `under` them, and `over` them if they are known. */
export function widthByRescalings(run: Run, under: Mark[] = [], over: Mark[] = []): ChartSpec {
  const { frames } = run.scene;
  const x = range(frames.lower.length);
  const [low, high] = [positive(frames.lower), positive(frames.upper)];
  const known = low.some((width) => width !== null);
  const marks = [...under];
  if (known) {
    const bracket = x.some((frame) => isBracket(run, frame));
    if (bracket) marks.push({ kind: "band", x, low, high, role: "cone", label: "bracket" });
    const [dots, label] = [x.length <= MOST_DOTS, bracket ? "" : "measured"];
    marks.push({ kind: "line", x, y: low, dots, id: "width", role: "cone", label }, ...over);
  }
  return {
    title: known
      ? "Width τ of F"
      : `${run.scene.refutation?.proved ? "No interior" : "No interior is known"}: ${widthIn(run, 0)}`,
    description: `The width goes from ${widthIn(run, 0)} to ${widthIn(run, x.length - 1)}.`,
    x: { label: "rescalings", integer: true, domain: [0, Math.max(x.length - 1, 1)] },
    y: { log: true },
    marks,
  };
}

/** Without rescalings the width never changes, and it is the method's `own` mark that moves. */
export function widthBySteps(run: Run, own: Mark): ChartSpec {
  const { frames } = run.scene;
  const [lower, upper] = [frames.lower[0], frames.upper[0]];
  const marks = [own];
  if (lower > 0) {
    const ends = [0, run.last];
    marks.push({ kind: "band", x: ends, low: [lower, lower], high: [upper, upper], role: "cone" });
    marks.push({ kind: "line", x: ends, y: [lower, lower], role: "cone", label: "τ" });
  }
  const title = `Width of F, never rescaled: ${widthIn(run, 0)}`;
  return {
    title,
    x: { label: "step k", integer: true },
    y: { log: true },
    marks,
    description: title,
  };
}

/** The quantity that a phase's proof follows, with the `bounds` that the proof gives for it. */
export interface Potential {
  title: string;
  values: ArrayLike<number>;
  log: boolean;
  bounds: Mark[];
}

/** `start` is the phase's first step, and `x` counts the steps after it that are charted. */
type PotentialOf = (run: Run, start: number, x: number[]) => Potential;

const potentials = new WeakMap<
  Run,
  { start: number; spec: ChartSpec; values: ArrayLike<number> }
>();

/** The chart of the updates in the phase that a moment is in. */
export function phaseChart(potentialOf: PotentialOf): MethodView["potential"] {
  return ({ run, step }) => {
    const [start, end] = run.searchAround(step);
    let last = end;
    while (last > start && !run.isUpdate(last)) last--;
    let known = potentials.get(run);
    if (known?.start !== start) {
      const x = spread(0, last - start);
      const { title, values, log, bounds } = potentialOf(run, start, x);
      const [y, role] = [x.map((k) => values[start + k]), run.method.phaseRole(run, start)];
      const marks: Mark[] = [...bounds, { kind: "line", x, y, role, dots: x.length <= 12 }];
      const domain = [0, Math.max(last - start, 1)] as const;
      const axis = { label: "updates k in this phase", integer: true, domain };
      known = { start, values, spec: lettered(run, { title, y: { log }, marks, x: axis }) };
      potentials.set(run, known);
    }
    const at = Math.min(step, last);
    return { spec: known.spec, cursor: [at - start, known.values[at]] };
  };
}

export function boundMark(label: string, x: number[], at: (k: number) => number): Mark {
  return { kind: "line", x, y: x.map(at), role: "bound", dashed: true, label };
}
