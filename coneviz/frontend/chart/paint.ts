/** Draws the marks of a chart. Each says where its label might stand. */

import type { Anchor, Labeller, LabelRequest } from "../draw/labels";
import type { Pen } from "../draw/pen";
import type { Box, Pixel } from "../draw/pixels";
import { color } from "../draw/theme";
import { type Frame, segment } from "./axes";
import { type ChartSpec, type Cursor, type Mark, roleOf, type Series } from "./marks";

const UP: Pixel = [0, -1];
const DOWN: Pixel = [0, 1];
/** How far along a line its label is tried. */
const PLACES = [0.85, 0.65, 0.45, 0.25, 0.1, 1];

type Of<Kind> = Extract<Mark, { kind: Kind }>;

/** Areas go beneath lines, and lines beneath markers. */
const ORDER: readonly Mark["kind"][] = ["span", "band", "rule", "line", "markers"];

/** Returns the labels that were placed. */
export function paintMarks(pen: Pen, spec: ChartSpec, frame: Frame, labeller: Labeller) {
  const { left, top, width, height } = frame.area;
  const overhang = 0.45 * pen.em;
  const room = { left, top: top - overhang, width: width + overhang, height: height + overhang };
  const seen = { left: left - overhang, top: room.top, width: room.width + overhang };
  const requests = new Map<string, LabelRequest>();
  const marks = spec.marks.toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind));
  pen.medium.clip({ ...seen, height: room.height + overhang }, () => {
    for (const mark of marks) {
      pen.takeUp(mark);
      const anchors = paintMark(pen, frame, mark);
      const text = (spec.legend ?? "direct") === "direct" ? mark.label : "";
      if (!text) continue;
      requests.delete(text);
      requests.set(text, { text, color: color(roleOf(mark)), anchors, size: 0.88, strict: true });
    }
  });
  pen.takeUp({});
  return labeller.place(pen, [...requests.values()], room, []);
}

/** The stretches of the cursor's line, from the top down. It leaves a gap at each label. */
export function cursorPieces(column: number, area: Box, labels: readonly Box[]): Pixel[] {
  const crossed = labels.filter(
    ({ left, width }) => left - 3 < column && column < left + width + 3,
  );
  const gaps = crossed
    .sort((a, b) => a.top - b.top)
    .flatMap(({ top, height }) => [top - 1, top + height + 1]);
  const ends = [area.top, ...gaps, area.top + area.height];
  return ends.flatMap((end, i): Pixel[] =>
    i % 2 && ends[i - 1] < end ? [[ends[i - 1], end]] : [],
  );
}

/** For print. On the screen the cursor is an element of the page, which moves without a redraw. */
export function paintCursor(
  pen: Pen,
  { x, y, area }: Frame,
  cursor: Cursor,
  labels: readonly Box[],
): void {
  const [column, row] = [x.pixel(cursor[0]), y.pixel(cursor[1])];
  if (!(column >= -1 && column <= pen.width + 1)) return;
  pen.takeUp({ id: "cursor" });
  const pieces = cursorPieces(column, area, labels);
  pen.stroke(
    pieces.map(([from, to]) => segment(column, from, column, to)),
    { color: color("x"), width: 2, alpha: 0.75 },
  );
  if (row >= 0 && row <= pen.height) pen.markers([[column, row]], "dot", color("x"), 4.9);
  pen.takeUp({});
}

function paintMark(pen: Pen, frame: Frame, mark: Mark): Anchor[] {
  switch (mark.kind) {
    case "line":
      return paintLine(pen, frame, mark);
    case "band":
      return paintBand(pen, frame, mark);
    case "markers":
      return paintMarkers(pen, frame, mark);
    case "rule":
      return paintRule(pen, frame, mark);
    case "span":
      return paintSpan(pen, frame, mark);
  }
}

/** The stretches of a series between its gaps, in pixels. */
function stretches(frame: Frame, xs: Series, ys: Series, alsoNeeded?: Series): Pixel[][] {
  const found: Pixel[][] = [[]];
  for (let i = 0; i < xs.length; i++) {
    const [x, y] = [frame.x.pixel(xs[i]), frame.y.pixel(ys[i])];
    const other = alsoNeeded ? frame.y.pixel(alsoNeeded[i]) : 0;
    if (!Number.isNaN(x + y + other)) found[found.length - 1].push([x, y]);
    else if (found[found.length - 1].length > 0) found.push([]);
  }
  return found.filter((stretch) => stretch.length > 0);
}

/** The same picture from fewer points: the first, lowest, highest and last of each pixel column. */
function reduced(line: Pixel[]): Pixel[] {
  if (line.length < 1000) return line;
  const kept: Pixel[] = [];
  for (let first = 0, last = 0; first < line.length; first = ++last) {
    let [top, bottom] = [first, first];
    while (last + 1 < line.length && Math.floor(line[last + 1][0]) === Math.floor(line[first][0])) {
      last++;
      if (line[last][1] < line[top][1]) top = last;
      if (line[last][1] > line[bottom][1]) bottom = last;
    }
    const order = new Set([first, Math.min(top, bottom), Math.max(top, bottom), last]);
    for (const i of order) kept.push(line[i]);
  }
  return kept;
}

function staircase(line: Pixel[]): Pixel[] {
  return line.flatMap((point, i): Pixel[] => (i ? [[point[0], line[i - 1][1]], point] : [point]));
}

/** Places on either side of a line, spread along what is seen of it. */
function alongside(frame: Frame, line: readonly Pixel[]): Anchor[] {
  const { left, top, width, height } = frame.area;
  const seen: { at: Pixel; normal: Pixel }[] = [];
  const pieces = Math.ceil(40 / line.length);
  for (let i = 1; i < line.length; i++) {
    const [across, down] = [line[i][0] - line[i - 1][0], line[i][1] - line[i - 1][1]];
    const normal: Pixel = line.length > 60 ? UP : [down * Math.sign(across), -Math.abs(across)];
    for (let k = 1; k <= pieces; k++) {
      const at: Pixel = [
        line[i - 1][0] + (across * k) / pieces,
        line[i - 1][1] + (down * k) / pieces,
      ];
      const inside =
        at[0] >= left && at[0] <= left + width && at[1] >= top && at[1] <= top + height;
      if (inside) seen.push({ at, normal });
    }
  }
  if (seen.length === 0) return line.slice(0, 1).map((at) => ({ at, towards: UP }));
  return PLACES.map((share) => {
    const { at, normal } = seen[Math.round(share * (seen.length - 1))];
    return { at, towards: normal };
  });
}

function paintLine(pen: Pen, frame: Frame, mark: Of<"line">): Anchor[] {
  const ink = color(roleOf(mark));
  const parts = stretches(frame, mark.x, mark.y).map(reduced);
  const lines = mark.steps ? parts.map(staircase) : parts;
  const weight = mark.weight ?? 1;
  pen.stroke(lines, { color: ink, width: (mark.dashed ? 1.7 : 2.3) * weight, dashed: mark.dashed });
  const points = parts.flat();
  const roomForDots = mark.dots && points.length * 7 * pen.unit < frame.area.width;
  const alone = parts.filter((part) => part.length === 1).flat();
  pen.markers(roomForDots ? points : alone, "dot", ink, 3.2 * weight);
  return alongside(frame, points);
}

function paintBand(pen: Pen, frame: Frame, mark: Of<"band">): Anchor[] {
  const highs = stretches(frame, mark.x, mark.high, mark.low).map(reduced);
  const lows = stretches(frame, mark.x, mark.low, mark.high).map(reduced);
  const outlines = highs.map((high, i) => [...high, ...lows[i].toReversed()]);
  pen.fill(outlines, color(roleOf(mark)), 0.2);
  const bottoms = lows.flat();
  const middles = highs
    .flat()
    .map(([x, top], i) => ({ x, top, bottom: bottoms[i]?.[1] ?? top }))
    .filter(({ top, bottom }) => bottom - top > 2.5 * pen.em)
    .map(
      ({ x, top, bottom }): Anchor => ({ at: [x, (top + bottom) / 2], towards: UP, within: true }),
    );
  const within = middles.slice(middles.length >> 1).slice(0, 1);
  return [...within, ...alongside(frame, highs.flat())];
}

function paintMarkers(pen: Pen, frame: Frame, mark: Of<"markers">): Anchor[] {
  const points = stretches(frame, mark.x, mark.y).flat();
  const size = 4.2 * (mark.weight ?? 1);
  pen.markers(points, mark.marker ?? "dot", color(roleOf(mark)), size);
  if (points.length === 0) return [];
  return [1, 0.5, 0].map((share) => ({
    at: points[Math.round(share * (points.length - 1))],
    towards: UP,
    clearance: size * pen.unit,
  }));
}

function paintRule(pen: Pen, frame: Frame, mark: Of<"rule">): Anchor[] {
  const { left, top, width, height } = frame.area;
  const [x, y] = [frame.x.pixel(mark.x), frame.y.pixel(mark.y)];
  const level = Number.isNaN(x);
  if (level && Number.isNaN(y)) return [];
  const line = level ? segment(left, y, left + width, y) : segment(x, top, x, top + height);
  const style = { color: color(roleOf(mark)), width: 1.5 * (mark.weight ?? 1) };
  pen.stroke([line], { ...style, dashed: mark.dashed });
  if (!level) {
    return [0.08, 0.3, 0.55].map((share) => ({ at: [x, top + share * height], towards: [1, 0] }));
  }
  return [UP, DOWN].flatMap((towards) =>
    [0.25, 0.5, 0.75].map((share): Anchor => ({ at: [left + share * width, y], towards })),
  );
}

function paintSpan(pen: Pen, frame: Frame, mark: Of<"span">): Anchor[] {
  const { top, height } = frame.area;
  const [from, to] = [frame.x.pixel(mark.start), frame.x.pixel(mark.end)];
  const outline = [
    ...segment(from, top, to, top),
    ...segment(to, top + height, from, top + height),
  ];
  pen.fill([outline], color(roleOf(mark)), 0.11);
  return [{ at: [(from + to) / 2, top + pen.em], towards: DOWN, within: true }];
}
