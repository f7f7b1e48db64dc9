/** Lines, areas, markers and text in CSS pixels. Every size grows with the font size. */

import { Clutter } from "./ink_map";
import type { Glyph, Lettering, Medium, Paint } from "./medium";
import type { Lines, Pixel } from "./pixels";
import type { Marker, Style } from "./shapes";
import { color } from "./theme";

export interface Stroke {
  color: string;
  width: number;
  alpha?: number;
  dashed?: boolean | undefined;
  /** Labels need not keep off a quiet line. */
  quiet?: boolean;
}

const WORD = /\p{L}{3}|\b(?:at|by|if|in|is|no|of|on|or|to)\b/u;

/** The lines of each marker that is not round, as x, y, x, y, … in radii. */
const OUTLINES: Partial<Record<Marker, readonly number[][]>> = {
  square: [[-0.9, -0.9, 0.9, -0.9, 0.9, 0.9, -0.9, 0.9, -0.9, -0.9]],
  diamond: [[0, -1.3, 1.3, 0, 0, 1.3, -1.3, 0, 0, -1.3]],
  triangle: [[0, -1.45, 1.3, 0.9, -1.3, 0.9, 0, -1.45]],
  cross: [
    [-1, 1, 1, -1],
    [-1, -1, 1, 1],
  ],
};

export class Pen {
  /** The size of one line unit: 1 pixel at the usual font size. */
  readonly unit: number;
  readonly clutter: Clutter;
  /** Multiplies the opacity of everything drawn. */
  opacity = 1;

  constructor(
    readonly medium: Medium,
    readonly width: number,
    readonly height: number,
    readonly em: number,
  ) {
    this.unit = em / 14;
    this.clutter = new Clutter(width, height);
  }

  /** Draw this shape or mark from now on. */
  takeUp({ id = "", opacity = 1 }: Style): void {
    this.medium.subject = id;
    this.opacity = Math.min(opacity, 1);
  }

  stroke(lines: Lines, style: Stroke): void {
    const { unit } = this;
    this.medium.stroke(lines, {
      color: style.color,
      alpha: (style.alpha ?? 1) * this.opacity,
      width: style.width * unit,
      dash: style.dashed ? [(3 + 2 * style.width) * unit, 4 * unit] : [],
    });
    if (!style.quiet) for (const line of lines) this.clutter.addLine(line);
  }

  fill(outlines: Lines, paint: Paint, alpha = 1): void {
    this.medium.fill(outlines, paint, alpha * this.opacity);
  }

  markers(points: readonly Pixel[], marker: Marker, ink: string, size: number): void {
    if (points.length === 0) return;
    const radius = size * this.unit;
    const glyph = glyphOf(marker, radius);
    const stamp = (color: string, width: number) =>
      this.medium.stamp(points, glyph, { color, width, alpha: this.opacity, dash: [] });
    const open = marker === "ring" || marker === "cross";
    if (open || points.length <= 400) stamp(open ? ink : color("paper"), 2 * this.unit);
    if (!open) stamp(ink, 0);
    for (const [x, y] of points) this.clutter.addSpot(x, y, radius);
  }

  /** Words, upright. `size` is in em. */
  words(text: string, size: number, weight = 400): Lettering {
    const type = { text, size: size * this.em, weight, formula: false };
    return { ...type, width: this.medium.measure(type), height: 1.15 * type.size };
  }

  /** A label, which may be a formula. */
  lettering(text: string, size = 1): Lettering {
    if (WORD.test(text)) return this.words(text, size, 600);
    const large = size * this.em * (text.length <= 6 ? 1.5 : 1.25);
    const type = { text, size: large, weight: 600, formula: true };
    return { ...type, width: this.medium.measure(type), height: 0.98 * large };
  }

  /** Write from `left`, centred on the height `middle`. A halo clears the lines beneath. */
  write(lettering: Lettering, left: number, middle: number, ink: string, halo = false): void {
    if (lettering.width === 0) return;
    this.medium.write(lettering, left, middle, ink, halo ? 3.5 * this.unit : 0);
  }
}

function glyphOf(marker: Marker, radius: number): Glyph {
  const corners = (flat: number[]) =>
    flat.flatMap((x, i): Pixel[] => (i % 2 ? [] : [[x * radius, flat[i + 1] * radius]]));
  return OUTLINES[marker]?.map(corners) ?? radius;
}
