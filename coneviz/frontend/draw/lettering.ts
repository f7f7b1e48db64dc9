/**
 * Text for a canvas, measured and painted once and then stamped. Changing a canvas's font is slow,
 * because the browser first brings the whole page's style up to date.
 */

import type { Lettering, Type } from "./medium";
import { LruCache } from "./lru_cache";
import { color, FONT, MATH_FONT } from "./theme";

/** Text is set in pieces side by side, each in its own font. */
interface Piece {
  text: string;
  font: string;
  width: number;
}

const measured = new LruCache<Piece[]>(600);
const images = new LruCache<OffscreenCanvas>(400);
let ruler: OffscreenCanvasRenderingContext2D | null = null;

const keyOf = ({ text, size, weight, formula }: Type) => `${formula} ${weight} ${size} ${text}`;

export function piecesOf(type: Type): Piece[] {
  return measured.get(keyOf(type), () => {
    ruler ??= new OffscreenCanvas(1, 1).getContext("2d");
    const { size, weight, formula } = type;
    const texts = formula
      ? type.text.match(/[\p{Ll}\p{Lu}]\p{M}*|[^\p{Ll}\p{Lu}]+/gu)
      : [type.text];
    return (texts ?? []).map((text) => {
      const slant = formula && /^[\p{Ll}\p{Lu}]/u.test(text) ? "italic" : "normal";
      const font = `${slant} ${weight} ${size}px ${formula ? MATH_FONT : FONT}`;
      if (ruler) ruler.font = font;
      return { text, font, width: ruler?.measureText(text).width ?? 0 };
    });
  });
}

/** A picture of the text, centred in it. `halo` is the width of a paper-coloured rim. */
export function imageOf(lettering: Lettering, ink: string, halo: number, density: number) {
  return images.get(`${density} ${halo} ${ink} ${color("paper")} ${keyOf(lettering)}`, () => {
    const width = Math.ceil(Math.min(lettering.width + lettering.height, 4000) * density);
    const canvas = new OffscreenCanvas(width, 2 * Math.ceil(0.8 * lettering.height * density));
    // Kept in memory, an image can be copied to a canvas that has no GPU without a round trip.
    const context = canvas.getContext("2d", { willReadFrequently: true });
    if (!context) return canvas;
    context.setTransform(density, 0, 0, density, width / 2, canvas.height / 2);
    Object.assign(context, { textBaseline: "middle", lineJoin: "round", lineWidth: halo });
    Object.assign(context, { strokeStyle: `${color("paper")}b3`, fillStyle: ink });
    for (const pass of halo ? (["strokeText", "fillText"] as const) : (["fillText"] as const)) {
      let x = -lettering.width / 2;
      for (const piece of piecesOf(lettering)) {
        context.font = piece.font;
        context[pass](piece.text, x, 0);
        x += piece.width;
      }
    }
    return canvas;
  });
}
