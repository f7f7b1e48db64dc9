/** Lines, areas, markers and text in CSS pixels. Every size grows with the font size. */

import { Clutter } from "./clutter";
import type { Marker } from "./shapes";
import { color, FONT, MATH_FONT } from "./theme";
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

/** Text that has been measured: pieces side by side, each in its own font. */
export interface Lettering {
  pieces: { text: string; font: string; width: number }[];
  width: number;
  height: number;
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
  ) {
    this.unit = em / 14;
    this.clutter = new Clutter(width, height);
    context.lineJoin = "round";
    context.textBaseline = "middle";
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
    return this.measure([[text, `${weight} ${size * this.em}px ${FONT}`]], size);
  }

  /** A label: a formula is set as in a book, with italic letters, and anything else as words. */
  lettering(text: string, size = 1): Lettering {
    if (/\p{L}{3}|\b(?:at|by|if|in|is|no|of|on|or|to)\b/u.test(text)) {
      return this.words(text, size, 600);
    }
    const large = size * (text.length <= 6 ? 1.5 : 1.25);
    const pieces = text.match(/[\p{Ll}\p{Lu}]\p{M}*|[^\p{Ll}\p{Lu}]+/gu) ?? [];
    const font = (piece: string) =>
      `${/^[\p{Ll}\p{Lu}]/u.test(piece) ? "italic " : ""}600 ${large * this.em}px ${MATH_FONT}`;
    return this.measure(
      pieces.map((piece) => [piece, font(piece)]),
      large * 0.85,
    );
  }

  /** Write from `left`, centred on the height `middle`. A halo clears the lines beneath. */
  write(lettering: Lettering, left: number, middle: number, ink: string, halo = false): void {
    const { context } = this;
    context.setLineDash([]);
    context.lineWidth = 3.5 * this.unit;
    context.strokeStyle = color("paper");
    context.fillStyle = ink;
    for (const pass of halo ? (["strokeText", "fillText"] as const) : (["fillText"] as const)) {
      context.globalAlpha = pass === "strokeText" ? 0.7 : 1;
      let x = left;
      for (const piece of lettering.pieces) {
        context.font = piece.font;
        context[pass](piece.text, x, middle);
        x += piece.width;
      }
    }
  }

  private measure(parts: readonly (readonly [string, string])[], size: number): Lettering {
    const pieces = parts.map(([text, font]) => {
      this.context.font = font;
      return { text, font, width: this.context.measureText(text).width };
    });
    const width = pieces.reduce((sum, piece) => sum + piece.width, 0);
    return { pieces, width, height: 1.15 * size * this.em };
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
