/** The frame of a chart: grid lines, ticks and the names of the axes. */

import type { Pen } from "../draw/pen";
import type { Box, Pixel } from "../draw/pixels";
import { color } from "../draw/theme";
import { clamp } from "../draw/vectors";
import { type ChartSpec, valuesOf } from "./marks";
import { Scale, type Tick } from "./scale";

export interface Frame {
  x: Scale;
  y: Scale;
  /** Where the marks go. */
  area: Box;
  xTicks: Tick[];
  yTicks: Tick[];
}

const TICK_SIZE = 0.88;
const NAME_SIZE = 0.92;

export function segment(x0: number, y0: number, x1: number, y1: number): Pixel[] {
  return [
    [x0, y0],
    [x1, y1],
  ];
}

function scalesOf(spec: ChartSpec): [Scale, Scale] {
  const data = (axis: "x" | "y") => spec.marks.flatMap((mark) => valuesOf(mark, axis));
  return [new Scale(spec.x, data("x"), 0.025), new Scale(spec.y, data("y"), 0.08)];
}

const ticksUp = (y: Scale, height: number, em: number) => y.ticks(height / (2.5 * em));

function frameIn(area: Box, [x, y]: [Scale, Scale], em: number): Frame {
  x.range = [area.left, area.left + area.width];
  y.range = [area.top + area.height, area.top];
  const xTicks = x.ticks(area.width / (4.6 * em));
  xTicks.sort((a, b) => x.pixel(a.value) - x.pixel(b.value));
  return { x, y, area, xTicks, yTicks: ticksUp(y, area.height, em) };
}

/** A very low chart gives up the names of its axes before its marks. */
function namesOf(pen: Pen, spec: ChartSpec): (string | undefined)[] {
  return pen.height > 7 * pen.em ? [spec.x.label, spec.y.label] : [];
}

/** The frame that leaves room for the ticks and the names of the axes. */
export function frameOf(pen: Pen, spec: ChartSpec): Frame {
  const { em } = pen;
  const scales = scalesOf(spec);
  const [xLabel, yLabel] = namesOf(pen, spec);
  const top = Math.round((yLabel ? 2 : 0.6) * em);
  const height = Math.round(pen.height - (xLabel ? 2.75 : 1.6) * em) - top;
  const widths = ticksUp(scales[1], height, em).map(({ text }) => pen.words(text, TICK_SIZE).width);
  const left = Math.round(Math.max(em, ...widths) + 0.7 * em);
  const width = Math.round(pen.width - 0.8 * em) - left;
  return frameIn({ left, top, width, height }, scales, em);
}

/** The frame whose marks take all the room, for axes that someone else draws. */
export function bareFrame(pen: Pen, spec: ChartSpec): Frame {
  return frameIn({ left: 0, top: 0, width: pen.width, height: pen.height }, scalesOf(spec), pen.em);
}

/** The name of the y axis stands level above it, to be easy to read. */
export function paintAxes(pen: Pen, spec: ChartSpec, frame: Frame): void {
  const { em } = pen;
  const { x, y, area, xTicks, yTicks } = frame;
  const [left, right, bottom] = [area.left, area.left + area.width, area.top + area.height];
  const [xLabel, yLabel] = namesOf(pen, spec);
  const [muted, ink] = [color("muted"), color("ink")];
  const crisp = (pixel: number) => Math.round(pixel) + 0.5;
  const line = { color: muted, width: 1, quiet: true };
  for (const tick of yTicks) {
    const row = crisp(y.pixel(tick.value));
    const words = pen.words(tick.text, TICK_SIZE);
    pen.stroke([segment(left, row, right, row)], { ...line, alpha: 0.17 });
    pen.write(words, left - words.width - 0.45 * em, row, muted);
  }
  let free = 0;
  for (const tick of xTicks) {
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
}
