/** Where the parts of a step stand in the notebook. */

import type { HeaderModel, Outline } from "../page/header_model";
import { LEAVING_STEP } from "../page/requests";

/** The Markdown cell above `section`. Code that only prepares the step may stand between them. */
export function proseOf(section: Element): HTMLElement | null {
  const notebook = section.closest(".jp-Notebook") ?? document.body;
  const cells = [...notebook.querySelectorAll<HTMLElement>(".jp-Cell")];
  const isProse = (cell: Element) => cell.classList.contains("jp-MarkdownCell");
  const before = cells
    .slice(
      0,
      Math.max(
        cells.findIndex((cell) => cell.contains(section)),
        0,
      ),
    )
    .findLast((cell) => isProse(cell) || cell.querySelector(".coneviz-step, .coneviz-header"));
  return before && isProse(before) ? before : null;
}

/** A step's Markdown cell, if it has one, and then its tasks. */
export function partsOfStep({ name }: Outline): HTMLElement[] {
  const section = document.querySelector<HTMLElement>(`.coneviz-step[data-name="${name}"]`);
  return section ? [proseOf(section) ?? section, section] : [];
}

/** The step of this name, or else the one that took it over. */
export function stepCalled(header: HeaderModel, name: string | undefined): Outline | undefined {
  const steps = name ? header.get("steps") : [];
  return steps.find((step) => step.name === name) ?? steps.find((step) => step.took_over === name);
}

export function goTo(header: HeaderModel, step: string, line = 0): void {
  if (header.get("step") === step && header.get("line") === line) return;
  document.dispatchEvent(new Event(LEAVING_STEP));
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
