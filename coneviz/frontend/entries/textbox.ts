/** Numbered lines of text, sent whenever the typing rests, and files, sent as their bytes. */

import type { AnyModel, RenderProps } from "@anywidget/types";
import { Draft } from "../editors/draft";
import { type Answers, Edits } from "../editors/edits";
import { when } from "../editors/waiting";
import { button, element } from "../page/dom";
import { isRecording, onPythonState } from "../page/host";
import "../editors/textbox.css";

interface Form {
  label: string;
  placeholder: string;
  suggestions: string[];
  uploads: boolean;
  maxBytes: number;
}

type Model = AnyModel<Answers & { form: Form; text: string; remark: string }>;

const REST_MILLISECONDS = 450;
const MOST_NUMBERED_LINES = 20_000;

class TextBox {
  readonly root = element("div", { class: "coneviz-textbox" });
  private readonly area = element("textarea", { wrap: "off", autocapitalize: "off" });
  private readonly gutter = element("pre", { "aria-hidden": "true" });
  private readonly remark = element("span", { class: "coneviz-hint" });
  private readonly edits: Edits;
  private readonly form: Form;
  private readonly draft: Draft;
  private timer: number | undefined;
  private setAside: string | undefined;

  constructor(
    private readonly model: Model,
    signal: AbortSignal,
  ) {
    this.form = model.get("form");
    this.edits = new Edits(model, this.root, () => this.answered(), signal);
    this.draft = new Draft(this.form.label);
    const { area, form } = this;
    Object.assign(area, {
      placeholder: form.uploads ? "" : form.placeholder,
      ariaLabel: form.label,
      spellcheck: false,
    });
    area.addEventListener("input", () => this.typed());
    area.addEventListener("blur", () => this.timer !== undefined && this.submit());
    area.addEventListener("scroll", () => this.gutter.scrollTo(0, area.scrollTop));
    const lines = element("div", { class: "coneviz-lines" }, this.gutter, area);
    this.root.append(form.uploads ? this.uploader() : "", lines, this.edits.message);
    this.root.append(form.uploads ? element("p", { class: "coneviz-hint" }, form.placeholder) : "");
    this.root.append(element("div", { class: "coneviz-suggestions" }, ...this.suggestions()));
    model.on("change:text", () => this.follow());
    onPythonState(() => this.followPython(), signal);
    model.on("change:error_line", () => this.pointAtError());
    model.on("change:remark", () => this.number());
    this.follow();
  }

  /** Put back what was typed before a reload, and had not reached the kernel. */
  recover(): void {
    if (isRecording()) return;
    const text = this.draft.recover(this.model.get("text"));
    if (text !== undefined) this.enter(text);
  }

  /** If Python fails, the recorded problem comes back, and what was typed waits for a retry. */
  private followPython(): void {
    const [typed, known] = [this.area.value, this.model.get("text")];
    if (isRecording() && typed !== known) {
      clearTimeout(this.timer);
      [this.timer, this.setAside, this.area.value] = [undefined, typed, known];
      this.number();
    } else if (!isRecording() && this.setAside !== undefined) {
      this.enter(this.setAside);
      this.setAside = undefined;
    }
  }

  private enter(text: string): void {
    this.area.value = text;
    this.typed();
    this.submit();
  }

  private suggestions(): HTMLElement[] {
    return this.form.suggestions.map((line) =>
      button(line, () => this.enter(`${this.area.value.trimEnd()}\n${line}\n`.trimStart())),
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
      this.edits.send({ file: file.name }, [await file.arrayBuffer()]);
    } catch {
      this.root.dataset.busy = "false";
      this.edits.complain("The browser cannot read that. Choose a file, not a folder.");
    }
  }

  private fits(bytes: number): boolean {
    if (bytes <= this.form.maxBytes) return true;
    this.edits.complain(
      `That was not taken: a page takes up to ${this.form.maxBytes / 2 ** 20} MiB. ` +
        "Compress it with gzip, or use the command coneviz solve.",
    );
    return false;
  }

  private typed(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.submit(), REST_MILLISECONDS);
    this.root.dataset.busy = "true";
    this.draft.keep(this.area.value, this.model.get("text"));
    this.number();
  }

  private submit(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.root.dataset.busy = String(!this.edits.idle);
    const bytes = new TextEncoder().encode(this.area.value);
    if (this.fits(bytes.length)) this.edits.send({}, [bytes.buffer]);
    else this.follow();
  }

  private answered(): void {
    if (this.timer === undefined) this.draft.release();
    else this.root.dataset.busy = "true";
    this.follow();
  }

  /** Show the kernel's text, unless the reader has typed something that it has yet to answer. */
  private follow(): void {
    const text = this.model.get("text");
    if (this.timer === undefined && this.edits.idle && this.area.value !== text) {
      this.area.value = text;
      this.area.scrollTop = 0;
    }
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
  render({ model, el, signal }: Omit<RenderProps, "model"> & { model: Model }) {
    const box = new TextBox(model, signal);
    el.append(box.root);
    when(".coneviz-header[data-ready=true]", true, () => box.recover(), signal);
  },
};
