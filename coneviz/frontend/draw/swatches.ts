/** What a legend lists, and the small sample that stands beside each entry. */

import type { Pen } from "./pen";
import { border, type Pixel } from "./pixels";
import { type Marker, roleOf, type Shape } from "./shapes";
import { color, type Role } from "./theme";
import { flatArc } from "./vectors";

export type Swatch = "area" | "hatched" | "disc" | "line" | "dashed" | "arrow" | Marker;

export interface LegendEntry {
  text: string;
  role: Role;
  swatch: Swatch;
}

/** In em. A swatch is 1 em high. */
export const SWATCH_WIDTH = 1.5;

/** Each text once. */
export function distinct(entries: readonly LegendEntry[]): LegendEntry[] {
  return entries.filter((entry, i) => entries.findIndex(({ text }) => text === entry.text) === i);
}

export function legendOf(shapes: readonly Shape[]): LegendEntry[] {
  const entry = (shape: Shape) =>
    shape.legend ? [{ text: shape.legend, role: roleOf(shape), swatch: swatchOf(shape) }] : [];
  return distinct(shapes.flatMap(entry));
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
    case "solid":
      return "area";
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

export function paintSwatch(pen: Pen, { role, swatch }: LegendEntry, [x, y]: Pixel): void {
  const ink = color(role);
  const at = (right: number, down: number): Pixel => [x + right * pen.em, y + down * pen.em];
  if (swatch === "line" || swatch === "dashed") {
    const style = { color: ink, width: 2, dashed: swatch === "dashed" };
    pen.stroke([[at(-0.65, 0), at(0.65, 0)]], style);
  } else if (swatch === "arrow") {
    pen.stroke([[at(-0.62, 0), at(0.2, 0)]], { color: ink, width: 2.5 });
    pen.fill([[at(0.72, 0), at(0.08, -0.32), at(0.08, 0.32)]], ink);
  } else if (swatch === "area" || swatch === "hatched" || swatch === "disc") {
    const square = border({ left: -0.42, top: -0.42, width: 0.84, height: 0.84 });
    const outline = (swatch === "disc" ? flatArc(0.43) : square).map((p) => at(p[0], p[1]));
    if (swatch === "hatched")
      pen.fill([outline], { hatch: ink, spacing: Math.round(5 * pen.unit) });
    else pen.fill([outline], ink, 0.26);
    pen.stroke([outline], { color: ink, width: 1.4 });
  } else {
    pen.markers([[x, y]], swatch, ink, 4.2);
  }
}
