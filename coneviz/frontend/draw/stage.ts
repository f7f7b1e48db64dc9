/** A canvas that shows a list of shapes through a camera. */

import { addAxes, addGlobe, addScaleBar } from "./backdrop";
import { type Camera, DEFAULT_CAMERA, type Framing, View, validCamera } from "./camera";
import type { Box } from "./clutter";
import { addCone } from "./cone";
import { addHalfSpace } from "./halfspace";
import { Labeller, type PlacedLabel } from "./labels";
import { Legend, type Swatch } from "./legend";
import { addArrow, addLabel, addPath, addPoints, addPolygon } from "./lines";
import { addCameraButtons, attachOrbit, type Orbitable } from "./orbit";
import type { Pen, Pixel } from "./pen";
import { Layer, Picture } from "./picture";
import { addRegion } from "./region";
import { addBall, addEllipsoid, addGrid } from "./round";
import { roleOf, type Shape, type Vec } from "./shapes";
import { child, Surface } from "./surface";
import { currentTheme } from "./theme";
import { Underlay } from "./underlay";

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

type Painters = {
  [Kind in Shape["kind"]]: (picture: Picture, shape: Extract<Shape, { kind: Kind }>) => void;
};

const PAINTERS: Painters = {
  cone: addCone,
  halfspace: addHalfSpace,
  arrow: addArrow,
  points: addPoints,
  path: addPath,
  polygon: addPolygon,
  ball: addBall,
  ellipsoid: addEllipsoid,
  grid: addGrid,
  globe: addGlobe,
  axes: addAxes,
  region: addRegion,
  label: addLabel,
  scalebar: addScaleBar,
};

export class Stage implements Orbitable {
  readonly element: HTMLElement & { drawn?: Drawn };
  /** The box that holds the canvas. Its pixels are those of `project`. */
  readonly overlay: HTMLElement;
  readonly surface: Surface;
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
  private readonly labeller = new Labeller();
  private readonly underlay = new Underlay();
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
    addCameraButtons(this, this.overlay);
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
    this.showLegend();
    const pen = this.surface.begin();
    if (!pen) return;
    const picture = new Picture(
      this.view,
      pen,
      this.knobs.map((knob) => this.project(knob)),
    );
    for (const shape of shapes) {
      (PAINTERS[shape.kind] as (picture: Picture, shape: Shape) => void)(picture, shape);
    }
    this.underlay.show(pen, this.backdropKey(pen), () => picture.paint(Layer.backdrop, Layer.axes));
    picture.paint(Layer.axes, Number.POSITIVE_INFINITY);
    picture.markKnobs();
    const whole = { left: 0, top: 0, width: pen.width, height: pen.height };
    const reserved = [...picture.reserved, ...this.reservedBoxes(pen)];
    const labels = this.labeller.place(pen, picture.labels, whole, reserved);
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

  /** All that the look of the globe and the regions depends on. */
  private backdropKey({ width, height, em, density }: Pen): unknown[] {
    const { view, dim, camera } = this;
    const globes = this.shapes.filter((shape) => shape.kind === "globe");
    const regions = this.shapes.filter((shape) => shape.kind === "region");
    const framing = [dim, camera, view.scale, this.project([0, 0, 0])];
    return [
      JSON.stringify([framing, globes, width, height, em, density]),
      currentTheme(),
      ...regions,
    ];
  }

  private reservedBoxes(pen: Pen): Box[] {
    const given = this.options.reserved ?? [];
    const buttons = [pen.width - 2.3 * pen.em, 0, 2.3 * pen.em, 6 * pen.em];
    const boxes = this.interactive ? [...given, buttons] : given;
    return boxes.map(([left, top, width, height]) => ({ left, top, width, height }));
  }

  private showLegend(): void {
    const explained = this.options.legend ? this.shapes.filter((shape) => shape.legend) : [];
    this.legend.show(
      explained.map((shape) => ({
        text: shape.legend ?? "",
        role: roleOf(shape),
        swatch: swatchOf(shape),
      })),
    );
  }
}

function setAttribute(element: Element, name: string, value: string): void {
  if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

function swatchOf(shape: Shape): Swatch {
  const line = shape.dashed ? "dashed" : "line";
  switch (shape.kind) {
    case "arrow":
      return shape.dashed ? "dashed" : "arrow";
    case "points":
      return shape.marker ?? "dot";
    case "region":
      return shape.hatched ? "hatched" : "area";
    case "cone":
    case "polygon":
      return shape.fill === false ? line : "area";
    case "ball":
    case "ellipsoid":
      return shape.fill === false ? line : "disc";
    default:
      return line;
  }
}
