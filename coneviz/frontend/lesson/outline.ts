/** What the browser knows of a step, and where its parts stand in the notebook. */

import type { HeaderModel } from "../page/address";

/** The widgets of a figure, by their models' ids. */
export interface FigureIds {
  controls: string | null;
  pictures: string[];
  shares: number[];
  readout: string | null;
}

export interface Outline {
  name: string;
  part: string;
  /** How many lines its proof has, if it is one. */
  lines: number;
  figure: FigureIds;
  tasks: string[];
  /** The id of the page's header, which holds the current step and line. */
  header: string;
}

/** The Markdown cell just above `section`. */
export function proseOf(section: Element): HTMLElement | null {
  const notebook = section.closest(".jp-Notebook") ?? document.body;
  const cells = [...notebook.querySelectorAll<HTMLElement>(".jp-Cell")];
  const before = cells[cells.findIndex((cell) => cell.contains(section)) - 1];
  return before?.classList.contains("jp-MarkdownCell") ? before : null;
}

export function goTo(header: HeaderModel, step: string, line = 0): void {
  if (header.get("step") === step && header.get("line") === line) return;
  header.set("line", line);
  header.set("step", step);
  header.save_changes();
}

export function onPlace(header: HeaderModel, listener: () => void, signal: AbortSignal): void {
  for (const change of ["change:step", "change:line"]) {
    header.on(change, listener);
    signal.addEventListener("abort", () => header.off(change, listener));
  }
}
