/** The frame of a chart: grid lines, ticks and the names of the axes. */

import type { Box } from "../draw/clutter";
import type { Pen, Pixel } from "../draw/pen";
import { color } from "../draw/theme";
import { clamp } from "../draw/vectors";
import { type ChartSpec, valuesOf } from "./marks";
import { Scale } from "./scale";

export interface Frame {
  x: Scale;
  y: Scale;
  /** Where the marks go. */
  area: Box;
}

const TICK_SIZE = 0.88;
const NAME_SIZE = 0.92;

export function segment(x0: number, y0: number, x1: number, y1: number): Pixel[] {
  return [
    [x0, y0],
    [x1, y1],
  ];
}

/** Lay out and draw the axes. The name of the y axis stands level above it, to be easy to read. */
export function drawAxes(pen: Pen, spec: ChartSpec): Frame {
  const { em } = pen;
  const data = (axis: "x" | "y") => spec.marks.flatMap((mark) => valuesOf(mark, axis));
  const x = new Scale(spec.x, data("x"), 0.025);
  const y = new Scale(spec.y, data("y"), 0.08);
  // A very low chart gives up the names of its axes before its marks.
  const [xLabel, yLabel] = pen.height > 7 * em ? [spec.x.label, spec.y.label] : [];
  const top = Math.round((yLabel ? 2 : 0.6) * em);
  const bottom = Math.round(pen.height - (xLabel ? 2.75 : 1.6) * em);
  const yTicks = y.ticks((bottom - top) / (2.5 * em));
  const yWords = yTicks.map((tick) => pen.words(tick.text, TICK_SIZE));
  const left = Math.round(Math.max(em, ...yWords.map((words) => words.width)) + 0.7 * em);
  const right = Math.round(pen.width - 0.8 * em);
  x.range = [left, right];
  y.range = [bottom, top];

  const [muted, ink] = [color("muted"), color("ink")];
  const crisp = (pixel: number) => Math.round(pixel) + 0.5;
  const line = { color: muted, width: 1, quiet: true };
  yTicks.forEach((tick, i) => {
    const row = crisp(y.pixel(tick.value));
    pen.stroke([segment(left, row, right, row)], { ...line, alpha: 0.17 });
    pen.write(yWords[i], left - yWords[i].width - 0.45 * em, row, muted);
  });
  let free = 0;
  const xTicks = x.ticks((right - left) / (4.6 * em));
  for (const tick of xTicks.sort((a, b) => x.pixel(a.value) - x.pixel(b.value))) {
    const column = crisp(x.pixel(tick.value));
    const words = pen.words(tick.text, TICK_SIZE);
    const start = clamp(column - words.width / 2, 0, pen.width - words.width);
    pen.stroke([segment(column, bottom + 1, column, bottom + 0.3 * em)], line);
    if (start < free) continue;
    pen.write(words, start, bottom + em, muted);
    free = start + words.width + 0.5 * em;
  }
  pen.stroke([segment(left, crisp(bottom), right, crisp(bottom))], line);

  const name = (text = "") => {
    const words = pen.words(text, NAME_SIZE, 500);
    const shrink = (pen.width - 4) / words.width;
    return shrink < 1 ? pen.words(text, NAME_SIZE * shrink, 500) : words;
  };
  const xName = name(xLabel);
  const xStart = clamp((left + right - xName.width) / 2, 0, pen.width - xName.width);
  pen.write(xName, xStart, pen.height - 0.65 * em, ink);
  pen.write(name(yLabel), 2, 0.7 * em, ink);
  return { x, y, area: { left, top, width: right - left, height: bottom - top } };
}
