/**
 * Text, measured and painted once and then stamped. Changing a canvas's font is slow, because the
 * browser first brings the whole page's style up to date.
 */

import { Shelf } from "./shelf";
import { color, FONT, MATH_FONT } from "./theme";

/** Text that has been measured: pieces side by side, each in its own font. */
export interface Lettering {
  key: string;
  pieces: { text: string; font: string; width: number }[];
  width: number;
  height: number;
}

const WORD = /\p{L}{3}|\b(?:at|by|if|in|is|no|of|on|or|to)\b/u;
const measured = new Shelf<Lettering>(600);
const stamps = new Shelf<OffscreenCanvas>(400);
let ruler: OffscreenCanvasRenderingContext2D | null = null;

/** Words, upright, `size` pixels high. */
export function words(text: string, size: number, weight: number): Lettering {
  const font = `${weight} ${size}px ${FONT}`;
  return measure(`${weight} ${size} ${text}`, size, () => [[text, font]]);
}

/** A label: a formula is set as in a book, with italic letters, and anything else as words. */
export function label(text: string, size: number): Lettering {
  if (WORD.test(text)) return words(text, size, 600);
  const large = size * (text.length <= 6 ? 1.5 : 1.25);
  return measure(`formula ${size} ${text}`, 0.85 * large, () =>
    (text.match(/[\p{Ll}\p{Lu}]\p{M}*|[^\p{Ll}\p{Lu}]+/gu) ?? []).map((piece) => {
      const slant = /^[\p{Ll}\p{Lu}]/u.test(piece) ? "italic" : "normal";
      return [piece, `${slant} 600 ${large}px ${MATH_FONT}`];
    }),
  );
}

function measure(key: string, size: number, parts: () => string[][]): Lettering {
  return measured.get(key, () => {
    ruler ??= new OffscreenCanvas(1, 1).getContext("2d");
    const pieces = parts().map(([text, font]) => {
      if (ruler) ruler.font = font;
      return { text, font, width: ruler?.measureText(text).width ?? 0 };
    });
    const width = pieces.reduce((sum, piece) => sum + piece.width, 0);
    return { key, pieces, width, height: 1.15 * size };
  });
}

/** A picture of the text, centred in it. `halo` is the width of a paper-coloured rim. */
export function stamp(lettering: Lettering, ink: string, halo: number, density: number) {
  return stamps.get(`${density} ${halo} ${ink} ${color("paper")} ${lettering.key}`, () => {
    const width = Math.ceil(Math.min(lettering.width + lettering.height, 4000) * density);
    const canvas = new OffscreenCanvas(width, 2 * Math.ceil(0.8 * lettering.height * density));
    // Kept in memory, a stamp can be copied to a canvas that has no GPU without a round trip.
    const context = canvas.getContext("2d", { willReadFrequently: true });
    if (!context) return canvas;
    context.setTransform(density, 0, 0, density, width / 2, canvas.height / 2);
    Object.assign(context, { textBaseline: "middle", lineJoin: "round", lineWidth: halo });
    Object.assign(context, { strokeStyle: `${color("paper")}b3`, fillStyle: ink });
    for (const pass of halo ? (["strokeText", "fillText"] as const) : (["fillText"] as const)) {
      let x = -lettering.width / 2;
      for (const piece of lettering.pieces) {
        context.font = piece.font;
        context[pass](piece.text, x, 0);
        x += piece.width;
      }
    }
    return canvas;
  });
}
