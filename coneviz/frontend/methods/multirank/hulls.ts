/** Reading the multi-rank method's part of a scene. */

import { range } from "d3-array";
import { ORIGIN, plus, times, type Triple } from "../../draw/vectors";
import { type LinearMap, mapOf } from "../../run/maps";
import type { Run } from "../../run/run";
import type { Table } from "../../run/table";

/** `coneviz/methods/multirank/scene.py` explains each field. */
export interface Hulls {
  count: Int32Array;
  cuts: Table;
  weights: Table;
  numbers: Table;
  error: Float64Array;
  enclosures: Record<"g" | "gain" | "shortest" | "longest" | "center" | "volume", Float64Array> &
    Record<"axes" | "lengths" | "basis", Table> & { hit: Uint8Array };
}

export const hullsOf = (run: Run) => run.scene.method_data.hulls as Hulls;

export interface KeptCut {
  name: string;
  d: Triple;
  /** It is 0 for a cut that this step drops. */
  weight: number;
  isNew: boolean;
}

/** A y this short is the origin, to rounding. */
export const VANISHED = 1e-14;

/** A cut is named after the oracle call that gave it. */
export function cutName(call: number): string {
  return `d${[...String(call)].map((digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]).join("")}`;
}

export function cutsAt(run: Run, hulls: Hulls, step: number): KeptCut[] {
  const [cuts, weights] = [hulls.cuts.vectors(step), hulls.weights.row(step)];
  const newest = run.hasCut(step) ? run.scene.steps.calls[step] : 0;
  return hulls.numbers
    .row(step)
    .map((call, i) => ({ call, d: cuts[i], weight: weights[i] }))
    .filter(({ call }) => call > 0)
    .map(({ call, ...cut }) => ({ ...cut, name: cutName(call), isNew: call === newest }));
}

/** R^(power/2) for the ellipsoid that ends a frame. The power 1 makes that ellipsoid a ball. */
export function stretchOf({ enclosures }: Hulls, frame: number, power: number): LinearMap {
  const [axes, lengths] = [enclosures.axes.vectors(frame), enclosures.lengths.row(frame)];
  const row = (i: number) =>
    axes.reduce((sum, axis, k) => plus(sum, times(axis, axis[i] * lengths[k] ** -power)), ORIGIN);
  return mapOf(range(axes.length).map(row));
}

/** log₂ of the volume of the ball of radius τ/(1 + τ) inside F, or null if none is known. */
export function volumeFloor({ scene }: Run): number | null {
  const width = scene.frames.lower[0];
  return width > 0 ? scene.n * Math.log2(width / (1 + width)) : null;
}
