/** The boxes of ipywidgets, and the classes and layout that any widget may have. */

import { button, element } from "../page/dom";
import type { Model } from "./model";

type Show = (id: string, el: HTMLElement, until: AbortSignal) => Promise<void>;

const LAYOUT = [
  "display",
  "width",
  "max_width",
  "height",
  "margin",
  "grid_template_columns",
  "visibility",
];

export function followLook(model: Model, layout: Model | undefined, el: HTMLElement): void {
  let classes: string[] = [];
  const follow = () => {
    el.classList.remove(...classes);
    classes = model.get<string[]>("_dom_classes") ?? [];
    el.classList.add(...classes);
    for (const key of LAYOUT) {
      el.style.setProperty(key.replaceAll("_", "-"), layout?.get<string>(key) ?? "");
    }
  };
  model.on("change:_dom_classes", follow);
  layout?.on("change", follow);
  follow();
}

/** A child that stays keeps its view, and with it the focus. */
export async function drawBox(model: Model, el: HTMLElement, signal: AbortSignal, show: Show) {
  const views = new Map<string, { place: HTMLElement; life: AbortController }>();
  const fill = () => {
    const [ids, drawings] = [model.get<string[]>("children"), [] as Promise<void>[]];
    for (const [id, { life }] of views) if (!ids.includes(id) && views.delete(id)) life.abort();
    ids.forEach((id, at) => {
      const view = views.get(id) ?? { place: element("div"), life: new AbortController() };
      if (el.children[at] !== view.place) el.insertBefore(view.place, el.children[at] ?? null);
      if (!views.has(id)) drawings.push(show(id, view.place, view.life.signal));
      views.set(id, view);
    });
    return Promise.all(drawings);
  };
  el.classList.add("widget-box", `widget-${model.name.replace("Model", "").toLowerCase()}`);
  signal.addEventListener("abort", () => {
    for (const { life } of views.values()) life.abort();
  });
  model.on("change:children", fill);
  await fill();
}

/** A tab, an accordion or a stack shows one child at a time. The first two have a button for each. */
export async function drawPages(model: Model, el: HTMLElement, signal: AbortSignal, show: Show) {
  const [titles, box] = [element("div", { class: "coneviz-pages" }), element("div")];
  const choose = (at: number) => {
    const closes = model.name === "AccordionModel" && model.get("selected_index") === at;
    model.set("selected_index", closes ? null : at);
    model.save_changes();
  };
  const mark = () => {
    for (const [at, page] of [...box.children].entries()) {
      page.toggleAttribute("hidden", at !== model.get("selected_index"));
      titles.children[at]?.setAttribute("aria-pressed", String(!page.hasAttribute("hidden")));
    }
  };
  const name = () => {
    const names = model.name === "StackModel" ? [] : model.get<string[]>("titles");
    titles.replaceChildren(
      ...names.map((text, at) => button(text || `${at + 1}`, () => choose(at))),
    );
    mark();
  };
  el.append(titles, box);
  const drawn = drawBox(model, box, signal, show);
  model.on("change:titles change:children", name);
  model.on("change:selected_index", mark);
  name();
  await drawn;
}
