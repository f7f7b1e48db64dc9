/** A row of swatches with their meanings, as ordinary text below a canvas. */

import type { Marker } from "./shapes";
import { child } from "./surface";
import type { Role } from "./theme";

export type Swatch = "area" | "hatched" | "disc" | "line" | "dashed" | "arrow" | Marker;

export interface LegendEntry {
  text: string;
  role: Role;
  swatch: Swatch;
}

export class Legend {
  readonly element: HTMLUListElement;
  private shown = "";

  constructor(parent: HTMLElement) {
    this.element = child(parent, "ul", "coneviz-legend");
    this.element.setAttribute("aria-label", "Legend");
  }

  /** Show each text once. */
  show(entries: readonly LegendEntry[]): void {
    const distinct = entries.filter(
      (entry, i) => entries.findIndex((other) => other.text === entry.text) === i,
    );
    const key = JSON.stringify(distinct);
    if (key === this.shown) return;
    this.shown = key;
    this.element.replaceChildren();
    for (const { text, role, swatch } of distinct) {
      const item = child(this.element, "li");
      const sample = child(item, "span", "coneviz-swatch");
      sample.dataset.swatch = swatch;
      sample.style.color = `var(--cv-${role})`;
      item.append(text);
    }
  }
}
