/** A row of controls. One request is with the kernel at a time; later changes merge and wait. */

import type { AnyModel } from "@anywidget/types";
import { button, element, write } from "../page/dom";
import { buildField, type Field, type Form } from "../page/fields";
import { isRecording, onPythonState } from "../page/host";
import { Requests } from "../page/requests";
import "../page/bar.css";

type Model = AnyModel<{
  fields: { name: string; form: Form; value: unknown; enabled: boolean; visible: boolean }[];
  message: string;
  failed: boolean;
  progress: { label: string; share: number | null; text: string } | null;
  is_cancelled: boolean;
}>;

interface Request {
  values: Record<string, unknown>;
  pressed: string[];
  cancel?: boolean;
  again?: boolean;
  /** Whether a slider is still held, so that its value is only passing. */
  held?: boolean;
}

class Bar {
  private readonly row = element("div", { class: "coneviz-controls" });
  private readonly message = element("p", { class: "coneviz-message", role: "status" });
  private readonly meter = element("progress", { max: 1 });
  private readonly doing = element("span");
  private readonly cancel = button("Cancel", () => this.ask({ cancel: true }));
  private readonly again = button("Run again", () => this.ask({ again: true }));
  private readonly progress = element("div", { class: "coneviz-progress" });
  readonly root = element("div", { class: "coneviz-bar" }, this.row, this.message);
  private readonly built = new Map<string, { form: string; box: HTMLFieldSetElement } & Field>();
  private readonly requests: Requests<Request>;
  private held = false;

  constructor(
    private readonly model: Model,
    signal: AbortSignal,
  ) {
    this.progress.append(this.doing, this.meter, this.cancel);
    this.row.append(this.progress, this.again);
    for (const type of ["pointerdown", "keydown"]) {
      this.row.addEventListener(type, (event) => this.hold(event));
    }
    for (const trait of ["fields", "message", "failed", "progress", "is_cancelled"]) {
      model.on(`change:${trait}`, () => this.show());
    }
    this.requests = new Requests(model, () => this.show());
    onPythonState(() => this.show(), signal);
    this.show();
  }

  /** The slider may leave the page while it is held, so the window listens for the release. */
  private hold({ target }: Event): void {
    if (this.held || !(target as Element).matches("[type=range]")) return;
    const listening = new AbortController();
    const release = () => {
      listening.abort();
      this.held = false;
      this.ask({});
    };
    this.held = true;
    for (const type of ["pointerup", "pointercancel", "keyup"]) {
      addEventListener(type, release, { signal: listening.signal, capture: true });
    }
    addEventListener("blur", release, { signal: listening.signal });
  }

  private ask({ values = {}, pressed = [], cancel, again }: Partial<Request>): void {
    const [older] = this.requests.waiting;
    const merged = {
      values: { ...older?.values, ...values },
      pressed: [...(older?.pressed ?? []), ...pressed],
      cancel: older?.cancel || cancel,
      again: older?.again || again,
      held: this.held,
    };
    this.requests.post(merged, { replaces: () => true });
    this.show();
  }

  private show(): void {
    const isFixed = isRecording();
    const unanswered = this.requests.unanswered.flatMap(({ values }) => Object.keys(values));
    for (const { name, form, value, enabled, visible } of this.model.get("fields")) {
      const field = this.field(name, form);
      field.box.disabled = isFixed || !enabled;
      field.box.hidden = !visible;
      if (isFixed || !unanswered.includes(name)) field.show(value);
    }
    write(this.message, this.model.get("message"));
    this.message.dataset.failed = String(this.model.get("failed"));
    this.again.hidden = isFixed || !this.model.get("is_cancelled");
    const progress = isFixed ? null : this.model.get("progress");
    this.progress.hidden = !progress;
    if (progress) {
      this.doing.textContent = `${progress.label}… ${progress.text}`;
      this.meter.setAttribute("aria-label", progress.label);
      if (progress.share === null) this.meter.removeAttribute("value");
      else this.meter.value = progress.share;
    }
    this.root.dataset.busy = String(!isFixed && Boolean(this.requests.busy || progress));
  }

  /** The control called `name`, built anew only if its form has changed. */
  private field(name: string, form: Form) {
    const known = this.built.get(name);
    if (known?.form === JSON.stringify(form)) return known;
    const field = buildField(form, (value) =>
      this.ask(form.kind === "button" ? { pressed: [name] } : { values: { [name]: value } }),
    );
    const box = element("fieldset", { "data-name": name, role: "none" }, ...field.parts);
    if (known) known.box.replaceWith(box);
    else this.progress.before(box);
    const made = { ...field, box, form: JSON.stringify(form) };
    this.built.set(name, made);
    return made;
  }
}

export default {
  render({ model, el, signal }: { model: Model; el: HTMLElement; signal: AbortSignal }) {
    el.append(new Bar(model, signal).root);
  },
};
