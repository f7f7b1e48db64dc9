/** The controls and labels of ipywidgets, made of the browser's own inputs and styled as ours. */

import { formatNumber } from "../draw/numbers";
import { button, element } from "../page/dom";
import { buildField, type Field } from "../page/fields";
import { isRecording, onPythonState, pythonState } from "../page/host";
import { typeset } from "./mathematics";
import type { Model, State } from "./model";
import "../page/bar.css";
import "../page/common.css";
import "./inputs.css";

/** A value is `passing` while a slider is held, or a text is being typed. */
type Change = (value: unknown, passing?: boolean) => void;
type Build = (model: Model, label: string, change: Change) => Field;

/** A change of any other trait builds the control anew. */
const IN_PLACE = ["value", "index", "label", "disabled"];

const caption = (text: string) => element("span", { class: "coneviz-caption" }, text);

function reading(model: Model, value: number): string {
  const [, digits, form] = /^\.(\d\d?)([f%])$/.exec(model.get("readout_format")) ?? [];
  if (form === "%") return `${(100 * value).toFixed(Number(digits))}%`;
  if (form) return value.toFixed(Number(digits));
  return Number.isInteger(value) ? String(value) : formatNumber(value, 4);
}

/** How the places of a slider's handles stand for its value. A range has two handles. */
interface Scale {
  ends: { min: number; max: number; step: number | "any" };
  placesOf(value: never): number[];
  valueAt(places: number[]): unknown;
  words(value: never): string;
}

function scaleOf(model: Model): Scale {
  const [labels, base] = [model.get<string[]>("_options_labels"), model.get<number>("base")];
  const [min, max, step] = ["min", "max", "step"].map((trait) => model.get<number>(trait));
  const read = (value: number) => reading(model, value);
  const isRange = model.name.includes("Range");
  const inWords = labels ? (index: number) => labels[index] : read;
  return {
    ends: labels ? { min: 0, max: labels.length - 1, step: 1 } : { min, max, step: step ?? "any" },
    placesOf: (value: number) => (base ? [Math.log(value) / Math.log(base)] : [value].flat()),
    valueAt: ([at, other]) => {
      if (isRange) return [Math.min(at, other), Math.max(at, other)];
      return base ? base ** at : at;
    },
    words: (value: number) => [value].flat().map(inWords).join(" – "),
  };
}

const slider: Build = (model, label, change) => {
  const scale = scaleOf(model);
  const names = model.name.includes("Range") ? [`${label}, from`, `${label}, to`] : [label];
  const handles = names.map((name) =>
    element("input", { type: "range", "aria-label": name, ...scale.ends }),
  );
  const words = element("span", { class: "coneviz-reading", "aria-hidden": "true" });
  words.hidden = !model.get("readout");
  const read = (value: unknown) => {
    words.textContent = scale.words(value as never);
    for (const handle of handles) handle.ariaValueText = words.textContent;
  };
  const move = ({ type, target }: Event) => {
    const [from, to = from] = handles;
    if (from.valueAsNumber > to.valueAsNumber) {
      (target as HTMLInputElement).value = (target === from ? to : from).value;
    }
    const value = scale.valueAt(handles.map((handle) => handle.valueAsNumber));
    read(value);
    change(value, type === "input");
  };
  for (const handle of handles) handle.oninput = handle.onchange = move;
  const show = (value: unknown) => {
    for (const [at, place] of scale.placesOf(value as never).entries()) {
      handles[at].valueAsNumber = place;
    }
    read(value);
  };
  return { parts: [caption(label), ...handles, words], show };
};

/** As in Jupyter, a number is brought within its bounds, and anything else is undone. */
const numberBox: Build = (model, label, change) => {
  const [min, max] = [model.get<number>("min") ?? -Infinity, model.get<number>("max") ?? Infinity];
  const limits = { step: model.get<number>("step") ?? "any", ...(min > -Infinity && { min, max }) };
  const box = element("input", { type: "number", class: "coneviz-field", ...limits });
  const show = (value: unknown) => {
    box.value = String(value);
  };
  box.onchange = () => {
    const typed = model.name.includes("Int") ? Math.trunc(box.valueAsNumber) : box.valueAsNumber;
    if (Number.isFinite(typed)) change(Math.min(Math.max(typed, min), max));
    show(model.get("value"));
  };
  return { parts: [element("label", {}, caption(label), box)], show };
};

const textBox: Build = (model, label, change) => {
  const isLong = model.name === "TextareaModel";
  const box = element(isLong ? "textarea" : "input", { class: "coneviz-field" });
  box.placeholder = model.get("placeholder");
  if (isLong) box.setAttribute("rows", model.get("rows") ?? "3");
  box.oninput = box.onchange = ({ type }: Event) => change(box.value, type === "input");
  box.onkeydown = ({ key }) => {
    if (isLong || key !== "Enter") return;
    change(box.value);
    model.send({ event: "submit" });
  };
  const show = (value: unknown) => {
    if (box.value !== value) box.value = String(value);
  };
  return { parts: [element("label", {}, caption(label), box)], show };
};

const choice: Build = (model, label, change) => {
  const options = [...model.get<string[]>("_options_labels").entries()];
  const menu = !model.name.includes("Buttons");
  return buildField({ kind: "choice", label, options, menu }, change);
};

const toggle: Build = (_, label, change) => {
  const pressed = button(label, () => change(pressed.ariaPressed !== "true"));
  return { parts: [pressed], show: (value) => pressed.setAttribute("aria-pressed", `${value}`) };
};

const text: Build = (model, label) => {
  const isPlain = model.name === "LabelModel";
  const content = element("div");
  const show = (value: unknown) => {
    content[isPlain ? "textContent" : "innerHTML"] = String(value);
    if (model.name !== "HTMLModel") typeset(content);
  };
  return { parts: [caption(label), content], show };
};

const image: Build = (model) => {
  const [format, width, height] = ["format", "width", "height"].map((t) => model.get<string>(t));
  const size = { ...(width && { width }), ...(height && { height }) };
  const picture = element("img", { alt: model.get("tooltip") ?? "Figure", ...size });
  const show = (value: unknown) => {
    const bytes = new Uint8Array((value as DataView).buffer);
    const letters = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
    picture.src = format === "url" ? letters : `data:image/${format};base64,${btoa(letters)}`;
  };
  return { parts: [picture], show };
};

const CONTROLS: [RegExp, Build][] = [
  [/^(Int|Float|FloatLog|Selection)(Range)?SliderModel$/, slider],
  [/^(Bounded)?(Int|Float)TextModel$/, numberBox],
  [/^Text(area)?Model$/, textBox],
  [/^(Dropdown|Select|RadioButtons|ToggleButtons)Model$/, choice],
  [/^CheckboxModel$/, (_, label, change) => buildField({ kind: "toggle", label }, change)],
  [/^ToggleButtonModel$/, toggle],
  [
    /^ButtonModel$/,
    (model, label) =>
      buildField({ kind: "button", label, primary: false }, () => model.send({ event: "click" })),
  ],
];

const DISPLAYS: [RegExp, Build][] = [
  [/^(Label|HTML|HTMLMath)Model$/, text],
  [/^ImageModel$/, image],
];

/** A passing value waits until Python has taken the one before, so that no queue builds up. */
function changer(model: Model, trait: string, signal: AbortSignal): Change {
  let [isOut, waiting]: [boolean, unknown] = [false, undefined];
  /** If Python fails to start, the control goes back to the value that its figure shows. */
  let recorded: State | undefined;
  const change: Change = (value, passing) => {
    if (passing && !model.get("continuous_update")) return;
    waiting = passing && isOut && pythonState() === "ready" ? value : undefined;
    if (waiting !== undefined || String(value) === String(model.get(trait))) return;
    if (pythonState() === "starting") recorded ??= { [trait]: model.get(trait) };
    isOut = true;
    model.set(trait, value);
    model.save_changes();
  };
  model.on("heard", () => {
    isOut = false;
    if (waiting !== undefined) change(waiting, true);
  });
  onPythonState(() => {
    if (recorded && isRecording()) model.announce(model.take(recorded));
    recorded = undefined;
  }, signal);
  return change;
}

/** Returns false if the widget is of none of these kinds. */
export function drawInput(model: Model, el: HTMLElement, signal: AbortSignal): boolean {
  const among = (kinds: [RegExp, Build][]) => kinds.find(([name]) => name.test(model.name))?.[1];
  const build = among(CONTROLS) ?? among(DISPLAYS);
  if (!build) return false;
  const trait = model.get("_options_labels") ? "index" : "value";
  const change = changer(model, trait, signal);
  const holder = among(CONTROLS) ? element("fieldset", { role: "none" }) : el;
  const grey = () => {
    if (holder !== el) holder.toggleAttribute("disabled", model.get("disabled") || isRecording());
  };
  let field: Field;
  const rebuild = () => {
    field = build(model, model.get("description") ?? "", change);
    holder.replaceChildren(...field.parts);
    field.show(model.get(trait));
  };
  for (const key of model.traits) if (!IN_PLACE.includes(key)) model.on(`change:${key}`, rebuild);
  model.on(`change:${trait}`, () => field.show(model.get(trait)));
  model.on("change:disabled", grey);
  onPythonState(grey, signal);
  el.classList.add("coneviz-input");
  if (holder !== el) el.append(element("div", { class: "coneviz-controls" }, holder));
  rebuild();
  grey();
  return true;
}
