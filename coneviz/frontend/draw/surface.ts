/** A canvas that fills its parent, sharp at any pixel density, and repaints when it must. */

import "./draw.css";
import { CanvasMedium } from "./canvas";
import { onLight } from "./highlight";
import { Pen } from "./pen";
import { onTheme } from "./theme";

/** Append a new element to `parent`. */
export function child<Tag extends keyof HTMLElementTagNameMap>(
  parent: Element,
  tag: Tag,
  className = "",
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  parent.append(element);
  return element;
}

export class Surface {
  readonly canvas: HTMLCanvasElement;
  width = 0;
  height = 0;
  em = 14;
  private medium: CanvasMedium | undefined;
  private density = 0;
  private readonly observer: ResizeObserver;
  private readonly stops: (() => void)[];

  constructor(
    private readonly box: HTMLElement,
    repaint: () => void,
  ) {
    this.canvas = child(box, "canvas");
    this.canvas.setAttribute("role", "img");
    this.stops = [onTheme(repaint), onLight(repaint)];
    this.observer = new ResizeObserver(() => {
      if (this.measure()) repaint();
    });
    this.observer.observe(box);
    // This element is 1em wide, so the observer also learns of a new font size.
    this.observer.observe(child(box, "span", "coneviz-em"));
  }

  /** Wipe the canvas and return a pen for it, or nothing while it has no size. */
  begin(): Pen | undefined {
    if (!this.width || !this.height) this.measure();
    const context = this.canvas.getContext("2d");
    if (!context || !this.width || !this.height) return undefined;
    const density = Math.min(devicePixelRatio || 1, 3);
    const [columns, rows] = [Math.round(this.width * density), Math.round(this.height * density)];
    const resized = this.canvas.width !== columns || this.canvas.height !== rows;
    if (!this.medium || resized || density !== this.density) {
      [this.canvas.width, this.canvas.height, this.density] = [columns, rows, density];
      this.medium = new CanvasMedium(context, density);
    }
    // A browser that has dropped the canvas to save memory gives it back without its transform.
    context.setTransform(density, 0, 0, density, 0, 0);
    context.clearRect(0, 0, this.width + 1, this.height + 1);
    return new Pen(this.medium, this.width, this.height, this.em);
  }

  /** Where a pointer is, in the canvas's own CSS pixels. */
  locate(event: MouseEvent): [number, number] {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  destroy(): void {
    this.observer.disconnect();
    for (const stop of this.stops) stop();
  }

  /** Read the size from the page, and say whether it has changed. */
  private measure(): boolean {
    const { clientWidth, clientHeight } = this.box;
    const em = Math.max(Number.parseFloat(getComputedStyle(this.box).fontSize) || 14, 12);
    const changed = clientWidth !== this.width || clientHeight !== this.height || em !== this.em;
    [this.width, this.height, this.em] = [clientWidth, clientHeight, em];
    return changed;
  }
}
