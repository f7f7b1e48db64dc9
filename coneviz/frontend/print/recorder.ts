/** The medium of print: a list of acts, for `coneviz/figures/strokes.py` or for `svg.ts`. */

import type { Glow, Glyph, Ink, Lettering, Medium, Paint, Type } from "../draw/medium";
import type { Box, Lines, Pixel } from "../draw/pixels";
import { widthOf } from "./fonts";

type Act =
  | ({ act: "stroke"; lines: Lines } & Ink)
  | { act: "fill"; lines: Lines; color: string; alpha: number }
  | { act: "hatch"; lines: Lines; color: string; alpha: number; spacing: number }
  | ({ act: "glow"; lines: Lines; alpha: number } & Glow)
  | ({ act: "stamp"; points: readonly Pixel[]; glyph: Glyph } & Ink)
  // `at` is the middle of the baseline.
  | ({ act: "write"; at: Pixel; color: string; halo: number } & Lettering);

export type Recorded = Act & { subject: string; clip: Box | null };

/** `backdrop` lies beneath `acts`. It is null if it is that of the picture before. */
export interface Recording {
  backdrop: Recorded[] | null;
  acts: Recorded[];
}

export class Recorder implements Medium {
  subject = "";
  private recording: Recording = { backdrop: [], acts: [] };
  private window: Box | null = null;

  /** What has been drawn. The medium is then wiped. */
  take(): Recording {
    const { recording } = this;
    this.recording = { backdrop: [], acts: [] };
    return recording;
  }

  stroke(lines: Lines, ink: Ink): void {
    const drawn = lines.filter((line) => line.length > 1);
    if (drawn.length > 0 && ink.width > 0) this.add({ act: "stroke", lines: drawn, ...ink });
  }

  fill(outlines: Lines, paint: Paint, alpha: number): void {
    const lines = outlines.filter((outline) => outline.length > 2);
    if (lines.length === 0) return;
    if (typeof paint === "string") this.add({ act: "fill", lines, color: paint, alpha });
    else if ("stops" in paint) this.add({ act: "glow", lines, alpha, ...paint });
    else this.add({ act: "hatch", lines, color: paint.hatch, alpha, spacing: paint.spacing });
  }

  stamp(points: readonly Pixel[], glyph: Glyph, ink: Ink): void {
    this.add({ act: "stamp", points, glyph, ...ink });
  }

  measure(type: Type): number {
    return widthOf(type);
  }

  write(lettering: Lettering, left: number, middle: number, color: string, halo: number): void {
    const at: Pixel = [left + lettering.width / 2, middle + 0.33 * lettering.size];
    this.add({ act: "write", at, color, halo, ...lettering });
  }

  clip(box: Box, paint: () => void): void {
    const before = this.window;
    this.window = box;
    paint();
    this.window = before;
  }

  keep(): () => void {
    this.recording = { backdrop: this.recording.acts, acts: [] };
    return () => {
      this.recording.backdrop = null;
    };
  }

  private add(act: Act): void {
    this.recording.acts.push({ ...act, subject: this.subject, clip: this.window });
  }
}
