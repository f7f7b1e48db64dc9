/** A chart on a canvas, with a cursor that moves without a redraw. */

import { Labeller, type LabelRequest, type PlacedLabel } from "../draw/labels";
import { Legend, type Swatch } from "../draw/legend";
import { child, Surface } from "../draw/surface";
import { color } from "../draw/theme";
import { clamp } from "../draw/vectors";
import { drawAxes, type Frame } from "./axes";
import { type ChartSpec, type Mark, roleOf } from "./marks";
import { paintMark } from "./paint";

/** What a chart's element tells a test, as its property `drawn`. */
export interface DrawnChart extends ChartSpec {
  labels: readonly PlacedLabel[];
  project(x: number, y: number): [number, number];
}

/** Areas go beneath lines, and lines beneath markers. */
const ORDER: readonly Mark["kind"][] = ["span", "band", "rule", "line", "markers"];

export class Chart {
  readonly element: HTMLElement & { drawn?: DrawnChart };
  private readonly title: HTMLElement;
  private readonly surface: Surface;
  private readonly cursorLine: HTMLElement;
  private readonly cursorDot: HTMLElement;
  private readonly legend: Legend;
  private readonly labeller = new Labeller();
  private spec: ChartSpec | undefined;
  private frame: Frame | undefined;
  private cursor: readonly [number | null, number | null] = [null, null];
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
    const frame = drawAxes(pen, spec);
    const { left, top, width, height } = frame.area;
    const overhang = 0.45 * pen.em;
    pen.context.save();
    pen.context.beginPath();
    pen.context.rect(left - overhang, top - overhang, width + 2 * overhang, height + 2 * overhang);
    pen.context.clip();
    const requests: LabelRequest[] = [];
    for (const mark of spec.marks.toSorted(
      (a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind),
    )) {
      const anchors = paintMark(pen, frame, mark);
      const text = (spec.legend ?? "direct") === "direct" ? mark.label : "";
      if (text) requests.push({ text, color: color(roleOf(mark)), anchors, size: 0.88 });
    }
    pen.context.restore();
    pen.opacity = 1;
    const distinct = requests.filter(
      (request, i) => requests.findLastIndex((other) => other.text === request.text) === i,
    );
    const room = { left, top: top - overhang, width: width + overhang, height: height + overhang };
    const labels = this.labeller.place(pen, distinct, room, []);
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
    if (!this.cursorLine.hidden) this.cursorLine.style.transform = `translateX(${column}px)`;
    if (!this.cursorDot.hidden) this.cursorDot.style.transform = `translate(${column}px, ${row}px)`;
  }

  destroy(): void {
    this.surface.destroy();
    this.element.remove();
  }

  private describe(spec: ChartSpec): void {
    const { title = "", description, x, y } = spec;
    if (this.title.textContent !== title) this.title.textContent = title;
    const spoken = description || title || `Chart of ${y.label} against ${x.label}`;
    this.surface.canvas.setAttribute("aria-label", spoken);
    const explained = spec.legend === "box" ? spec.marks.filter((mark) => mark.label) : [];
    this.legend.show(
      explained.map((mark) => ({
        text: mark.label ?? "",
        role: roleOf(mark),
        swatch: swatchOf(mark),
      })),
    );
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

function swatchOf(mark: Mark): Swatch {
  if (mark.kind === "markers") return mark.marker ?? "dot";
  if (mark.kind === "line" || mark.kind === "rule") return mark.dashed ? "dashed" : "line";
  return "area";
}
