/** Where the parts of a step stand in the notebook. */

import type { HeaderModel } from "../page/header_model";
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
