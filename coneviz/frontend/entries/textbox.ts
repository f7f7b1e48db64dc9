/** Numbered lines of text, sent whenever the typing rests, and files, sent as their bytes. */

import type { AnyModel } from "@anywidget/types";
import { type Answers, Requests } from "../editors/requests";
import { button, element } from "../page/dom";
import "../editors/textbox.css";

interface Form {
  label: string;
  placeholder: string;
  suggestions: string[];
  uploads: boolean;
  maxBytes: number;
}

type Model = AnyModel<Answers & { form: Form; text: string; edition: number; remark: string }>;

const REST_MILLISECONDS = 450;
const MOST_NUMBERED_LINES = 20_000;

class TextBox {
  readonly root = element("div", { class: "coneviz-textbox" });
  private readonly area = element("textarea", { wrap: "off", autocapitalize: "off" });
  private readonly gutter = element("pre", { "aria-hidden": "true" });
  private readonly remark = element("span", { class: "coneviz-hint" });
  private readonly requests: Requests;
  private readonly form: Form;
  private timer: number | undefined;

  constructor(private readonly model: Model) {
    this.form = model.get("form");
    this.requests = new Requests(model, this.root);
    const { area, form } = this;
    Object.assign(area, {
      placeholder: form.placeholder,
      ariaLabel: form.label,
      spellcheck: false,
    });
    area.addEventListener("input", () => this.typed());
    area.addEventListener("blur", () => this.timer !== undefined && this.submit());
    area.addEventListener("scroll", () => this.gutter.scrollTo(0, area.scrollTop));
    const lines = element("div", { class: "coneviz-lines" }, this.gutter, area);
    this.root.append(form.uploads ? this.uploader() : "", lines, this.requests.message);
    this.root.append(element("div", { class: "coneviz-suggestions" }, ...this.suggestions()));
    model.on("change:edition", () => this.overwrite());
    model.on("change:error_line", () => this.pointAtError());
    model.on("change:remark", () => this.number());
    this.overwrite();
  }

  private suggestions(): HTMLElement[] {
    return this.form.suggestions.map((line) =>
      button(line, () => {
        this.area.value = `${this.area.value.trimEnd()}\n${line}\n`.trimStart();
        this.number();
        this.submit();
      }),
    );
  }

  private uploader(): HTMLElement {
    const picker = element("input", { type: "file", hidden: "", "aria-label": "A problem file" });
    picker.addEventListener("change", async () => {
      await this.upload(picker.files?.[0]);
      picker.value = "";
    });
    this.root.addEventListener("dragover", (event) => event.preventDefault());
    this.root.addEventListener("drop", (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      this.upload(event.dataTransfer.files[0]);
    });
    const open = button("Open a file…", () => picker.click());
    open.classList.add("coneviz-primary");
    return element("div", { class: "coneviz-uploader" }, open, picker, this.remark);
  }

  private async upload(file: File | undefined): Promise<void> {
    if (!file || !this.fits(file.size)) return;
    this.root.dataset.busy = "true";
    try {
      this.requests.send({ file: file.name }, [await file.arrayBuffer()]);
    } catch {
      this.root.dataset.busy = "false";
      this.requests.complain("The browser cannot read that. Choose a file, not a folder.");
    }
  }

  private fits(bytes: number): boolean {
    if (bytes <= this.form.maxBytes) return true;
    this.requests.complain(
      `A page takes up to ${this.form.maxBytes / 2 ** 20} MiB, and this is larger. ` +
        "Compress it with gzip, or use the command coneviz solve.",
    );
    return false;
  }

  private typed(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.submit(), REST_MILLISECONDS);
    this.root.dataset.busy = "true";
    this.number();
  }

  private submit(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.root.dataset.busy = String(!this.requests.idle);
    const bytes = new TextEncoder().encode(this.area.value);
    if (this.fits(bytes.length)) this.requests.send({}, [bytes.buffer]);
  }

  private overwrite(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.area.value = this.model.get("text");
    this.area.scrollTop = 0;
    this.pointAtError();
  }

  private pointAtError(): void {
    this.number();
    const mark = this.gutter.querySelector("mark");
    if (mark && document.activeElement !== this.area) {
      this.area.scrollTop = mark.offsetTop - this.area.clientHeight / 2;
    }
  }

  private number(): void {
    const count = Math.min(this.area.value.split("\n").length, MOST_NUMBERED_LINES);
    const numbers = Array.from({ length: count }, (_, index) => `${index + 1}\n`);
    const bad = this.model.get("error_line");
    if (bad < 1 || bad > count) this.gutter.textContent = numbers.join("");
    else {
      const [before, after] = [numbers.slice(0, bad - 1).join(""), numbers.slice(bad).join("")];
      this.gutter.replaceChildren(before, element("mark", {}, numbers[bad - 1]), after);
    }
    this.gutter.scrollTo(0, this.area.scrollTop);
    this.remark.textContent = this.model.get("remark");
  }
}

export default {
  render({ model, el }: { model: Model; el: HTMLElement }) {
    el.append(new TextBox(model).root);
  },
};
