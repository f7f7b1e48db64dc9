/** The marks of a chart. `coneviz/drawing/marks.py` declares the same fields for Python. */

import type { Marker, Style } from "../draw/shapes";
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
