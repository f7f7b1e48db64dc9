/** One cell of a lab: its editor, its buttons, and a line that says how it stands. */

import { indentMore, undo } from "@codemirror/commands";
import { button, deliberateButton, element, mark, uniqueName, write } from "../page/dom";
import { isRecording, pythonState } from "../page/host";
import { Editor, LONGEST_CELL } from "./editor";
import type { Order, Runner } from "./runner";
import { type SavedCode, setAside } from "./saved_code";

const STATES = {
  original: "",
  new: "This code has not run yet.",
  edited: "Edited since it ran.",
  starting: "Waiting for Python to start…",
  waiting: "Waiting for another cell…",
  running: "Running…",
  done: "Finished.",
  error: "Ended with an error.",
  stopped: "Stopped. Your code is kept.",
  off: "Code cannot run without Python.",
};
const KEYS = "Shift+Enter runs the cell. Esc and then Tab leaves it.";
const TOO_LONG = `That was not put in: a cell holds ${LONGEST_CELL.toLocaleString("en")} characters.`;
const NOT_KEPT = "This browser cannot save your code. Download your work before you leave.";

/** What all cells of a page share. */
export interface Lab {
  cells: Cell[];
  runner: Runner;
  saved: SavedCode;
}

export class Cell {
  readonly index: number;
  private readonly editor: Editor;
  private readonly status = element("span", { class: "coneviz-cell-status", role: "status" });
  private readonly warning = element("span", { role: "alert" });
  private readonly runButton = deliberateButton("Run", () => this.run());
  private readonly stopButton = button("Stop", () => this.lab.runner.stop());
  private readonly resetButton = deliberateButton("Reset", () => this.exchange(this.original));
  private readonly backButton = deliberateButton("Bring back my code", () => this.bringBack());
  private readonly showButton = button("Show it", () => this.failedAbove()?.reveal());
  private isTooLong = false;
  /** A run whose code was then replaced: by Reset, a loaded file, Start again or another tab. */
  private disowned: Order | undefined;

  constructor(
    private readonly root: HTMLElement,
    private readonly original: string,
    readonly key: string,
    private readonly lab: Lab,
  ) {
    this.index = Number(root.dataset.cell);
    const keys = element("span", { class: "coneviz-cell-keys", id: uniqueName() }, KEYS);
    const label = `Code cell ${lab.cells.length + 1}`;
    this.editor = new Editor(
      lab.saved.get(key) ?? original,
      { "aria-label": label, "aria-describedby": keys.id },
      {
        onEdit: (text) => this.save(text),
        onRun: () => this.run(),
        onTooLong: () => {
          this.isTooLong = true;
          this.show();
        },
      },
    );
    this.runButton.classList.add("coneviz-primary");
    this.resetButton.title = "Go back to the cell’s original text. Your code is set aside.";
    const { view } = this.editor;
    const forTouch = Object.entries({ Indent: indentMore, Undo: undo }).map(([name, command]) =>
      button(name, () => [command(view), view.focus()], { "data-touch": "" }),
    );
    const bar = element(
      "div",
      { class: "coneviz-cell-bar" },
      ...[this.runButton, this.stopButton, this.status, keys, ...forTouch],
      ...[this.backButton, this.resetButton],
    );
    const note = element("div", { class: "coneviz-cell-note" }, this.warning, this.showButton);
    const box = { class: "coneviz-cell", role: "group", "aria-label": label };
    root.querySelector(".coneviz-source")?.replaceWith(element("div", box, view.dom, bar, note));
  }

  private get order(): Order {
    return { cell: this.index, text: this.editor.text };
  }

  private get above(): Cell[] {
    return this.lab.cells.slice(0, this.lab.cells.indexOf(this));
  }

  private get state(): keyof typeof STATES {
    const [{ runner }, { text }] = [this.lab, this.editor];
    if (isRecording()) return "off";
    if (runner.current?.cell === this.index) return "running";
    if (runner.isBusy(this.index)) return pythonState() === "ready" ? "waiting" : "starting";
    const run = runner.lastRun(this.index);
    if (run?.text === text) return run.outcome;
    if (run && run !== this.disowned) return "edited";
    return text === this.original && !run ? "original" : "new";
  }

  /** Take the text that the student's work holds now. It is shown, and never run. */
  followWork(): void {
    const text = this.lab.saved.get(this.key) ?? this.original;
    if (text === this.editor.text) return;
    this.editor.load(text);
    this.disowned = this.lab.runner.lastRun(this.index);
  }

  show(): void {
    const { state, root, lab } = this;
    const [isBusy, isEdited] = [lab.runner.isBusy(this.index), this.editor.text !== this.original];
    const run = lab.runner.lastRun(this.index);
    const isOutdated = run ? run === this.disowned && run.text !== this.editor.text : isEdited;
    mark(root, "data-state", state);
    root.toggleAttribute("data-edited", isEdited);
    root.toggleAttribute("data-outdated", isOutdated);
    write(this.status, STATES[state]);

    const focused = document.activeElement;
    this.runButton.disabled = state === "off";
    mark(this.runButton, "aria-disabled", isBusy ? "true" : null);
    this.stopButton.disabled = !isBusy;
    this.resetButton.hidden = !isEdited;
    this.backButton.hidden = lab.saved.get(setAside(this.key)) === undefined;
    if (focused === this.stopButton && !isBusy) this.runButton.focus({ preventScroll: true });

    const failed = (run || isBusy) && this.failedAbove();
    const what = failed && failed.state === "error" ? "ended with an error" : "was stopped";
    const warnings = [
      this.isTooLong && TOO_LONG,
      isEdited && !lab.saved.store.isKept && NOT_KEPT,
      failed && `A cell above ${what}, and this one may need it.`,
    ];
    write(this.warning, warnings.filter(Boolean).join(" "));
    this.showButton.hidden = !failed;
  }

  private failedAbove(): Cell | undefined {
    return this.above.find(({ state }) => state === "error" || state === "stopped");
  }

  private reveal(): void {
    this.root.scrollIntoView({ block: "center" });
    this.editor.view.focus();
  }

  private run(): void {
    const above = this.above.map((cell) => cell.order);
    if (!isRecording()) this.lab.runner.ask(this.order, above);
  }

  /** An unchanged cell is not saved, so that it follows its author's corrections. */
  private save(text: string): void {
    this.isTooLong = false;
    this.lab.saved.set(this.key, text === this.original ? undefined : text);
  }

  /** Put `text` in the editor, and set aside whatever the student has there. */
  private exchange(text: string): void {
    const present = this.editor.text;
    this.editor.replace(text);
    if (this.editor.text !== text) return; // It was too long.
    this.disowned = this.lab.runner.lastRun(this.index);
    this.lab.saved.set(setAside(this.key), present === this.original ? undefined : present);
    this.editor.view.focus();
  }

  private bringBack(): void {
    this.exchange(this.lab.saved.get(setAside(this.key)) ?? this.editor.text);
  }
}
