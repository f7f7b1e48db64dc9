/** "Copy link", and beside it the teacher's form: a link that hides controls, and a site's frames. */

import type { Address } from "./address";
import { button, element, uniqueName } from "./dom";
import { type EmbedForm, frameCode, stepAddress, withForm } from "./embedding";
import type { HeaderModel } from "./header_model";
import { inSite, isRecording, onPythonState, pythonState } from "./host";
import { menu } from "./menu";

const TOO_LONG = "This is too much for a link. Download the problem and share the file instead.";

export function shareButtons(
  model: HeaderModel,
  address: Address,
  signal: AbortSignal,
): HTMLElement {
  /** One box hides all the controls that have its label. */
  const namesakes = new Map<string, string[]>();
  const choices = element("div", { class: "coneviz-choices" });
  const [shown, part, code] = ["Link", "Address to embed", "Code to embed"].map((label) =>
    element("input", { readonly: "", "aria-label": label, class: "coneviz-field" }),
  );
  const status = element("p", { role: "status" });
  const copy = button("Copy link", () => share(copy, shown, model.get("hidden")));
  const whole = model.get("steps").length > 0 ? "step" : "page";
  const forms = formChoices(whole);
  const forClass = element(
    "section",
    {},
    element("b", {}, "A link for a class"),
    element("p", {}, "It opens this page as it is now. Tick what it should hide."),
    choices,
  );
  const forRecording = element("b", {}, `A link to this ${whole}`);
  const forFrames = element(
    "section",
    {},
    element("b", {}, "Embed in slides or a course page"),
    forms,
    line(part, "Copy address"),
    line(code, "Copy <iframe>"),
  );
  const classLine = line(shown, "Copy class link");
  const form = menu(
    element("summary", { class: "coneviz-button", "aria-label": "Link for a class" }, "▾"),
    forClass,
    forRecording,
    classLine,
    ...(inSite() ? [forFrames] : []),
    status,
  );

  function line(field: HTMLInputElement, label: string): HTMLElement {
    const pressed = button(label, () => share(pressed, field, ticked()));
    return element("div", { class: "coneviz-link-line" }, field, pressed);
  }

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

  /** Until a site has its Python, the step is all that a link can tell. */
  function linkWith(hidden: string[]): string | null {
    const isBare = inSite() && pythonState() !== "ready" && (isRecording() || hidden.length === 0);
    return isBare ? stepAddress(model.get("step")) : address.link(hidden);
  }

  function show(hidden: string[]): void {
    const link = linkWith(hidden);
    const chosen = forms.querySelector<HTMLInputElement>(":checked")?.value as EmbedForm;
    shown.value = link ?? "";
    part.value = link ? withForm(link, chosen) : "";
    code.value = link ? frameCode(part.value, chosen, model.get("course").page.heading) : "";
    status.textContent = link === null ? TOO_LONG : "";
  }

  async function share(pressed: HTMLElement, field: HTMLInputElement, hidden: string[]) {
    show(hidden);
    if (field.value && (await copied(field.value))) {
      pressed.dataset.copied = "";
      status.textContent = "Copied.";
      setTimeout(() => delete pressed.dataset.copied, 2000);
      return;
    }
    form.open = true;
    field.select();
    if (field.value) status.textContent = "The browser would not copy it. Copy the text above.";
  }

  /** A recording cannot hide controls. */
  function fitToHost(): void {
    forClass.hidden = isRecording();
    forRecording.hidden = !isRecording();
    classLine.lastElementChild?.replaceChildren(isRecording() ? "Copy" : "Copy class link");
  }

  form.querySelector("summary")?.addEventListener("click", () => show(ticked()));
  form.addEventListener("change", () => show(ticked()));
  onPythonState(fitToHost, signal);
  fitToHost();
  for (const trait of ["labels", "hidden", "tasks"]) model.on(`change:${trait}`, listControls);
  listControls();
  return element("div", { class: "coneviz-share" }, copy, form);
}

function formChoices(whole: string): HTMLElement {
  const name = uniqueName();
  const choice = (value: EmbedForm, label: string, attributes = {}) =>
    element("label", {}, element("input", { type: "radio", name, value, ...attributes }), label);
  return element(
    "div",
    { class: "coneviz-choices", role: "radiogroup", "aria-label": "What to embed" },
    choice("step", `This ${whole}`, { checked: "" }),
    choice("figure", "Its figure alone"),
  );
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
