/** How far the student has come in a lesson, for the menu and the landing page. */

import { element } from "../page/dom";
import { onWork, progress } from "./work";
import "./meter.css";

/** It is empty until a task of `page` is done. */
export function progressMeter(page: string, signal: AbortSignal): HTMLElement {
  const meter = element("small", { class: "coneviz-meter" });
  onWork((work) => {
    const { done, total } = progress(work, page);
    meter.textContent = done ? `${done === total ? "✓ " : ""}${done} of ${total} done` : "";
    meter.style.setProperty("--share", `${(100 * done) / (total || 1)}%`);
  }, signal);
  return meter;
}
