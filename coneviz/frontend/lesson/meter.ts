/** How far the student has come in a lesson, for the menu and the landing page. */

import { element } from "../page/dom";
import type { Listed } from "../page/header_model";
import { progressIn } from "./work";
import type { WorkStore } from "./work_store";
import "./meter.css";

/** It is empty until a task of `page` is done. */
export function progressMeter(store: WorkStore, page: Listed, signal: AbortSignal): HTMLElement {
  const meter = element("small", { class: "coneviz-meter" });
  store.watch((work) => {
    const { done, total } = progressIn(work, page);
    meter.textContent = done ? `${done === total ? "✓ " : ""}${done} of ${total} done` : "";
    meter.style.setProperty("--share", `${(100 * done) / (total || 1)}%`);
  }, signal);
  return meter;
}
