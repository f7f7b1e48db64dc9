/**
 * One picture in the making. Shapes hand in their parts, each on a layer, and the layers are
 * painted from the back. Convex, see-through bodies need no depth buffer beyond that.
 */

import type { View } from "./camera";
import type { Anchor, LabelRequest } from "./labels";
import type { Paint } from "./medium";
import type { Pen, Stroke } from "./pen";
import type { Box, Pixel } from "./pixels";
import { roleOf, type Shape } from "./shapes";
import { color } from "./theme";
import type { Triple } from "./vectors";

export const Layer = {
  backdrop: 0,
  regions: 0.5,
  axes: 0.75,
  behind: 1,
  backFaces: 2,
  contents: 3,
  frontFaces: 4,
  inFront: 5,
  lines: 6,
  arrows: 7,
  markers: 8,
} as const;

/** In em. */
const KNOB_RADIUS = 0.7;

export class Picture {
  readonly labels: LabelRequest[] = [];
  /** Boxes that labels keep out of. */
  readonly reserved: Box[] = [];
  private readonly parts: { layer: number; shape: Shape; paint: () => void }[] = [];

  constructor(
    readonly view: View,
    readonly pen: Pen,
    /** Where the rings of handles cover the canvas. */
    private readonly knobs: readonly Pixel[],
  ) {}

  add(shape: Shape, layer: number, paint: () => void): void {
    this.parts.push({ layer, shape, paint });
  }

  /** Paint the layers from `first` up to, and not including, `end`. */
  paint(first: number, end: number): void {
    const { pen } = this;
    for (const { layer, shape, paint } of this.parts.sort((a, b) => a.layer - b.layer)) {
      pen.takeUp(shape);
      if (pen.opacity > 0 && first <= layer && layer < end) paint();
    }
    pen.takeUp({});
  }

  /** Note where the handles are, for labels to keep clear of. */
  markKnobs(): void {
    for (const knob of this.knobs) this.pen.clutter.addSpot(...knob, KNOB_RADIUS * this.pen.em);
  }

  /** Stroke lines given in eye coordinates. */
  stroke(lines: readonly (readonly Triple[])[], style: Stroke): void {
    if (lines.length > 0) this.pen.stroke(this.pixels(lines), style);
  }

  /** Fill outlines given in eye coordinates. */
  fill(outlines: readonly (readonly Triple[])[], paint: Paint, alpha: number): void {
    if (outlines.length > 0) this.pen.fill(this.pixels(outlines), paint, alpha);
  }

  label(shape: Shape, anchors: readonly Anchor[]): void {
    if (!shape.label || (shape.opacity ?? 1) < 0.15) return;
    this.labels.push({ text: shape.label, color: inkOf(shape), anchors });
  }

  /** A place beside `point`, by default on its side away from the origin. */
  beside(point: Triple, towards: Triple = point, clearance = 0): Anchor {
    const at = this.view.pixel(point);
    const ringed = this.knobs.some(([x, y]) => Math.hypot(x - at[0], y - at[1]) < 2);
    const room = ringed ? KNOB_RADIUS * this.pen.em : clearance;
    return { at, towards: [towards[0], -towards[1]], clearance: room };
  }

  /** A place on `point` itself. */
  upon(point: Triple): Anchor {
    return { ...this.beside(point), within: true };
  }

  private pixels(lines: readonly (readonly Triple[])[]) {
    return lines.map((line) => line.map(this.view.pixel));
  }
}

export function inkOf(shape: Shape): string {
  return color(roleOf(shape));
}

/** The shape's own kind of line, of the usual `width` times its weight. */
export function strokeOf(shape: Shape, width: number, alpha = 1): Stroke {
  return { color: inkOf(shape), width: width * (shape.weight ?? 1), alpha, dashed: shape.dashed };
}

/** The line for an edge that something hides. */
export function hiddenStrokeOf(shape: Shape): Stroke {
  return { ...strokeOf(shape, 1, 0.6), dashed: true, quiet: true };
}
