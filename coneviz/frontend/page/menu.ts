/** A panel that drops from a button, and closes on Escape or a click elsewhere. */

import { element } from "./dom";

export function menu(summary: HTMLElement, ...content: HTMLElement[]): HTMLDetailsElement {
  const panel = element("div", { class: "coneviz-menu-panel" }, ...content);
  const details = element("details", { class: "coneviz-menu" }, summary, panel);
  const closeFromOutside = (event: PointerEvent) => {
    if (!event.composedPath().includes(details)) details.open = false;
  };
  details.addEventListener("toggle", () => {
    if (details.open) document.addEventListener("pointerdown", closeFromOutside);
    else document.removeEventListener("pointerdown", closeFromOutside);
  });
  details.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    details.open = false;
    summary.focus();
  });
  return details;
}
