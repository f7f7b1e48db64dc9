/** The constraints of a problem: as chips, or with a field for every entry of their matrices. */

import type { AnyModel } from "@anywidget/types";
import { type Answers, Edits } from "../editors/edits";
import { element } from "../page/dom";
import "../editors/parts.css";

interface Part {
  name: string;
  role: string;
  kind: string;
  matrices?: string[][][];
}

interface Content {
  parts: Part[];
  unknowns: string[];
  hint: string;
}

type Model = AnyModel<Answers & { content: Content; edition: number }>;
type Place = [part: number, matrix: number, row: number, column: number];

class PartList {
  readonly root = element("div", { class: "coneviz-parts" });
  private readonly list = element("ul");
  private readonly hint = element("p", { class: "coneviz-hint" });
  private readonly edits: Edits;
  private readonly fields = new Map<HTMLInputElement, Place>();
  /** Fields that Python has not accepted. All go with each edit: one may need the next to be valid. */
  private readonly edited = new Set<HTMLInputElement>();
  private layout = "";

  constructor(
    private readonly model: Model,
    signal: AbortSignal,
  ) {
    this.edits = new Edits(model, this.root, () => this.answered(), signal);
    this.root.append(this.edits.message, this.list, this.hint);
    model.on("change:content", () => this.answered());
    model.on("change:error", () => this.answered());
    this.show();
  }

  private answered(): void {
    if (this.edits.idle && !this.model.get("error")) this.edited.clear();
    this.show();
  }

  /** Fields are rebuilt only when their number changes, so that the focus stays. */
  private show(): void {
    const { parts, unknowns, hint } = this.model.get("content");
    const sizes = parts.map(({ name, kind, matrices }) => [name, kind, matrices?.[0].length]);
    if (JSON.stringify([sizes, unknowns]) !== this.layout) {
      this.layout = JSON.stringify([sizes, unknowns]);
      this.fields.clear();
      this.edited.clear();
      this.list.replaceChildren(...parts.map((part, index) => this.item(part, index, unknowns)));
    }
    this.root.dataset.detailed = String(unknowns.length > 0);
    this.hint.textContent = hint;
    for (const [field, [part, matrix, row, column]] of this.fields) {
      const isRefused = this.edited.has(field) && this.edits.idle;
      field.setAttribute("aria-invalid", String(isRefused));
      const text = parts[part].matrices?.[matrix][row][column] ?? "";
      if (!this.edited.has(field) && !field.dataset.typing && field.value !== text) {
        field.value = text;
      }
      // Only decimal places may be cut off.
      field.style.minWidth = /e|^-?\d{6}/.test(field.value) ? `${field.value.length + 2}ch` : "";
    }
  }

  private item(part: Part, index: number, unknowns: string[]): HTMLElement {
    const title = `Remove ${part.name}`;
    const attributes = { type: "button", class: "coneviz-remove", "aria-label": title, title };
    const remove = element("button", attributes, "×");
    // The second click of a double click would land on the next part, which has moved up.
    remove.addEventListener("click", ({ detail }) => detail < 2 && this.send({ remove: index }));
    const name = element("b", { title: part.kind }, part.name);
    name.style.color = `var(--cv-${part.role})`;
    return element(
      "li",
      {},
      name,
      part.matrices ? this.formula(part, index, unknowns) : "",
      remove,
    );
  }

  private formula(part: Part, index: number, unknowns: string[]): HTMLElement {
    const grids = (part.matrices ?? []).map((rows, matrix) => this.grid(part, rows, index, matrix));
    const formula = element("div", { class: "coneviz-formula" });
    const listed = unknowns.length > 4 ? [unknowns[0], "…", unknowns.at(-1)] : unknowns;
    const vector = element("i", { title: unknowns.join(", ") }, `(${listed.join(", ")})ᵀ`);
    if (part.kind === "semidefinite") {
      const terms = grids.map((grid, k) =>
        element("span", {}, k ? "+" : "", element("i", {}, unknowns[k]), grid),
      );
      formula.append(...terms, "≻ 0");
    } else if (part.kind === "half-space") {
      formula.append(...grids, vector, "> 0");
    } else {
      const meaning = part.kind === "second-order" ? "= (u, t), ‖u‖ < t" : `in ${part.kind}`;
      formula.append(...grids, vector, meaning);
    }
    return formula;
  }

  private grid(part: Part, rows: string[][], index: number, matrix: number): HTMLElement {
    const grid = element("span", { class: "coneviz-matrix" });
    const owner = part.kind === "semidefinite" ? `${part.name}, matrix ${matrix + 1}` : part.name;
    grid.style.gridTemplateColumns = `repeat(${rows[0].length}, auto)`;
    for (const [row, entries] of rows.entries()) {
      for (const column of entries.keys()) {
        const label = `${owner}, row ${row + 1}, column ${column + 1}`;
        const field = element("input", { type: "text", "aria-label": label, maxlength: 200 });
        field.spellcheck = false;
        field.addEventListener("focus", () => field.select());
        field.addEventListener("input", () => {
          field.dataset.typing = "true";
        });
        field.addEventListener("blur", () => delete field.dataset.typing);
        field.addEventListener("keydown", ({ key }) => {
          if (key === "Enter") delete field.dataset.typing;
        });
        field.addEventListener("change", () => this.submit(field));
        this.fields.set(field, [index, matrix, row, column]);
        grid.append(field);
      }
    }
    return grid;
  }

  private submit(field: HTMLInputElement): void {
    delete field.dataset.typing;
    this.edited.delete(field);
    this.edited.add(field);
    const cells = [...this.edited].map((each) => [...(this.fields.get(each) ?? []), each.value]);
    this.send({ cells });
  }

  private send(request: object): void {
    this.edits.send({ ...request, edition: this.model.get("edition") });
  }
}

export default {
  render({ model, el, signal }: { model: Model; el: HTMLElement; signal: AbortSignal }) {
    el.append(new PartList(model, signal).root);
  },
};
