/** One control of a row, built from the browser's own inputs so that keyboards and readers work. */

import { formatNumber } from "../draw/numbers";
import { button, element, uniqueName } from "./dom";
import { menu } from "./menu";

type ChoiceForm = { kind: "choice"; label: string; options: [unknown, string][]; menu: boolean };
type SliderForm = {
  kind: "slider";
  label: string;
  low: number;
  high: number;
  step: number;
  log: boolean;
  unit: string;
};
type SeedForm = { kind: "seed"; label: string; high: number };
export type Form =
  | ChoiceForm
  | SliderForm
  | SeedForm
  | { kind: "toggle"; label: string }
  | { kind: "menu"; label: string; items: string[] }
  | { kind: "button"; label: string; primary: boolean };

export interface Field {
  parts: (HTMLElement | string)[];
  show(value: unknown): void;
}

type Change = (value: unknown) => void;

/** The most letters, over all its options, that a segmented switch may have. */
const SWITCH_LETTERS = 40;

export function buildField(form: Form, change: Change): Field {
  switch (form.kind) {
    case "choice": {
      const letters = form.options.reduce((sum, [, label]) => sum + label.length, 0);
      const fits = form.options.length <= 5 && letters <= SWITCH_LETTERS;
      return fits && !form.menu ? segments(form, change) : dropdown(form, change);
    }
    case "slider":
      return slider(form, change);
    case "seed":
      return seed(form, change);
    case "toggle": {
      const box = element("input", { type: "checkbox" });
      box.addEventListener("change", () => change(box.checked));
      const show = (value: unknown) => {
        box.checked = value === true;
      };
      return { parts: [element("label", {}, box, form.label)], show };
    }
    case "menu": {
      const choose = (item: string) => {
        list.open = false;
        change(item);
      };
      const items = form.items.map((item) => button(item, () => choose(item)));
      const list = menu(element("summary", { class: "coneviz-button" }, form.label), ...items);
      return { parts: [list], show: () => {} };
    }
    case "button": {
      const pressed = button(form.label, () => change(null));
      pressed.classList.toggle("coneviz-primary", form.primary);
      return { parts: [pressed], show: () => {} };
    }
  }
}

function caption(text: string): HTMLElement {
  return element("span", { class: "coneviz-caption", "aria-hidden": "true" }, text);
}

function segments(form: ChoiceForm, change: Change): Field {
  const name = uniqueName();
  const attributes = { class: "coneviz-segments", role: "radiogroup", "aria-label": form.label };
  const group = element("div", attributes);
  const radios = form.options.map(([value, label]) => {
    const radio = element("input", { type: "radio", name });
    radio.addEventListener("change", () => change(value));
    group.append(element("label", {}, radio, label));
    return radio;
  });
  const show = (value: unknown) => {
    for (const [index, radio] of radios.entries()) radio.checked = form.options[index][0] === value;
  };
  return { parts: [caption(form.label), group], show };
}

function dropdown(form: ChoiceForm, change: Change): Field {
  const options = form.options.map(([, label]) => element("option", {}, label));
  const list = element("select", { class: "coneviz-field", "aria-label": form.label }, ...options);
  list.addEventListener("change", () => change(form.options[list.selectedIndex][0]));
  const show = (value: unknown) => {
    list.selectedIndex = form.options.findIndex(([option]) => option === value);
  };
  return { parts: [caption(form.label), list], show };
}

function slider(form: SliderForm, change: Change): Field {
  const place = (value: number) => (form.log ? Number(Math.log10(value).toFixed(9)) : value);
  const ends = { min: place(form.low), max: place(form.high), step: form.step };
  const range = element("input", { type: "range", "aria-label": form.label, ...ends });
  const reading = element("span", { class: "coneviz-reading", "aria-hidden": "true" });
  const read = (value: number) => {
    reading.textContent = formatNumber(value, 4) + form.unit;
    range.setAttribute("aria-valuetext", `${value}${form.unit}`);
  };
  range.addEventListener("input", () => {
    const at = range.valueAsNumber;
    const rounded = form.log ? Number((10 ** at).toPrecision(2)) : at;
    const value = Math.min(Math.max(rounded, form.low), form.high);
    read(value);
    change(value);
  });
  const show = (value: unknown) => {
    range.valueAsNumber = place(Number(value));
    read(Number(value));
  };
  return { parts: [caption(form.label), range, reading], show };
}

function seed(form: SeedForm, change: Change): Field {
  const limits = { min: 0, max: form.high, "aria-label": form.label };
  const input = element("input", { type: "number", class: "coneviz-field", ...limits });
  let shown: unknown;
  let typing = false;
  const commit = () => {
    typing = false;
    change(input.value === "" ? shown : input.valueAsNumber);
  };
  const advance = () => {
    input.valueAsNumber = (Math.floor(input.valueAsNumber || 0) + 1) % (form.high + 1);
    commit();
  };
  input.addEventListener("input", () => {
    typing = true;
  });
  input.addEventListener("change", commit);
  const next = button("↻", advance, { "aria-label": "Next seed", title: "Next seed" });
  const show = (value: unknown) => {
    shown = value;
    if (!typing) input.value = String(value);
  };
  return { parts: [caption(form.label), input, next], show };
}
