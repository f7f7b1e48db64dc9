/** Lines, areas, markers and text in CSS pixels. Every size grows with the font size. */

import { Clutter } from "./clutter";
import { type Lettering, label, stamp, words } from "./lettering";
import type { Marker } from "./shapes";
import { color } from "./theme";
import { TURN } from "./vectors";

export type Pixel = readonly [number, number];
export type Paint = string | CanvasGradient | CanvasPattern;

export interface Stroke {
  color: string;
  width: number;
  alpha?: number;
  dashed?: boolean | undefined;
  /** Labels need not keep off a quiet line. */
  quiet?: boolean;
}

const CORNERS: Partial<Record<Marker, readonly number[]>> = {
  square: [-0.9, -0.9, 0.9, -0.9, 0.9, 0.9, -0.9, 0.9],
  diamond: [0, -1.3, 1.3, 0, 0, 1.3, -1.3, 0],
  triangle: [0, -1.45, 1.3, 0.9, -1.3, 0.9],
};

export class Pen {
  /** The size of one line unit: 1 pixel at the usual font size. */
  readonly unit: number;
  readonly clutter: Clutter;
  /** Multiplies the opacity of everything drawn. */
  opacity = 1;

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly width: number,
    readonly height: number,
    readonly em: number,
    /** Device pixels to a CSS pixel. */
    readonly density: number,
  ) {
    this.unit = em / 14;
    this.clutter = new Clutter(width, height);
    context.lineJoin = "round";
  }

  stroke(lines: readonly (readonly Pixel[])[], style: Stroke): void {
    const { context, unit } = this;
    this.trace(lines);
    context.globalAlpha = (style.alpha ?? 1) * this.opacity;
    context.strokeStyle = style.color;
    context.lineWidth = style.width * unit;
    context.lineCap = style.dashed ? "butt" : "round";
    context.setLineDash(style.dashed ? [(3 + 2 * style.width) * unit, 4 * unit] : []);
    context.stroke();
    if (!style.quiet) for (const line of lines) this.clutter.addLine(line);
  }

  fill(outlines: readonly (readonly Pixel[])[], paint: Paint, alpha = 1): void {
    this.trace(outlines);
    this.context.globalAlpha = alpha * this.opacity;
    this.context.fillStyle = paint;
    this.context.fill();
  }

  markers(points: readonly Pixel[], marker: Marker, ink: string, size: number): void {
    const { context, unit } = this;
    const radius = size * unit;
    context.beginPath();
    for (const [x, y] of points) {
      this.traceMarker(marker, x, y, radius);
      this.clutter.addSpot(x, y, radius);
    }
    const open = marker === "ring" || marker === "cross";
    context.globalAlpha = this.opacity;
    context.setLineDash([]);
    context.lineWidth = 2 * unit;
    context.strokeStyle = open ? ink : color("paper");
    if (open || points.length <= 400) context.stroke();
    context.fillStyle = ink;
    if (!open) context.fill();
  }

  /** Words, upright. `size` is in em. */
  words(text: string, size: number, weight = 400): Lettering {
    return words(text, size * this.em, weight);
  }

  /** A label, which may be a formula. */
  lettering(text: string, size = 1): Lettering {
    return label(text, size * this.em);
  }

  /** Write from `left`, centred on the height `middle`. A halo clears the lines beneath. */
  write(lettering: Lettering, left: number, middle: number, ink: string, halo = false): void {
    if (lettering.width === 0) return;
    const { context, density } = this;
    const image = stamp(lettering, ink, halo ? 3.5 * this.unit : 0, density);
    const x = Math.round((left + lettering.width / 2) * density - image.width / 2) / density;
    const y = Math.round(middle * density - image.height / 2) / density;
    context.globalAlpha = 1;
    context.drawImage(image, x, y, image.width / density, image.height / density);
  }

  private trace(lines: readonly (readonly Pixel[])[]): void {
    const { context } = this;
    context.beginPath();
    for (const line of lines) {
      line.forEach(([x, y], i) => {
        if (i === 0) context.moveTo(x, y);
        else context.lineTo(x, y);
      });
    }
  }

  private traceMarker(marker: Marker, x: number, y: number, radius: number): void {
    const { context } = this;
    const corners = CORNERS[marker];
    if (corners) {
      context.moveTo(x + corners[0] * radius, y + corners[1] * radius);
      for (let i = 2; i < corners.length; i += 2) {
        context.lineTo(x + corners[i] * radius, y + corners[i + 1] * radius);
      }
      context.closePath();
    } else if (marker === "cross") {
      for (const slope of [-1, 1]) {
        context.moveTo(x - radius, y - slope * radius);
        context.lineTo(x + radius, y + slope * radius);
      }
    } else {
      context.moveTo(x + radius, y);
      context.arc(x, y, radius, 0, TURN);
    }
  }
}
