/** The numbered list in a step's Markdown cell, read one line at a time. */

import { button, element } from "../page/dom";
import type { HeaderModel } from "../page/header_model";
import type { Outline } from "../page/header_model";
import { goTo, onPlace, proseOf } from "./outline";

/** The buttons that move through the proof of the step drawn in `section`. */
export function proofButtons(
  header: HeaderModel,
  { name, lines }: Outline,
  section: HTMLElement,
  signal: AbortSignal,
): HTMLElement {
  let line = 0;
  const move = (to: number) => goTo(header, name, Math.max(0, Math.min(to, lines - 1)));
  const back = button("‹", () => move(line - 1), { "aria-label": "Previous line" });
  const next = button("Next line ›", () => move(line + 1), { "aria-label": "Next line" });
  const count = element("span", { role: "status" });
  const items = () => [...(proseOf(section)?.querySelector("ol")?.children ?? [])];
  next.classList.add("coneviz-primary");

  const show = () => {
    if (header.get("step") === name) line = header.get("line");
    count.textContent = `Line ${line + 1} of ${lines}`;
    back.ariaDisabled = String(line === 0);
    next.ariaDisabled = String(line === lines - 1);
    items().forEach((item, at) => {
      item.setAttribute("data-line", at < line ? "read" : at === line ? "current" : "to-come");
    });
  };
  const pick = ({ target }: Event) => {
    const item = target instanceof Element ? target.closest("[data-line]") : null;
    if (item && items().includes(item)) move(items().indexOf(item));
  };
  document.addEventListener("click", pick, { signal });
  onPlace(header, show, signal);
  // The list can be found only once the step is on the page.
  const watcher = new ResizeObserver(show);
  watcher.observe(section);
  signal.addEventListener("abort", () => watcher.disconnect());
  return element("div", { class: "coneviz-proof" }, back, next, count);
}
