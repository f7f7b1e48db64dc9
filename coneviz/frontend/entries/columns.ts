/** Choosing a table's label, its two classes and its features. */

import type { AnyModel } from "@anywidget/types";
import { type Answers, Edits } from "../editors/edits";
import { element } from "../page/dom";
import "../editors/columns.css";

interface Choices {
  columns: [index: number, name: string, numeric: boolean][];
  values: string[];
  label: number | null;
  classes: string[] | null;
  features: number[] | null;
}

type Model = AnyModel<Answers & { choices: Choices | null }>;

function select(label: string, options: string[], chosen: number): HTMLSelectElement {
  const items = options.map((text) => element("option", {}, text));
  const made = element("select", { class: "coneviz-field", "aria-label": label }, ...items);
  made.selectedIndex = chosen;
  return made;
}

function fields(choices: Choices, edits: Edits): (HTMLElement | string)[] {
  const { columns, values } = choices;
  const names = columns.map(([, name]) => name);
  const place = columns.findIndex(([index]) => index === choices.label);
  const label = select("Label", names, place);
  const classes = ["First class", "Second class"].map((name, k) =>
    select(name, values, values.indexOf(choices.classes?.[k] ?? "")),
  );
  const features = columns
    .filter(([index, , numeric]) => numeric && index !== choices.label)
    .map(([index, name]) => {
      const box = element("input", { type: "checkbox", "aria-label": name });
      box.checked = choices.features?.includes(index) ?? false;
      return { index, box, item: element("label", {}, box, name) };
    });
  const send = () => {
    if (label.selectedIndex < 0) return;
    const named = classes.map((list) => values[list.selectedIndex]);
    edits.send({
      label: columns[label.selectedIndex][0],
      classes: classes.some((list) => list.selectedIndex < 0) ? null : named,
      features: features.filter(({ box }) => box.checked).map(({ index }) => index),
    });
  };
  label.addEventListener("change", () => edits.send({ label: columns[label.selectedIndex][0] }));
  for (const input of [...classes, ...features.map(({ box }) => box)]) {
    input.addEventListener("change", send);
  }
  const caption = (text: string) => element("span", { class: "coneviz-caption" }, text);
  const group = { class: "coneviz-features", role: "group", "aria-label": "Features" };
  return [
    caption("Label"),
    element("div", {}, label, classes[0], caption("against"), classes[1]),
    caption("Features"),
    element("div", group, ...features.map(({ item }) => item)),
  ];
}

function render({ model, el, signal }: { model: Model; el: HTMLElement; signal: AbortSignal }) {
  const root = element("div", { class: "coneviz-columns" });
  let layout = "";
  // While a request is out, the fields are newer than what Python knows.
  const show = () => {
    const choices = model.get("choices");
    root.hidden = !choices;
    if (!choices || !edits.idle || JSON.stringify(choices) === layout) return;
    layout = JSON.stringify(choices);
    const focused = root.contains(document.activeElement) && document.activeElement?.ariaLabel;
    const scrolled = root.querySelector(".coneviz-features")?.scrollTop ?? 0;
    root.replaceChildren(...fields(choices, edits));
    root.querySelector(".coneviz-features")?.scrollTo(0, scrolled);
    const inputs = root.querySelectorAll<HTMLElement>("input, select");
    [...inputs].find((input) => input.ariaLabel === focused)?.focus();
  };
  const edits: Edits = new Edits(model, root, show, signal);
  model.on("change:choices", show);
  show();
  el.append(root);
}

export default { render };
