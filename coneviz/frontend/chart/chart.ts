/** A chart on a canvas, with a cursor that moves without a redraw. */

import { Labeller, type PlacedLabel } from "../draw/labels";
import { Legend } from "../draw/legend";
import { spotlit } from "../draw/highlight";
import { child, Surface } from "../draw/surface";
import { clamp } from "../draw/vectors";
import { type Frame, frameOf, paintAxes } from "./axes";
import { type ChartSpec, type Cursor, legendOfChart, roleOf } from "./marks";
import { cursorPieces, paintMarks } from "./paint";

/** What a chart's element tells a test, as its property `drawn`. */
export interface DrawnChart extends ChartSpec {
  labels: readonly PlacedLabel[];
  project(x: number, y: number): [number, number];
}

export class Chart {
  readonly element: HTMLElement & { drawn?: DrawnChart };
  private readonly title: HTMLElement;
  readonly surface: Surface;
  private readonly cursorLine: HTMLElement;
  private readonly cursorDot: HTMLElement;
  private readonly legend: Legend;
  private readonly labeller = new Labeller();
  private spec: ChartSpec | undefined;
  private frame: Frame | undefined;
  private cursor: Cursor = [null, null];
  private pick: ((x: number, y: number) => void) | undefined;

  constructor(parent: HTMLElement) {
    this.element = child(parent, "div", "coneviz-chart");
    this.title = child(this.element, "div", "coneviz-title");
    const box = child(this.element, "div", "coneviz-surface");
    this.surface = new Surface(box, () => this.spec && this.draw(this.spec));
    this.cursorLine = child(box, "div", "coneviz-cursor");
    this.cursorDot = child(box, "div", "coneviz-cursor-dot");
    this.legend = new Legend(this.element);
    this.surface.canvas.addEventListener("click", (event) => this.clicked(event));
    this.setCursor(null);
  }

  /** Called with the place of a click, in the units of the axes. */
  set onPick(callback: ((x: number, y: number) => void) | undefined) {
    this.pick = callback;
    this.element.dataset.pickable = String(callback !== undefined);
  }

  draw(spec: ChartSpec): void {
    this.spec = spec;
    this.describe(spec);
    const pen = this.surface.begin();
    if (!pen) return;
    const frame = frameOf(pen, spec);
    const { top, height } = frame.area;
    paintAxes(pen, spec, frame);
    const marks = spotlit(spec.marks, roleOf, this.element);
    const labels = paintMarks(pen, { ...spec, marks }, frame, this.labeller);
    this.frame = frame;
    this.element.drawn = {
      ...spec,
      labels,
      project: (x, y) => [frame.x.pixel(x), frame.y.pixel(y)],
    };
    Object.assign(this.cursorLine.style, { top: `${top}px`, height: `${height}px` });
    this.setCursor(...this.cursor);
  }

  /** An upright line at `x`, with a dot at `y` if that is given. */
  setCursor(x: number | null, y: number | null = null): void {
    this.cursor = [x, y];
    const column = this.frame?.x.pixel(x) ?? Number.NaN;
    const row = this.frame?.y.pixel(y) ?? Number.NaN;
    this.cursorLine.hidden = !(column >= 0 && column <= this.surface.width);
    this.cursorDot.hidden = this.cursorLine.hidden || !(row >= 0 && row <= this.surface.height);
    if (!this.cursorLine.hidden) this.moveLine(column);
    if (!this.cursorDot.hidden) this.cursorDot.style.transform = `translate(${column}px, ${row}px)`;
  }

  destroy(): void {
    this.surface.destroy();
    this.element.remove();
  }

  private moveLine(column: number): void {
    if (!this.frame) return;
    const { area } = this.frame;
    const stops = cursorPieces(column, area, this.element.drawn?.labels ?? []).map(
      ([from, to]) => `#0000 0 ${from - area.top}px, var(--cv-x) 0 ${to - area.top}px`,
    );
    const background = `linear-gradient(${[...stops, "#0000 0"].join(", ")})`;
    Object.assign(this.cursorLine.style, { transform: `translateX(${column}px)`, background });
  }

  private describe(spec: ChartSpec): void {
    const { title = "", description, x, y } = spec;
    if (this.title.textContent !== title) this.title.textContent = title;
    const spoken = description || title || `Chart of ${y.label} against ${x.label}`;
    this.surface.canvas.setAttribute("aria-label", spoken);
    this.legend.show(legendOfChart(spec));
  }

  private clicked(event: MouseEvent): void {
    if (!this.frame) return;
    const { x, y, area } = this.frame;
    const [column, row] = this.surface.locate(event);
    this.pick?.(
      x.value(clamp(column, area.left, area.left + area.width)),
      y.value(clamp(row, area.top, area.top + area.height)),
    );
  }
}
