/** Numbers and names as the player prints them. */

import { formatNumber, grouped } from "../draw/numbers";
import type { Run } from "./run";
import type { Refutation } from "./scene";

const SHOWN_ENTRIES = 4;

export function number(value: number | null, digits = 3): string {
  return value !== null && Number.isFinite(value) ? formatNumber(value, digits) : "unknown";
}

/** Two numbers, with enough digits to tell them apart. */
export function apart(first: number, second: number): [string, string] {
  const digits = [3, 4, 5, 6].find((count) => number(first, count) !== number(second, count)) ?? 3;
  return [number(first, digits), number(second, digits)];
}

export function whole(value: number): string {
  return grouped(value);
}

export function counted(count: number, noun: string): string {
  return `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** The first few entries. `more` says that some were left out already. */
export function listed(entries: readonly number[], more = false): string {
  const noise = 1e-12 * Math.max(...entries.map(Math.abs));
  const shown = entries
    .slice(0, SHOWN_ENTRIES)
    .map((entry) => number(Math.abs(entry) < noise ? 0 : entry));
  return [...shown, ...(more || entries.length > SHOWN_ENTRIES ? ["…"] : [])].join(", ");
}

export function vector(entries: readonly number[], more = false): string {
  return `(${listed(entries, more)})`;
}

export function isBracket({ scene }: Run, frame: number): boolean {
  return scene.frames.lower[frame] < 0.99 * scene.frames.upper[frame];
}

/** "τ = …", or as much as is known of it. */
export function widthIn(run: Run, frame: number): string {
  return widthWords(run, frame).replaceAll(" ", "\u00a0");
}

function widthWords(run: Run, frame: number): string {
  const [lower, upper] = [run.scene.frames.lower[frame], run.scene.frames.upper[frame]];
  if (upper === 0) return "τ = 0";
  if (lower === 0) return `τ ≤ ${number(upper, 2)}`;
  if (isBracket(run, frame)) return `${number(lower, 2)} ≤ τ ≤ ${number(upper, 2)}`;
  return `τ ${upper - lower < 1e-6 * upper ? "=" : "≈"} ${number(lower)}`;
}

/** The same without its symbol: "0.0123", "0.012–0.015" or "at most 0.01". */
export function plainWidth(run: Run, frame: number): string {
  const [lower, upper] = [run.scene.frames.lower[frame], run.scene.frames.upper[frame]];
  if (lower === 0) return upper === 0 ? "0" : `at most ${number(upper, 2)}`;
  return isBracket(run, frame) ? `${number(lower, 2)}–${number(upper, 2)}` : number(lower);
}

/** The end of a plain sentence about the rescaling that follows `frame`. */
export function plainEffect(run: Run, frame: number): string {
  const widths = `from ${plainWidth(run, frame)} to ${plainWidth(run, frame + 1)}`;
  return {
    opens: `, and F opens ${widths}`,
    narrows: `, but F narrows ${widths}`,
    keeps: ", and F stays as wide as it was",
    unknown: "",
  }[effectOf(run, frame, frame + 1)];
}

/** What is known to have happened to the width between two frames. Brackets may leave it open. */
export function effectOf(run: Run, from: number, to: number) {
  const { lower, upper } = run.scene.frames;
  if (!(lower[from] > 0 && lower[to] > 0)) return "unknown";
  const [least, most] = [lower[to] / upper[from], upper[to] / lower[from]];
  if (least > 1.005) return "opens";
  if (most < 0.995) return "narrows";
  return isBracket(run, from) || isBracket(run, to) ? "unknown" : "keeps";
}

/** "2.01 times as wide", from one frame to another, or null if the widths are not known. */
export function growth(run: Run, from: number, to: number): string | null {
  const { lower, upper } = run.scene.frames;
  if (!(lower[from] > 0 && lower[to] > 0)) return null;
  if (isBracket(run, from) || isBracket(run, to)) {
    const [least, most] = [lower[to] / upper[from], upper[to] / lower[from]];
    return `${number(least, 2)} to ${number(most, 2)} times as wide`;
  }
  const factor = lower[to] / lower[from];
  return `${factor < 10 ? factor.toFixed(2) : number(factor)} times as wide`;
}

export function blockName({ scene }: Run, block: number): string {
  return scene.inner ? scene.blocks[block] : `block ${block}: ${scene.blocks[block]}`;
}

/** The factor makes sure that rounding to two digits does not lower the bound. */
export function noneWider({ width_bound }: Refutation): string {
  return `no solution, or none wider than ${number(1.05 * (width_bound ?? 1), 2)}`;
}

/** The depth that a deep cut had to have. A half-deep oracle settles for half of it. */
export function depthWanted(run: Run, step: number): string {
  const { letter, value } = run.method.threshold(run, step) ?? { letter: "", value: 0 };
  const isDeep = run.scene.steps.depth[step] >= value;
  return isDeep ? `${letter} = ${number(value)}` : `${letter}/2 = ${number(value / 2)}`;
}
