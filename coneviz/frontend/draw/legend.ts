/** A row of swatches with their meanings, as ordinary text below a canvas. */

import { CanvasMedium } from "./canvas";
import { Pen } from "./pen";
import { LruCache } from "./lru_cache";
import { child } from "./surface";
import { type LegendEntry, paintSwatch, SWATCH_WIDTH } from "./swatches";
import { color, currentTheme } from "./theme";

/** A swatch is painted this many pixels high, which is sharp at any size that it is shown at. */
const SWATCH_PIXELS = 56;
const images = new LruCache<string>(100);

export class Legend {
  readonly element: HTMLUListElement;
  private shown = "";

  constructor(parent: HTMLElement) {
    this.element = child(parent, "ul", "coneviz-legend");
    this.element.setAttribute("aria-label", "Legend");
  }

  show(entries: readonly LegendEntry[]): void {
    const key = JSON.stringify([entries, currentTheme()]);
    if (key === this.shown) return;
    this.shown = key;
    this.element.replaceChildren();
    for (const entry of entries) {
      const item = child(this.element, "li");
      child(item, "span", "coneviz-swatch").style.backgroundImage = `url(${imageOf(entry)})`;
      item.append(entry.text);
    }
  }
}

function imageOf(entry: LegendEntry): string {
  return images.get(`${entry.swatch} ${color(entry.role)}`, () => {
    const [width, height] = [SWATCH_WIDTH * SWATCH_PIXELS, SWATCH_PIXELS];
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    const context = canvas.getContext("2d", { willReadFrequently: true });
    const pen = context && new Pen(new CanvasMedium(context, 1), width, height, height);
    if (pen) paintSwatch(pen, entry, [width / 2, height / 2]);
    return canvas.toDataURL();
  });
}
