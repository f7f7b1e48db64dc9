/** The playground's report. It is always on the page, so it also brings the editor's keys. */

import type { RenderProps } from "@anywidget/types";
import { when } from "../editors/waiting";
import { element } from "../page/dom";
import { inVoila } from "../page/host";
import "../editors/playground.css";

interface Content {
  headline: string;
  tone: string;
  sentence: string;
  values: [string, string][];
  notes: string[];
  shares: [weight: string, name: string, meaning: string][];
  reading: { unknowns: string; lines: [name: string, tidied: string][] };
}

/** How the input was read: its unknowns, and each typed constraint tidied. */
function readingOf({ unknowns, lines }: Content["reading"]): HTMLElement {
  const rows = lines.map(([name, tidied]) =>
    element("tr", {}, element("th", { scope: "row" }, name), element("td", {}, tidied)),
  );
  const table = element("div", { tabindex: 0 }, element("table", {}, ...rows));
  const children = unknowns ? [element("p", {}, unknowns), ...(lines.length ? [table] : [])] : [];
  return element("div", { class: "coneviz-reading" }, ...children);
}

function parts({ headline, sentence, values, notes, shares, reading }: Content): HTMLElement[] {
  const pairs = values.map(([name, value]) =>
    element("div", {}, element("dt", {}, name), element("dd", {}, value)),
  );
  const terms = shares.map((cells) =>
    element("li", {}, ...cells.map((cell) => element("span", {}, cell))),
  );
  return [
    element("p", { role: "status" }, element("b", {}, headline), " ", sentence),
    element("dl", { "aria-label": "The answer" }, ...pairs),
    element("ol", { "aria-label": "The certificate" }, ...terms),
    readingOf(reading),
    element("ul", { "aria-label": "Notes" }, ...notes.map((note) => element("li", {}, note))),
  ];
}

/** Ctrl-Z and Ctrl-Shift-Z or Ctrl-Y press Undo and Redo. A text field keeps its own. */
function pressUndoOrRedo(event: KeyboardEvent, editor: Element | null): void {
  const key = event.key.toLowerCase();
  const target = event.target as Element;
  if (!editor || !(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key)) return;
  if (target.matches("textarea, [type=text]") || !(inVoila() || editor.contains(target))) return;
  const name = key === "y" || event.shiftKey ? "redo" : "undo";
  event.preventDefault();
  editor.querySelector<HTMLElement>(`[data-name=${name}]:not([hidden]) button`)?.click();
}

/** A link holds what the kernel knows, so "Copy link" waits for an edit that is on its way. */
function copyAfterEdit(event: MouseEvent, signal: AbortSignal): void {
  const busy = "body:not(.coneviz-no-kernel) .coneviz-editor [data-busy=true]";
  const pressed = (event.target as Element).closest<HTMLElement>(".coneviz-share button");
  if (!pressed || !event.isTrusted || !document.querySelector(busy)) return;
  event.stopPropagation();
  when(busy, false, () => pressed.click(), signal);
}

function render({ model, el, signal }: RenderProps<{ content: Content; has_run: boolean }>) {
  const root = element("section", { class: "coneviz-report", "aria-label": "The outcome" });
  const show = () => {
    root.dataset.tone = model.get("content").tone;
    root.dataset.hasRun = String(model.get("has_run") && root.dataset.tone !== "stale");
    root.replaceChildren(...parts(model.get("content")));
  };
  model.on("change:content", show);
  model.on("change:has_run", show);
  document.addEventListener("click", (e) => copyAfterEdit(e, signal), { signal, capture: true });
  const onKey = (event: KeyboardEvent) => pressUndoOrRedo(event, el.closest(".coneviz-editor"));
  document.addEventListener("keydown", onKey, { signal });
  show();
  el.append(root);
}

export default { render };
