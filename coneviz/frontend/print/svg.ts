/** A sheet as an SVG picture, where there is no matplotlib. Nothing here knows of cones or charts. */

import type { Glyph, Ink } from "../draw/medium";
import type { Box, Lines, Pixel } from "../draw/pixels";
import { color } from "../draw/theme";
import { fontOf, oneLine } from "./fonts";
import type { Recorded } from "./recorder";
import type { Sheet } from "./sheet";

type Attributes = Record<string, string | number>;
type Act<Name> = Recorded & { act: Name };

/** The drawing code's usual type of 14 pixels is printed at 9⅓ points. */
export const POINTS_PER_PIXEL = 2 / 3;
const MARGIN = 11;

const rounded = (value: number) => Math.round(value * 1000) / 1000;

/** Strings become text nodes and values of attributes, so nothing is ever read as markup. */
function node(tag: string, attributes: Attributes, ...children: (Node | string)[]): Element {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    made.setAttribute(name, String(typeof value === "number" ? rounded(value) : value));
  }
  made.append(...children);
  return made;
}

/** The text of the file, and its size in pixels. */
export function svgOf(sheet: Sheet) {
  const [from, to] = reachOf(sheet);
  const [left, top] = [Math.floor(from) - MARGIN, sheet.box.top - MARGIN];
  const [width, height] = [Math.ceil(to) + MARGIN - left, sheet.box.height + 2 * MARGIN];
  const writer = new Writer();
  const svg = node(
    "svg",
    {
      width: `${rounded(width * POINTS_PER_PIXEL)}pt`,
      height: `${rounded(height * POINTS_PER_PIXEL)}pt`,
      viewBox: [left, top, width, height].join(" "),
      "stroke-linejoin": "round",
      "text-rendering": "geometricPrecision",
    },
    writer.definitions,
    node("rect", { ...rectangle({ left, top, width, height }), fill: color("paper") }),
    writer.group(sheet),
  );
  svg.setAttributeNS("http://www.w3.org/XML/1998/namespace", "xml:space", "preserve");
  return { text: new XMLSerializer().serializeToString(svg), width, height };
}

/** How far the sheet reaches to the left and right. A long title may stand out on both sides. */
function reachOf({ box, acts, parts }: Sheet): [number, number] {
  const texts = acts.flatMap((act) =>
    act.act === "write" && !act.clip ? [act.at[0] - act.width / 2, act.at[0] + act.width / 2] : [],
  );
  const ends = [0, box.width, ...texts, ...parts.flatMap(reachOf)];
  return [box.left + Math.min(...ends), box.left + Math.max(...ends)];
}

class Writer {
  readonly definitions = node("defs", {});
  /** An id may stand in a file only once. */
  private readonly named = new Set([""]);

  group({ box, acts, parts }: Sheet): Element {
    const whole = node("g", { transform: `translate(${rounded(box.left)} ${rounded(box.top)})` });
    let [window, parent]: [Box | null, Element] = [null, whole];
    for (const act of acts) {
      if (act.clip !== window) {
        window = act.clip;
        parent = window ? whole.appendChild(this.clipped(window)) : whole;
      }
      const drawn = this.elementsOf(act);
      const id = oneLine(act.subject);
      parent.append(...(this.named.has(id) ? drawn : [node("g", { id }, ...drawn)]));
      this.named.add(id);
    }
    whole.append(...parts.map((part) => this.group(part)));
    return whole;
  }

  private elementsOf(act: Recorded): Element[] {
    if (act.act === "write") return lettering(act);
    const d = act.act === "stamp" ? stamped(act.points, act.glyph) : traced(act.lines);
    if ("width" in act && act.width > 0) return [node("path", { d, ...outlined(act) })];
    const fill =
      act.act === "glow" ? this.gradient(act) : act.act === "hatch" ? this.pattern(act) : act.color;
    return [node("path", { d, fill, "fill-opacity": act.alpha })];
  }

  private clipped(box: Box): Element {
    return node("g", { "clip-path": this.define("clipPath", {}, node("rect", rectangle(box))) });
  }

  private gradient({ spot: [fx, fy], center: [cx, cy], radius, stops }: Act<"glow">): string {
    return this.define(
      "radialGradient",
      { gradientUnits: "userSpaceOnUse", fx, fy, cx, cy, r: radius },
      ...stops.map(([offset, ink]) => node("stop", { offset, "stop-color": ink })),
    );
  }

  private pattern({ color: fill, spacing }: Act<"hatch">): string {
    const side = spacing * Math.SQRT1_2;
    return this.define(
      "pattern",
      { patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)", width: side, height: side },
      node("rect", { width: 0.19 * spacing, height: side, fill }),
    );
  }

  /** Returns the reference to what it has defined. */
  private define(tag: string, attributes: Attributes, ...children: Element[]): string {
    const id = `coneviz-${tag}-${this.definitions.childElementCount}`;
    this.definitions.append(node(tag, { id, ...attributes }, ...children));
    return `url(#${id})`;
  }
}

function rectangle({ left, top, width, height }: Box): Attributes {
  return { x: left, y: top, width, height };
}

/** A canvas skips a point that is not finite, but in SVG it would end the path. */
const finite = (points: readonly Pixel[]) => points.filter(([x, y]) => Number.isFinite(x + y));

function traced(lines: Lines, [right, down]: Pixel = [0, 0]): string {
  const step = ([x, y]: Pixel, i: number) =>
    `${i ? "L" : "M"}${rounded(x + right)} ${rounded(y + down)}`;
  return lines.flatMap((line) => finite(line).map(step)).join("");
}

function stamped(points: readonly Pixel[], glyph: Glyph): string {
  const one = (at: Pixel) => {
    if (typeof glyph !== "number") return traced(glyph, at);
    const r = rounded(glyph);
    return `${traced([[[-r, 0]]], at)}a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0z`;
  };
  return finite(points).map(one).join("");
}

function outlined({ color: stroke, alpha, width, dash }: Ink): Attributes {
  const ends: Attributes =
    dash.length > 0
      ? { "stroke-dasharray": dash.map(rounded).join(" ") }
      : { "stroke-linecap": "round" };
  return { fill: "none", stroke, "stroke-opacity": alpha, "stroke-width": width, ...ends };
}

/** The halo is a copy beneath the text, since some editors of slides ignore `paint-order`. */
function lettering(act: Act<"write">): Element[] {
  const [[x, y], text] = [act.at, oneLine(act.text)];
  // Where another font stands in, a label stays centred and running text keeps its margin.
  const place: Attributes = act.halo ? { x, "text-anchor": "middle" } : { x: x - act.width / 2 };
  const setting = { ...place, y, ...fontOf(act) };
  const letters = node("text", { ...setting, fill: act.color }, text);
  if (!act.halo) return [letters];
  const rim = outlined({ color: color("paper"), alpha: 0.7, width: act.halo, dash: [] });
  return [node("text", { ...setting, ...rim, "aria-hidden": "true" }, text), letters];
}
