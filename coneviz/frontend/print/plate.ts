/** A picture or a chart with all that stands around it on the screen: title, caption and legend. */

import { type Frame, frameOf, paintAxes } from "../chart/axes";
import { type Graph, legendOfChart } from "../chart/marks";
import { paintCursor, paintMarks } from "../chart/paint";
import { View } from "../draw/camera";
import { type Drawing, Easel } from "../draw/drawing";
import { Labeller, type PlacedLabel } from "../draw/labels";
import type { Pen } from "../draw/pen";
import { border, type Box } from "../draw/pixels";
import { type LegendEntry, legendOf, paintSwatch, SWATCH_WIDTH } from "../draw/swatches";
import { color } from "../draw/theme";
import { Underlay } from "../draw/underlay";
import type { OwnDrawing } from "../own/drawing";
import { PLACE_ROLES } from "../own/picture";
import { LINE, paragraph, rowsOf } from "./text";

/** Plain data, so that a page can send it to the kernel. */
export type Plate = Drawing | OwnDrawing | Graph;

/** The values at the left and right, or the bottom and top, of what was painted. */
export interface Limits {
  from: number;
  to: number;
  log: boolean;
}

export interface Painted {
  labels: PlacedLabel[];
  x?: Limits;
  y?: Limits;
}

const LEGEND_SIZE = 0.9;

export function titleOf(plate: Plate): string {
  return ("spec" in plate ? plate.spec.title : plate.title) ?? "";
}

export function legendOfPlate(plate: Plate): LegendEntry[] {
  if ("spec" in plate) return legendOfChart(plate.spec);
  if ("key" in plate) return plate.key;
  return plate.legend ? legendOf(plate.shapes) : [];
}

/** Write the title and the legend of a plate in `box`, and return the room between them. */
export function surround(pen: Pen, plate: Plate, box: Box): Box {
  if ("key" in plate) return surroundOwn(pen, plate, box);
  const above = paragraph(pen, titleOf(plate), box, { flush: "spec" in plate });
  const below = writeLegend(pen, legendOfPlate(plate), box);
  return { ...box, top: box.top + above, height: Math.max(box.height - above - below, 1) };
}

/** The lines above keep their room whatever they say, so that a GIF holds still. */
function surroundOwn(pen: Pen, drawing: OwnDrawing, box: Box): Box {
  const line = LINE * pen.em;
  const lines = [
    [drawing.title ?? "", "muted", 400],
    [drawing.verdict, PLACE_ROLES[drawing.place], 700],
    [drawing.values, "muted", 400],
  ] as const;
  lines.forEach(([text, role, weight], i) => {
    const size = 0.92 * Math.min(1, box.width / pen.words(text, 0.92, weight).width);
    pen.write(pen.words(text, size, weight), box.left, box.top + (i + 0.5) * line, color(role));
  });
  const note = paragraph(pen, drawing.note, box, { size: 0.85, low: true, role: "muted" });
  const below = note + writeLegend(pen, drawing.key, { ...box, height: box.height - note });
  const height = Math.max(box.height - 3.5 * line - below, 1);
  return { ...box, top: box.top + 3.2 * line, height };
}

/** Rows of entries at the bottom of `box`. Returns their height. */
function writeLegend(pen: Pen, entries: LegendEntry[], box: Box): number {
  const [indent, gap, line] = [(SWATCH_WIDTH + 0.3) * pen.em, pen.em, LINE * pen.em];
  const items = entries.map((entry) => {
    const words = pen.words(entry.text, LEGEND_SIZE);
    return { entry, words, width: indent + words.width };
  });
  const rows = rowsOf(items, gap, box.width);
  rows.forEach((row, index) => {
    const middle = box.top + box.height - (rows.length - index - 0.5) * line;
    let left = box.left + (box.width - row.width) / 2;
    for (const { entry, words, width } of row.items) {
      paintSwatch(pen, entry, [left + (SWATCH_WIDTH * pen.em) / 2, middle]);
      pen.write(words, left + indent, middle, color("ink"));
      left += width + gap;
    }
  });
  return rows.length * line;
}

/** Paints the plates that follow each other in one place of a page. */
export class PlatePainter {
  private readonly easel = new Easel();
  private readonly underlay = new Underlay();
  private chart: { frame: Frame; labels: PlacedLabel[] } | undefined;

  paint(pen: Pen, plate: Plate): Painted {
    return "spec" in plate ? this.paintGraph(pen, plate) : this.paintDrawing(pen, plate);
  }

  private paintGraph(pen: Pen, { spec, cursor }: Graph): Painted {
    this.underlay.show(pen, [spec], () => {
      const frame = frameOf(pen, spec);
      paintAxes(pen, spec, frame);
      this.chart = { frame, labels: paintMarks(pen, spec, frame, new Labeller()) };
    });
    if (this.chart) paintCursor(pen, this.chart.frame, cursor, this.chart.labels);
    return { labels: this.chart?.labels ?? [] };
  }

  private paintDrawing(pen: Pen, drawing: Drawing): Painted {
    const { width, height, em } = pen;
    const whole = { left: 0, top: 0, width, height };
    const lines = (drawing.caption?.split("\n") ?? []).map((line) => pen.words(line, 0.85));
    const captions = lines.map((words, i) => ({ ...words, left: 0, top: (0.2 + 1.2 * i) * em }));
    const note = pen.words(drawing.footnote ?? "", 0.85);
    if (note.text) captions.push({ ...note, left: width - note.width, top: height - note.height });
    let labels: PlacedLabel[] = [];
    pen.medium.clip(whole, () => {
      labels = this.easel.paint(pen, drawing, captions);
    });
    for (const line of captions) {
      pen.write(line, line.left, line.top + line.height / 2, color("muted"), true);
    }
    if (drawing.framed) pen.stroke([border(whole)], { color: color("muted"), width: 0.9 });
    const view = new View(drawing, drawing.camera, width, height);
    const [[left, top], [right, bottom]] = [
      view.underPixel([0, 0]),
      view.underPixel([width, height]),
    ];
    return {
      labels,
      x: { from: left, to: right, log: false },
      y: { from: bottom, to: top, log: false },
    };
  }
}
