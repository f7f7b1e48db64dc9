/** The fonts of print. They are those of `coneviz/figures/text.py`, with the same stand-ins. */

import { LruCache } from "../draw/lru_cache";
import type { Type } from "../draw/medium";

/** Python's ruler, where there is no page. It takes a `Type` as JSON. */
declare function measureText(type: string): number;

const WORDS = "'DejaVu Sans', Verdana, sans-serif";
const FORMULAS = "STIXGeneral, 'Times New Roman', 'Liberation Serif', serif";
/** At a small size some browsers round each letter to whole pixels. */
const MEASURED_SIZE = 200;

const widths = new LruCache<number>(600);

/** As SVG's attributes. Paper needs less weight than a screen does. */
export function fontOf({ size, weight, formula }: Type) {
  return {
    "font-style": formula ? "italic" : "normal",
    "font-weight": weight >= 700 && !formula ? "bold" : "normal",
    "font-size": `${size.toFixed(2)}px`,
    "font-family": formula ? FORMULAS : WORDS,
  };
}

/** `text` without the control characters that an SVG file cannot hold, and cut short if long. */
export function oneLine(text: string, longest = 400): string {
  const letters = [...text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, " ")];
  return (letters.length <= longest ? letters : [...letters.slice(0, longest - 1), "…"]).join("");
}

/** In pixels. */
export function widthOf(type: Type): number {
  const json = JSON.stringify(type);
  return widths.get(json, () => {
    if (typeof document === "undefined") return measureText(json);
    const ruler = new OffscreenCanvas(1, 1).getContext("2d");
    if (!ruler) return 0;
    ruler.font = Object.values(fontOf({ ...type, size: MEASURED_SIZE })).join(" ");
    return (ruler.measureText(oneLine(type.text)).width * type.size) / MEASURED_SIZE;
  });
}
