/** What a code cell shows, once Python has run it in the browser. */

import { element } from "../page/dom";
import { showMarkdown } from "../page/host";
import type { Manager } from "./manager";
import type { Output } from "./messages";

export class Outputs {
  private readonly lives = new WeakMap<Element, AbortController>();

  constructor(private readonly manager: Manager) {}

  /** Draw the widgets that were recorded. */
  async showRecorded(): Promise<void> {
    const places = [...document.querySelectorAll<HTMLElement>("[data-widget]")];
    await Promise.all(places.map((place) => this.draw(place)));
  }

  widgetsOf(cell: number): string[] {
    return this.partsOf(cell).flatMap((part) => part.dataset.widget ?? []);
  }

  /** A widget that the cell shows already keeps its view. */
  show(cell: number, outputs: Output[]): void {
    const earlier = this.partsOf(cell);
    const parts = outputs.map((output) => {
      if ("text" in output) return element("pre", {}, output.text);
      if ("error" in output) return element("pre", { class: "coneviz-error" }, output.error);
      if ("widget" in output) {
        const kept = earlier.find((part) => part.dataset.widget === output.widget);
        return kept ?? element("div", { "data-widget": output.widget });
      }
      const prose = element("div");
      showMarkdown(this.manager, prose, output.markdown);
      return prose;
    });
    for (const part of earlier) if (!parts.includes(part)) this.lives.get(part)?.abort();
    this.holderOf(cell)?.replaceChildren(...parts);
    for (const part of parts) if (part.dataset.widget && !earlier.includes(part)) this.draw(part);
  }

  private draw(place: HTMLElement): Promise<void> {
    const life = new AbortController();
    this.lives.set(place, life);
    return this.manager.show(place.dataset.widget ?? "", place, life.signal);
  }

  private holderOf(cell: number): Element | null {
    return document.querySelector(`[data-cell="${cell}"] > .coneviz-outputs`);
  }

  private partsOf(cell: number): HTMLElement[] {
    return [...(this.holderOf(cell)?.children ?? [])] as HTMLElement[];
  }
}
