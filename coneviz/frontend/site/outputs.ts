/** What a code cell shows, once Python has run it in the browser. */

import { element, write } from "../page/dom";
import type { Manager } from "./manager";
import type { Beginning, Output } from "./messages";
import { partFor } from "./output_area";

/** Whether the recorded `parts` of a cell hold a picture or words that its `outputs` lack. */
function hasMore(parts: HTMLElement[], outputs: Output[]): boolean {
  const lines = (texts: string[]) => texts.join("\n").split("\n").filter(Boolean).length;
  const [recorded, others] = [[] as string[], [] as HTMLElement[]];
  for (const part of parts) {
    if (part.matches("pre")) recorded.push(part.textContent ?? "");
    else if (!part.dataset.widget) others.push(part);
  }
  const printed = outputs.flatMap((output) => ("text" in output ? output.text : []));
  const prose = outputs.filter((output) => "markdown" in output);
  return lines(recorded) > lines(printed) || others.length > prose.length;
}

export class Outputs {
  private readonly lives = new WeakMap<Element, AbortController>();

  constructor(private readonly manager: Manager) {}

  /** Draw the widgets that were recorded. */
  async showRecorded(): Promise<void> {
    const places = [...document.querySelectorAll<HTMLElement>("[data-widget]")];
    await Promise.all(places.map((place) => this.draw(place)));
  }

  /** Whether each cell that could be run shows the widgets that were recorded. */
  areAsRecorded({ cells, lost }: Beginning): boolean {
    return Object.entries(cells).every(([cell, outputs]) => {
      const now = outputs.flatMap((output) => ("widget" in output ? output.widget : []));
      const then = this.partsOf(Number(cell)).flatMap((part) => part.dataset.widget ?? []);
      return cell in lost || String(now) === String(then);
    });
  }

  /** What Python could not make stays as it was recorded, and says why. */
  begin({ cells, lost, live, blocked }: Beginning): void {
    document.body.dataset.blockedTasks = JSON.stringify(Object.entries(blocked));
    for (const [cell, outputs] of Object.entries(cells)) {
      const parts = this.partsOf(Number(cell));
      const stills = parts.filter(
        ({ dataset }) => dataset.widget && !live.includes(dataset.widget),
      );
      for (const part of stills) {
        const still = element("div", { "data-widget": `${part.dataset.widget}@` });
        part.replaceWith(still);
        this.lives.get(part)?.abort();
        this.draw(still);
      }
      const isShort = cell in lost && hasMore(parts, outputs);
      if (stills.length > 0 || isShort) {
        const words = `${lost[cell] ?? Object.values(lost)[0]} It stays as it was recorded.`;
        this.holderOf(Number(cell))?.append(element("p", { class: "coneviz-needs" }, words));
      } else this.reword(parts, outputs);
    }
  }

  /** A task may ask about a number that its cell prints, so that must be this Python's. */
  private reword(parts: HTMLElement[], outputs: Output[]): void {
    const [text, ...more] = parts.filter((part) => part.matches("pre"));
    const printed = outputs.flatMap((output) => ("text" in output ? output.text : []));
    if (text && printed.length > 0) {
      const recorded = [text, ...more];
      const isPaired = recorded.length === printed.length;
      for (const [at, part] of recorded.entries()) {
        if (isPaired || at === 0) write(part, isPaired ? printed[at] : printed.join(""));
        else part.remove();
      }
    }
    const prose = parts.filter((part) => part.matches(".jp-RenderedMarkdown"));
    const sources = outputs.flatMap((output) => ("markdown" in output ? output.markdown : []));
    if (prose.length !== sources.length) return;
    for (const [at, part] of prose.entries())
      part.replaceWith(partFor({ markdown: sources[at] }, this.manager));
  }

  /** A widget that the cell shows already keeps its view. */
  show(cell: number, outputs: Output[]): void {
    const earlier = this.partsOf(cell);
    const parts = outputs.map((output) => {
      const isIt = (part: HTMLElement) =>
        "widget" in output && part.dataset.widget === output.widget;
      return earlier.find(isIt) ?? partFor(output, this.manager);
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
