/** Labelled values and a sentence, as plain text. */

import type { AnyModel } from "@anywidget/types";
import { element } from "../page/dom";
import "../page/readout.css";

type Model = AnyModel<{ entries: [string, string][]; sentence: string; tone: string }>;

function definition(text: string): HTMLElement {
  if (!text.includes("\t")) return element("dd", {}, text);
  const rows = text.split("\n").map((row) => row.split("\t"));
  const entries = rows.flat().map((entry) => element("span", {}, entry));
  const matrix = element("dd", { class: "coneviz-matrix" }, ...entries);
  matrix.style.setProperty("--columns", String(rows[0].length));
  return matrix;
}

function render({ model, el }: { model: Model; el: HTMLElement }) {
  const values = element("dl");
  const sentence = element("p", { role: "status" });
  const root = element("div", { class: "coneviz-readout" }, values, sentence);
  const show = () => {
    const pair = ([label, value]: [string, string]) =>
      element("div", { "data-label": label }, element("dt", {}, label), definition(value));
    values.replaceChildren(...model.get("entries").map(pair));
    sentence.textContent = model.get("sentence");
    root.dataset.tone = model.get("tone");
  };
  for (const trait of ["entries", "sentence", "tone"]) model.on(`change:${trait}`, show);
  show();
  el.append(root);
}

export default { render };
