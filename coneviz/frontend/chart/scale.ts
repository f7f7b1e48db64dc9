/** An axis fitted to its marks: where each value goes, and which values get a tick. */

import { ticks } from "d3-array";
import { formatNumber, formatTicks, powerOfTen } from "../draw/numbers";
import type { Axis, Series } from "./marks";

export interface Tick {
  value: number;
  text: string;
}

export class Scale {
  /** The pixels at which the axis starts and ends. */
  range: readonly [number, number] = [0, 1];
  /** The ends of the axis; on a logarithmic one, their logarithms. */
  private readonly from: number;
  private readonly to: number;

  /** `padding` is the share of the data's extent left free at either end. */
  constructor(
    private readonly axis: Axis,
    data: readonly Series[],
    padding: number,
  ) {
    const given = axis.domain?.map((value) => this.straighten(value));
    const usable = given && Number.isFinite(given[0] - given[1]) && given[0] !== given[1];
    [this.from, this.to] = usable ? given : this.fit(data, padding);
  }

  /** The pixel of a value, or NaN if it has no place on this axis. */
  pixel(value: number | null | undefined): number {
    const share = (this.straighten(value) - this.from) / (this.to - this.from);
    if (!Number.isFinite(share)) return Number.NaN;
    return this.range[0] + share * (this.range[1] - this.range[0]);
  }

  value(pixel: number): number {
    const share = (pixel - this.range[0]) / (this.range[1] - this.range[0]);
    const straight = this.from + share * (this.to - this.from);
    return this.axis.log ? 10 ** straight : straight;
  }

  get limits(): { from: number; to: number; log: boolean } {
    return { from: this.value(this.range[0]), to: this.value(this.range[1]), log: !!this.axis.log };
  }

  /** About `count` ticks. */
  ticks(count: number): Tick[] {
    const [low, high] = [Math.min(this.from, this.to), Math.max(this.from, this.to)];
    if (this.axis.log) return logarithmicTicks(low, high, Math.max(count, 2));
    const most = this.axis.integer ? Math.min(count, high - low) : count;
    const all = ticks(low, high, Math.max(most, this.axis.integer ? 1 : 2));
    const values = this.axis.integer ? all.filter(Number.isInteger) : all;
    return formatTicks(values).map((text, i) => ({ value: values[i], text }));
  }

  private straighten(value: number | null | undefined): number {
    return this.axis.log ? Math.log10(value ?? Number.NaN) : (value ?? Number.NaN);
  }

  private fit(data: readonly Series[], padding: number): [number, number] {
    let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (const series of data) {
      for (let i = 0; i < series.length; i++) {
        const value = this.straighten(series[i]);
        if (!Number.isFinite(value)) continue;
        if (value < low) low = value;
        if (value > high) high = value;
      }
    }
    if (low > high) return [0, 1];
    const startsAtZero = low === 0 && !this.axis.log;
    if (high - low <= 1e-12 * Math.abs(high)) {
      const room = this.axis.log ? 0.5 : Math.abs(high) / 2 || 1;
      return [startsAtZero ? 0 : low - room, high + room];
    }
    const room = padding * (high - low);
    return [startsAtZero ? 0 : low - room, high + room];
  }
}

function logarithmicTicks(low: number, high: number, count: number): Tick[] {
  const within = (value: number) =>
    Math.abs(Math.log10(value) - (low + high) / 2) <= (high - low) / 2 + 1e-9;
  const spelled = (values: number[]) =>
    values.map((value) => ({ value, text: formatNumber(value, 6) }));
  if (high - low < 0.8) return spelled(ticks(10 ** low, 10 ** high, Math.min(count, 4)));
  const stride = Math.ceil((high - low) / (1.3 * count));
  const exponents: number[] = [];
  for (let k = Math.floor(low / stride) * stride; k <= high + 1e-9; k += stride) exponents.push(k);
  if (high - low < 2) {
    const factors = 3 * (high - low) <= 1.3 * count ? [1, 2, 5] : [1, 3];
    return spelled(exponents.flatMap((k) => factors.map((f) => f * 10 ** k)).filter(within));
  }
  const short = low > -3 && high < 4;
  return exponents
    .filter((k) => within(10 ** k))
    .map((k) => ({
      value: 10 ** k,
      text: short || k === 0 ? formatNumber(10 ** k) : powerOfTen(k),
    }));
}
