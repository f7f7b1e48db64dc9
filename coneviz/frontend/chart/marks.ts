/** The marks of a chart. `coneviz/drawing/marks.py` declares the same fields for Python. */

import type { Marker, Style } from "../draw/shapes";
import { distinct, type LegendEntry, type Swatch } from "../draw/swatches";
import type { Role } from "../draw/theme";

/** NaN and null leave a gap. */
export type Series = ArrayLike<number | null>;

export type Mark = Style &
  (
    | { kind: "line"; x: Series; y: Series; dots?: boolean; steps?: boolean }
    | { kind: "band"; x: Series; low: Series; high: Series }
    | { kind: "markers"; x: Series; y: Series; marker?: Marker }
    | { kind: "rule"; x?: number | null; y?: number | null }
    | { kind: "span"; start: number; end: number }
  );

export interface Axis {
  label?: string;
  log?: boolean;
  /** Without it the axis fits the marks. It may run from high to low. */
  domain?: readonly [number, number] | undefined;
  integer?: boolean;
}

export interface ChartSpec {
  x: Axis;
  y: Axis;
  marks: readonly Mark[];
  title?: string;
  description?: string;
  /** Labels beside the marks, in a row below the chart, or nowhere. */
  legend?: "direct" | "box" | "none";
}

/** An upright line at x, with a dot at y if that is given. */
export type Cursor = readonly [x: number | null, y: number | null];

/** A chart as it stands at one moment. */
export interface Graph {
  spec: ChartSpec;
  cursor: Cursor;
}

export function legendOfChart({ legend, marks }: ChartSpec): LegendEntry[] {
  const entry = (mark: Mark) =>
    mark.label ? [{ text: mark.label, role: roleOf(mark), swatch: swatchOf(mark) }] : [];
  return legend === "box" ? distinct(marks.flatMap(entry)) : [];
}

function swatchOf(mark: Mark): Swatch {
  if (mark.kind === "markers") return mark.marker ?? "dot";
  if (mark.kind === "line" || mark.kind === "rule") return mark.dashed ? "dashed" : "line";
  return "area";
}

export function roleOf(mark: Mark): Role {
  return mark.role ?? (mark.kind === "rule" || mark.kind === "span" ? "bound" : "accent");
}

/** The values of a mark that an axis must make room for. */
export function valuesOf(mark: Mark, axis: "x" | "y"): Series[] {
  switch (mark.kind) {
    case "line":
    case "markers":
      return [mark[axis]];
    case "band":
      return axis === "x" ? [mark.x] : [mark.low, mark.high];
    case "rule":
      return [[mark[axis] ?? null]];
    case "span":
      return axis === "x" ? [[mark.start, mark.end]] : [];
  }
}
