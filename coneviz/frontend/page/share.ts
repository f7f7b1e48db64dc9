/** "Copy link", and beside it the teacher's form for a link that hides some controls. */

import type { Address } from "./address";
import { button, element } from "./dom";
import type { HeaderModel } from "./header_model";
import { menu } from "./menu";

const TOO_LONG = "This is too much for a link. Download the problem and share the file instead.";

export function shareButtons(model: HeaderModel, address: Address): HTMLElement {
  /** One box hides all the controls that have its label. */
  const namesakes = new Map<string, string[]>();
  const choices = element("div", { class: "coneviz-choices" });
  const shown = element("input", { readonly: "", "aria-label": "Link", class: "coneviz-field" });
  const status = element("p", { role: "status" });
  const copy = button("Copy link", () => share(copy, model.get("hidden")));
  const copyForClass = button("Copy class link", () => share(copyForClass, ticked()));
  const form = menu(
    element("summary", { class: "coneviz-button", "aria-label": "Link for a class" }, "▾"),
    element("b", {}, "A link for a class"),
    element("p", {}, "It opens this page as it is now. Tick what it should hide."),
    choices,
    element("div", { class: "coneviz-link-line" }, shown, copyForClass),
    status,
  );

  function ticked(): string[] {
    const boxes = [...choices.querySelectorAll<HTMLInputElement>(":checked")];
    return boxes.flatMap((box) => namesakes.get(box.value) ?? []);
  }

  function listControls(): void {
    namesakes.clear();
    if (model.get("tasks").length > 0) namesakes.set("Worked solutions", ["solutions"]);
    for (const [name, label] of Object.entries(model.get("labels"))) {
      namesakes.set(label, [...(namesakes.get(label) ?? []), name]);
    }
    const boxes = [...namesakes].map(([label, names]) => {
      const box = element("input", { type: "checkbox", value: label });
      box.checked = names.some((name) => model.get("hidden").includes(name));
      return element("label", {}, box, label);
    });
    choices.replaceChildren(...boxes);
  }

  function show(hidden: string[]): string | null {
    const link = address.link(hidden);
    shown.value = link ?? "";
    status.textContent = link === null ? TOO_LONG : "";
    return link;
  }

  async function share(pressed: HTMLButtonElement, hidden: string[]): Promise<void> {
    const link = show(hidden);
    if (link !== null && (await copied(link))) {
      pressed.dataset.copied = "";
      status.textContent = "Copied.";
      setTimeout(() => delete pressed.dataset.copied, 2000);
      return;
    }
    form.open = true;
    shown.select();
    if (link) status.textContent = "The browser would not copy it. Copy the text above.";
  }

  form.querySelector("summary")?.addEventListener("click", () => show(ticked()));
  choices.addEventListener("change", () => show(ticked()));
  for (const trait of ["labels", "hidden", "tasks"]) model.on(`change:${trait}`, listControls);
  listControls();
  return element("div", { class: "coneviz-share" }, copy, form);
}

/** Safari allows a write only during the click itself, so nothing may be awaited before this. */
async function copied(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return copiedBySelecting(text);
  }
}

/** A classroom server on plain HTTP has no `navigator.clipboard`, hence the older way. */
function copiedBySelecting(text: string): boolean {
  const focused = document.activeElement;
  const holder = element("textarea", { style: "position: fixed; top: 0; opacity: 0" }, text);
  document.body.append(holder);
  holder.select();
  const done = document.execCommand("copy");
  holder.remove();
  if (focused instanceof HTMLElement) focused.focus();
  return done;
}
