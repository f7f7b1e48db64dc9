/** The medium of the screen. */

import { imageOf, piecesOf } from "./lettering";
import type { Glyph, Hatching, Ink, Lettering, Medium, Paint, Type } from "./medium";
import type { Box, Lines, Pixel } from "./pixels";
import { TURN } from "./vectors";

export class CanvasMedium implements Medium {
  subject = "";

  constructor(
    private readonly context: CanvasRenderingContext2D,
    /** Device pixels to a CSS pixel. */
    private readonly density: number,
  ) {
    context.setTransform(density, 0, 0, density, 0, 0);
    context.lineJoin = "round";
  }

  stroke(lines: Lines, ink: Ink): void {
    this.context.beginPath();
    this.trace(lines);
    this.outline(ink);
  }

  fill(outlines: Lines, paint: Paint, alpha: number): void {
    this.context.beginPath();
    this.trace(outlines);
    this.flood(paint, alpha);
  }

  stamp(points: readonly Pixel[], glyph: Glyph, ink: Ink): void {
    const { context } = this;
    context.beginPath();
    for (const [x, y] of points) {
      if (typeof glyph === "number") {
        context.moveTo(x + glyph, y);
        context.arc(x, y, glyph, 0, TURN);
      } else this.trace(glyph, x, y);
    }
    if (ink.width > 0) this.outline(ink);
    else this.flood(ink.color, ink.alpha);
  }

  measure(type: Type): number {
    return piecesOf(type).reduce((sum, piece) => sum + piece.width, 0);
  }

  write(lettering: Lettering, left: number, middle: number, color: string, halo: number): void {
    const { density } = this;
    const image = imageOf(lettering, color, halo, density);
    const x = Math.round((left + lettering.width / 2) * density - image.width / 2) / density;
    this.copy(image, x, Math.round(middle * density - image.height / 2) / density);
  }

  clip({ left, top, width, height }: Box, paint: () => void): void {
    const { context } = this;
    context.save();
    context.beginPath();
    context.rect(left, top, width, height);
    context.clip();
    paint();
    context.restore();
  }

  keep(): () => void {
    const { canvas } = this.context;
    const image = new OffscreenCanvas(canvas.width, canvas.height);
    image.getContext("2d")?.drawImage(canvas, 0, 0);
    return () => this.copy(image, 0, 0);
  }

  private copy(image: OffscreenCanvas, x: number, y: number): void {
    this.context.globalAlpha = 1;
    this.context.drawImage(image, x, y, image.width / this.density, image.height / this.density);
  }

  private trace(lines: Lines, right = 0, down = 0): void {
    const { context } = this;
    for (const line of lines) {
      line.forEach(([x, y], i) => {
        if (i === 0) context.moveTo(x + right, y + down);
        else context.lineTo(x + right, y + down);
      });
    }
  }

  private outline({ color, alpha, width, dash }: Ink): void {
    const { context } = this;
    context.globalAlpha = alpha;
    context.strokeStyle = color;
    context.lineWidth = width;
    context.lineCap = dash.length > 0 ? "butt" : "round";
    context.setLineDash(dash);
    context.stroke();
  }

  private flood(paint: Paint, alpha: number): void {
    this.context.globalAlpha = alpha;
    this.context.fillStyle = this.styleOf(paint);
    this.context.fill();
  }

  private styleOf(paint: Paint): string | CanvasGradient | CanvasPattern {
    if (typeof paint === "string") return paint;
    if ("hatch" in paint) return this.context.createPattern(tileOf(paint), "repeat") ?? paint.hatch;
    const { spot, center, radius, stops } = paint;
    const gradient = this.context.createRadialGradient(...spot, 0, ...center, radius);
    for (const [share, color] of stops) gradient.addColorStop(share, color);
    return gradient;
  }
}

function tileOf({ hatch, spacing }: Hatching): OffscreenCanvas {
  const tile = new OffscreenCanvas(spacing, spacing);
  const context = tile.getContext("2d");
  if (!context) return tile;
  context.strokeStyle = hatch;
  context.lineWidth = 0.19 * spacing;
  for (const shift of [-spacing, 0, spacing]) {
    context.moveTo(shift - 1, spacing + 1);
    context.lineTo(shift + spacing + 1, -1);
  }
  context.stroke();
  return tile;
}
