/** Puts each label where it is nearest its object and covers least. No two ever overlap. */

import { least } from "d3-array";
import type { Lettering } from "./medium";
import type { Pen } from "./pen";
import type { Box, Pixel } from "./pixels";
import { clamp } from "./vectors";

/** A place for a label: beside the point `at`, best in the direction `towards`. */
export interface Anchor {
  at: Pixel;
  towards: Pixel;
  /** The label may stand right on the point, as inside an area. */
  within?: boolean;
  /** Pixels to keep clear around the point. */
  clearance?: number;
}

export interface LabelRequest {
  text: string;
  color: string;
  /** The best first. */
  anchors: readonly Anchor[];
  size?: number;
  /** Placed last, and left out when there is no room beside its anchor. */
  optional?: boolean;
  /** It covers no ink at all, even if it must stand far off, on a leader. */
  strict?: boolean;
}

export interface PlacedLabel extends Box {
  text: string;
}

type Size = Pick<Box, "width" | "height">;

interface Candidate extends Box {
  /** Tells this place from the label's others, and is the same from picture to picture. */
  name: number;
  anchor: Anchor;
  cost: number;
  far: boolean;
}

/** A `distance` in em from an anchor, and a `turn` away from its best direction. */
interface Offset {
  distance: number;
  turn: number;
  cost: number;
}

const TURNS = [0, 1, -1, 2, -2, 3, -3, 4].map((eighths) => (eighths * Math.PI) / 4);
/** The first, of negative distance, is right on the anchor. */
const OFFSETS: readonly Offset[] = [
  { distance: -1, turn: 0, cost: -1 },
  ...[0, 0.7, 1.6, 3, 5].flatMap((distance) =>
    TURNS.map((turn) => ({ distance, turn, cost: 1.2 * Math.abs(turn) + 5 * distance })),
  ),
];
const EDGE = 3;
/** What it is worth for a label to stay where it was in the previous picture. */
const STEADINESS = 2.5;
/** An optional label is left out if its best place costs more than this. */
const DISPENSABLE = 9;

export class Labeller {
  private previous = new Map<string, number>();

  place(pen: Pen, requests: readonly LabelRequest[], area: Box, reserved: readonly Box[]) {
    const placed: PlacedLabel[] = [];
    const choices = new Map<string, number>();
    const ordered = requests.toSorted((a, b) => turnOf(a) - turnOf(b));
    for (const request of ordered) {
      const lines = linesOf(pen, request, area.width - 2 * EDGE);
      const size = {
        width: Math.max(...lines.map((line) => line.width)),
        height: lines.length * lines[0].height,
      };
      const taken = [...reserved, ...placed];
      const best =
        this.choose(pen, request, size, area, taken) ??
        (request.strict ? nearestClearing(pen, request, size, area, taken) : undefined);
      if (!best) continue;
      const { left, top, width, height } = best;
      if (best.far) leader(pen, best, request.color);
      lines.forEach((line, row) => {
        const middle = top + ((row + 0.5) * height) / lines.length;
        pen.write(line, left + (width - line.width) / 2, middle, request.color, true);
      });
      placed.push({ text: request.text, left, top, width, height });
      choices.set(request.text, best.name);
    }
    this.previous = choices;
    return placed;
  }

  private choose(pen: Pen, request: LabelRequest, size: Size, area: Box, taken: Box[]) {
    let best: Candidate | undefined;
    const previous = this.previous.get(request.text);
    for (const [rank, anchor] of request.anchors.entries()) {
      if (!isNear(anchor.at, area, pen.em)) continue;
      const hasOthers = rank + 1 < request.anchors.length;
      for (const [index, offset] of OFFSETS.entries()) {
        const beside = offset.distance >= 0;
        if (anchor.within ? beside && hasOthers : !beside) continue;
        if (request.optional && offset.distance > 0) continue;
        const name = rank * OFFSETS.length + index;
        const cost = 1.5 * rank + offset.cost - (name === previous ? STEADINESS : 0);
        if (best && cost >= best.cost) continue;
        const box = boxAt(anchor, offset, size, area, pen.em);
        if (taken.some((other) => overlap(other, box))) continue;
        if (request.strict && isInked(pen, box)) continue;
        box.cost += cost + (1.2 * pen.clutter.under(box)) / pen.unit;
        if (!best || box.cost < best.cost) best = { ...box, anchor, name };
      }
    }
    return request.optional && best && best.cost > DISPENSABLE ? undefined : best;
  }
}

/** Symbols such as F choose their places first: unlike words, they say nothing from afar. */
function turnOf({ text, optional }: LabelRequest): number {
  return optional ? 2 : Number(text.length > 2);
}

/** The map of ink is coarse, so this asks for a margin too. */
function isInked({ clutter }: Pen, { left, top, width, height }: Box): boolean {
  return clutter.under({ left: left - 2, top: top - 1, width: width + 4, height: height + 2 }) > 0;
}

/** The free place in all of the area that is nearest to one of the label's anchors. */
function nearestClearing(pen: Pen, request: LabelRequest, size: Size, area: Box, taken: Box[]) {
  const { width, height } = size;
  const anchors = request.anchors.filter((anchor) => isNear(anchor.at, area, pen.em));
  let best: Candidate | undefined;
  for (let top = area.top; top + height <= area.top + area.height; top += EDGE) {
    for (let left = area.left + EDGE; left + width <= area.left + area.width; left += pen.em) {
      const box = { left, top, width, height };
      if (taken.some((other) => overlap(other, box)) || isInked(pen, box)) continue;
      for (const anchor of anchors) {
        const [x, y] = anchor.at;
        const cost = Math.hypot(x - clamp(x, left, left + width), y - clamp(y, top, top + height));
        if (!best || cost < best.cost)
          best = { ...box, anchor, cost, name: -1, far: cost > pen.em };
      }
    }
  }
  return best;
}

/** The label on one line. If that is too wide, on two that are as nearly equal as can be. */
function linesOf(pen: Pen, { text, size }: LabelRequest, room: number): Lettering[] {
  const whole = pen.lettering(text, size);
  if (whole.width <= room) return [whole];
  const spaces = [...text.matchAll(/ /g)].map(({ index }) => index);
  const at = least(spaces, (index) => Math.abs(2 * index + 1 - text.length));
  const parts = at === undefined ? [text] : [text.slice(0, at), text.slice(at + 1)];
  return parts.map((part) => fitted(pen, whole, part, room));
}

/** `text` in the type of `like`, cut short if it is wider than the room. */
function fitted(pen: Pen, like: Lettering, text: string, room: number): Lettering {
  const set = (text: string) => ({ ...like, text, width: pen.medium.measure({ ...like, text }) });
  const whole = set(text);
  if (whole.width <= room) return whole;
  const kept = Math.max(Math.floor((0.9 * text.length * room) / whole.width) - 1, 1);
  return set(`${text.slice(0, kept)}…`);
}

function isNear([x, y]: Pixel, area: Box, reach: number): boolean {
  const across = Math.max(area.left - x, x - area.left - area.width);
  return Math.max(across, area.top - y, y - area.top - area.height) <= reach;
}

/** The label's box at an offset from its anchor. Pushing it back into the area has a cost. */
function boxAt(anchor: Anchor, offset: Offset, { width, height }: Size, area: Box, em: number) {
  let [x, y] = anchor.at;
  if (offset.distance >= 0) {
    const heading = Math.atan2(anchor.towards[1], anchor.towards[0]) + offset.turn;
    const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
    const gap = (anchor.clearance ?? 0) + (0.45 + offset.distance) * em;
    x += cos * gap + (clamp(1.5 * cos, -1, 1) * width) / 2;
    y += sin * gap + (clamp(1.5 * sin, -1, 1) * height) / 2;
  }
  const left = clamp(x - width / 2, area.left + EDGE, area.left + area.width - width - EDGE);
  const top = clamp(y - height / 2, area.top + EDGE, area.top + area.height - height - EDGE);
  const pushed = Math.abs(left + width / 2 - x) + Math.abs(top + height / 2 - y);
  return { left, top, width, height, cost: pushed / 4, far: offset.distance > 1 };
}

function overlap(a: Box, b: Box): boolean {
  const apartSideways = a.left > b.left + b.width + 4 || b.left > a.left + a.width + 4;
  return !(apartSideways || a.top > b.top + b.height + 1 || b.top > a.top + a.height + 1);
}

/** A thin line from a label that stands away to what it names. */
function leader(pen: Pen, label: Candidate, color: string): void {
  const [x, y] = label.anchor.at;
  const end: Pixel = [
    clamp(x, label.left - 2, label.left + label.width + 2),
    clamp(y, label.top, label.top + label.height),
  ];
  pen.stroke([[label.anchor.at, end]], { color, width: 1, alpha: 0.7 });
}
