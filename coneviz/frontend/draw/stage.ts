/** A canvas that shows a list of shapes through a camera. */

import { type Camera, DEFAULT_CAMERA, type Framing, View, validCamera } from "./camera";
import { type Drawing, Easel } from "./drawing";
import type { PlacedLabel } from "./labels";
import { Legend } from "./legend";
import { spotlit } from "./highlight";
import { addCameraButtons, attachOrbit, type Orbitable } from "./orbit";
import type { Pen } from "./pen";
import type { Box, Pixel } from "./pixels";
import { roleOf, type Shape, type Vec } from "./shapes";
import { child, Surface } from "./surface";
import { legendOf } from "./swatches";

export interface StageOptions extends Framing {
  title?: string | undefined;
  /** What a screen reader says in place of the picture. */
  description?: string | undefined;
  /** Whether the user can turn and zoom it. */
  interactive?: boolean;
  legend?: boolean;
  /** Boxes that labels keep out of: left, top, width and height in pixels. */
  reserved?: readonly (readonly number[])[] | undefined;
}

/** What a stage's element tells a test, as its property `drawn`. */
export interface Drawn {
  shapes: readonly Shape[];
  labels: readonly PlacedLabel[];
  camera: Camera;
  project(point: Vec): Pixel;
}

export class Stage implements Orbitable {
  readonly element: HTMLElement & { drawn?: Drawn };
  /** The box that holds the canvas. Its pixels are those of `project`. */
  readonly overlay: HTMLElement;
  readonly surface: Surface;
  /** The column of buttons in its corner. */
  readonly buttons: HTMLElement;
  /** The camera that Reset returns to. */
  home: Camera = DEFAULT_CAMERA;
  /** Where handles cover the canvas, for labels to keep clear of. */
  knobs: readonly Vec[] = [];
  onCamera: ((camera: Camera) => void) | undefined;
  onClick: ((at: number[], event: PointerEvent) => void) | undefined;
  /** Called after every picture, whatever caused it. */
  onDrawn: (() => void) | undefined;

  private readonly title: HTMLElement;
  private readonly legend: Legend;
  private readonly easel = new Easel();
  private options: StageOptions;
  private shapes: readonly Shape[] = [];
  private current: Camera = DEFAULT_CAMERA;
  private draws = 0;
  private pending = 0;

  constructor(parent: HTMLElement, options: StageOptions) {
    this.options = options;
    this.element = child(parent, "div", "coneviz-stage");
    // JupyterLab would otherwise take the arrow keys to move between cells.
    this.element.dataset.lmSuppressShortcuts = "true";
    this.title = child(this.element, "div", "coneviz-title");
    this.overlay = child(this.element, "div", "coneviz-surface");
    this.surface = new Surface(this.overlay, () => this.draw(this.shapes));
    this.buttons = addCameraButtons(this, this.overlay);
    this.legend = new Legend(this.element);
    attachOrbit(this, this.surface.canvas);
    this.configure({});
  }

  get dim(): 2 | 3 {
    return this.options.dim;
  }

  get interactive(): boolean {
    return this.options.interactive ?? true;
  }

  get camera(): Camera {
    return this.current;
  }

  set camera(camera: Camera) {
    this.current = validCamera(camera);
    this.drawSoon();
  }

  get view(): View {
    return new View(this.options, this.current, this.surface.width, this.surface.height);
  }

  /** What is shown, as plain data. */
  get drawing(): Drawing {
    return { ...this.options, camera: this.current, shapes: this.shapes };
  }

  configure(changes: Partial<StageOptions>): void {
    this.options = { ...this.options, ...changes };
    const { title = "", description } = this.options;
    const { canvas } = this.surface;
    if (this.title.textContent !== title) this.title.textContent = title;
    const turnable = this.interactive && this.dim === 3;
    setAttribute(canvas, "aria-label", description || title || "Picture");
    setAttribute(canvas, "aria-description", turnable ? "The arrow keys turn the view." : "");
    setAttribute(canvas, "tabindex", this.interactive ? "0" : "-1");
    setAttribute(this.element, "data-dim", String(this.dim));
    setAttribute(this.element, "data-interactive", String(this.interactive));
    this.drawSoon();
  }

  /** Show `shapes` now. */
  draw(shapes: readonly Shape[]): void {
    cancelAnimationFrame(this.pending);
    this.pending = 0;
    this.shapes = shapes;
    this.legend.show(this.options.legend ? legendOf(shapes) : []);
    const pen = this.surface.begin();
    if (!pen) return;
    const drawing = { ...this.drawing, shapes: spotlit(shapes, roleOf, this.element) };
    const labels = this.easel.paint(pen, drawing, this.reservedBoxes(pen), this.knobs);
    this.element.drawn = {
      shapes,
      labels,
      camera: this.current,
      project: (at) => this.project(at),
    };
    this.element.dataset.draws = String(++this.draws);
    this.onDrawn?.();
  }

  project(point: Vec): Pixel {
    const { view } = this;
    return view.pixel(view.eye(point));
  }

  /** The camera as a setting, which is empty where the picture's own choice serves. */
  get chosenCamera(): Partial<Camera> {
    const names = ["azimuth", "elevation", "zoom"] as const;
    return names.every((name) => this.current[name] === this.home[name]) ? {} : this.current;
  }

  steer(camera: Camera): void {
    this.camera = camera;
    this.onCamera?.(this.current);
  }

  tap(event: PointerEvent): void {
    const { view } = this;
    const [x, y] = view.underPixel(this.surface.locate(event));
    const height = 1 - x * x - y * y;
    if (this.dim === 2) this.onClick?.([x, y], event);
    else if (height >= 0) this.onClick?.(view.world([x, y, Math.sqrt(height)]), event);
  }

  destroy(): void {
    cancelAnimationFrame(this.pending);
    this.surface.destroy();
    this.element.remove();
  }

  private drawSoon(): void {
    this.pending ||= requestAnimationFrame(() => this.draw(this.shapes));
  }

  private reservedBoxes(pen: Pen): Box[] {
    const given = this.options.reserved ?? [];
    const buttons = [
      pen.width - 2.3 * pen.em,
      0,
      2.3 * pen.em,
      2 * this.buttons.childElementCount * pen.em,
    ];
    const boxes = this.interactive ? [...given, buttons] : given;
    return boxes.map(([left, top, width, height]) => ({ left, top, width, height }));
  }
}

function setAttribute(element: Element, name: string, value: string): void {
  if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}
