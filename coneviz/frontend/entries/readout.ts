/** Labelled values and a sentence, as plain text. */

import type { AnyModel } from "@anywidget/types";
import { element } from "../page/dom";
import "../page/readout.css";

type Model = AnyModel<{ entries: [string, string][]; sentence: string; tone: string }>;

function render({ model, el }: { model: Model; el: HTMLElement }) {
  const values = element("dl");
  const sentence = element("p", { role: "status" });
  const root = element("div", { class: "coneviz-readout" }, values, sentence);
  const show = () => {
    const pair = ([label, value]: [string, string]) =>
      element("div", { "data-label": label }, element("dt", {}, label), element("dd", {}, value));
    values.replaceChildren(...model.get("entries").map(pair));
    sentence.textContent = model.get("sentence");
    root.dataset.tone = model.get("tone");
  };
  for (const trait of ["entries", "sentence", "tone"]) model.on(`change:${trait}`, show);
  show();
  el.append(root);
}

export default { render };
