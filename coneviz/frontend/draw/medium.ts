/**
 * What a pen draws on: a canvas for the screen, or a record that is replayed for print.
 * A medium knows nothing of cones or charts, so every picture looks the same on both.
 */

import type { Box, Lines, Pixel } from "./pixels";

/** Colours that run from the point `spot`, at 0, out to a circle, at 1. */
export interface Glow {
  spot: Pixel;
  center: Pixel;
  radius: number;
  stops: readonly (readonly [number, string])[];
}

/** Slanted lines of the colour `hatch`, `spacing` apart. */
export interface Hatching {
  hatch: string;
  spacing: number;
}

export type Paint = string | Glow | Hatching;

export interface Ink {
  color: string;
  alpha: number;
  /** Of the line. A stamp of width 0 is filled. */
  width: number;
  /** The lengths of a dash and of a gap, or nothing for a solid line. */
  dash: number[];
}

/** A marker about (0, 0): its outlines, or the radius of a circle. */
export type Glyph = Lines | number;

/** A line of plain text, `size` pixels high. A formula is set as in a book, with italic letters. */
export interface Type {
  text: string;
  size: number;
  weight: number;
  formula: boolean;
}

export interface Lettering extends Type {
  width: number;
  height: number;
}

export interface Medium {
  /** The `id` of the shape or mark that is being drawn. */
  subject: string;
  stroke(lines: Lines, ink: Ink): void;
  fill(outlines: Lines, paint: Paint, alpha: number): void;
  stamp(points: readonly Pixel[], glyph: Glyph, ink: Ink): void;
  measure(type: Type): number;
  /** From `left`, centred on the height `middle`. `halo` is the width of a paper-coloured rim. */
  write(lettering: Lettering, left: number, middle: number, color: string, halo: number): void;
  /** Cut off at `box` whatever `paint` draws. */
  clip(box: Box, paint: () => void): void;
  /** Remember all that is drawn so far. Returns the function that puts it on a wiped medium. */
  keep(): () => void;
}
