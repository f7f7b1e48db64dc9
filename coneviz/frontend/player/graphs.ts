/** The chart of the width, and the chart of the current phase's potential, as plain data. */

import { range } from "d3-array";
import type { ChartSpec, Graph, Mark } from "../chart/marks";
import { volumeGraph } from "../hull/graph";
import { lettered } from "./inner_letters";
import type { Moment } from "./moment";
import type { Run } from "./run";
import { isBracket, number, widthIn } from "./words";

/** A long phase is charted by this many of its steps. */
const MOST_POINTS = 400;

/** At most `MOST_POINTS` whole numbers from `first` to `last`, both included. */
function spread(first: number, last: number): number[] {
  const stride = Math.max(Math.ceil((last - first) / MOST_POINTS), 1);
  return last < first ? [] : [...range(first, last, stride), last];
}

/** A chart keeps its `spec` while only the cursor moves, which tells that it need not be redrawn. */
const widthSpecs = new WeakMap<Run, ChartSpec>();
const potentials = new WeakMap<
  Run,
  { start: number; spec: ChartSpec; values: ArrayLike<number> }
>();

export function widthGraph({ run, step, morph }: Moment): Graph {
  const { rescales } = run;
  const spec = widthSpecs.get(run) ?? lettered(run, rescales ? byRescalings(run) : bySteps(run));
  widthSpecs.set(run, spec);
  const { lower } = run.scene.frames;
  const frame = run.frame(step);
  const width = lower[frame] * (morph > 0 ? (lower[frame + 1] / lower[frame]) ** morph : 1);
  return { spec, cursor: [rescales ? frame + morph : step, width > 0 ? width : null] };
}

const positive = (values: ArrayLike<number>) => Array.from(values, (v) => (v > 0 ? v : null));

function byRescalings(run: Run): ChartSpec {
  const { frames, target } = run.scene;
  const x = range(frames.lower.length);
  const [low, high] = [positive(frames.lower), positive(frames.upper)];
  const few = x.length <= 40;
  const known = low.some((width) => width !== null);
  const isPapers = run.scene.method === "rescaled";
  const goal = {
    role: "target",
    dashed: true,
    label: "search must succeed",
    id: "target",
  } as const;
  const marks: Mark[] = isPapers ? [{ kind: "rule", y: target, ...goal }] : [];
  if (known) {
    const bracket = x.some((frame) => isBracket(run, frame));
    const label = `${few ? "× " : ""}Lemma 4.1${run.guaranteed ? "" : ": no guarantee"}`;
    const bound = {
      x,
      y: positive(frames.bound),
      role: "bound",
      id: "bound",
      label,
      weight: x.length > 14 ? 0.6 : 1,
    } as const;
    if (bracket) marks.push({ kind: "band", x, low, high, role: "cone", label: "bracket" });
    marks.push({
      kind: "line",
      x,
      y: low,
      dots: few,
      id: "width",
      role: "cone",
      label: bracket ? "" : "measured",
    });
    if (isPapers && x.length > 1) {
      marks.push(few ? { kind: "markers", marker: "cross", ...bound } : { kind: "line", ...bound });
    }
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

/** Without rescalings the width never changes, and it is the method that must close the gap. */
function bySteps(run: Run): ChartSpec {
  const { frames, ellipsoids } = run.scene;
  const x = spread(1, run.last);
  const [lower, upper] = [frames.lower[0], frames.upper[0]];
  const marks: Mark[] = [];
  if (ellipsoids) {
    const y = x.map((step) => ellipsoids.thickness[step]);
    marks.push({ kind: "line", x, y, role: "ellipsoid", label: "ellipsoid, along d" });
  } else {
    const [y, label] = [x.map((step) => step ** -0.5), "1/√k: must succeed"];
    marks.push({ kind: "line", x, y, role: "target", dashed: true, label });
  }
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

export function potentialGraph(moment: Moment): Graph {
  const { run, step } = moment;
  if (run.scene.hulls) return volumeGraph(moment, run.scene.hulls);
  const [start, end] = run.searchAround(step);
  let last = end;
  while (last > start && !run.isUpdate(last)) last--;
  let known = potentials.get(run);
  if (known?.start !== start) {
    const { values, ...spec } = potential(run, start, spread(0, last - start));
    const domain = [0, Math.max(last - start, 1)] as const;
    const x = { label: "updates k in this phase", integer: true, domain };
    known = { start, values, spec: lettered(run, { ...spec, x }) };
    potentials.set(run, known);
  }
  const at = Math.min(step, last);
  return { spec: known.spec, cursor: [at - start, known.values[at]] };
}

/** The quantity that the phase's proof follows, beside what the proof promises for it. */
function potential(run: Run, start: number, x: number[]) {
  const { steps, frames, ellipsoids, least_depth } = run.scene;
  const width = frames.lower[run.frame(start)];
  const chart = (title: string, values: ArrayLike<number>, log: boolean, ...bounds: Mark[]) => {
    const phase = run.phase(start);
    const role = phase === "stop" ? "muted" : phase;
    const y = x.map((k) => values[start + k]);
    const line: Mark = { kind: "line", x, y, role, dots: x.length <= 12 };
    return { title, values, y: { log }, marks: [...bounds, line] };
  };
  const bound = (label: string, at: (k: number) => number): Mark => {
    return { kind: "line", x, y: x.map(at), role: "bound", dashed: true, label };
  };
  if (ellipsoids) {
    const floor = bound("room for F’s ball", () => width / (1 + width));
    return chart("Potential: mean radius", ellipsoids.radius, true, ...(width > 0 ? [floor] : []));
  }
  if (run.phase(start) === "improvement") {
    const label = `at most, for depth ${number(least_depth)}`;
    const ceiling = bound(label, (k) => (1 - least_depth ** 2) ** (k / 2));
    const vanishes = steps.length[start + (x.at(-1) ?? 0)] < 0.05;
    return chart("Potential: ‖x‖ must shrink", steps.length, vanishes, ceiling);
  }
  if (width === 0)
    return chart("Potential: ‖x‖", steps.length, false, bound("at most √k", Math.sqrt));
  const floor = bound("at least τ√k", (k) => width * Math.sqrt(k));
  const ceiling: Mark = { kind: "rule", y: 1, role: "target", label: "at most 1" };
  return chart("Potential: ⟨x, z̄⟩/‖x‖", steps.cosine, true, floor, ceiling);
}
