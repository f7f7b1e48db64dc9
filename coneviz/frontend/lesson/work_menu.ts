/** The menu "My work": download it, load it, start again, undo, or erase it. */

import { deliberateButton, element } from "../page/dom";
import { download } from "../page/download";
import type { Listed } from "../page/header_model";
import { menu } from "../page/menu";
import { parseWork, progressIn, type Work, workOf } from "./work";
import {
  type Change,
  countAnswers,
  isEmpty,
  load,
  overrule,
  startAgain,
  undo,
} from "./work_history";
import { downloadUnreadable } from "./work_notices";
import type { WorkStore } from "./work_store";

const MAX_BYTES = 2 ** 23;
const IDENTITY = ["student", "number"] as const;
const LABELS = { student: "Your name", number: "Student number" };
const KEPT =
  "Your answers are kept in this browser. Download them to hand in, or to go on elsewhere.";
const NOT_KEPT =
  "This browser does not let the page keep your answers. Download them before you leave.";
const ERASE =
  "This erases your name, your number and your work in all lessons from this browser, and cannot be undone.";

/** A sentence, and the buttons that go with it. */
function line(text: string, ...buttons: HTMLElement[]): HTMLElement[] {
  return [element("p", {}, text), element("div", {}, ...buttons)];
}

/** Such as "your name and 2 answers". */
function listed(work: Work): string {
  const count = countAnswers(work);
  const answers = count > 0 && `${count} ${count === 1 ? "answer" : "answers"}`;
  const cells = countAnswers(work, "cells");
  const code = cells > 0 && `the code of ${cells} ${cells === 1 ? "cell" : "cells"}`;
  const parts = [work.student && "your name", work.number && "your student number", answers, code];
  return new Intl.ListFormat("en-GB").format(parts.filter((part) => !!part) as string[]);
}

class WorkMenu {
  readonly root: HTMLElement;
  private readonly summary = element("summary", { class: "coneviz-button" }, "My work");
  private readonly fields = {
    student: element("input", { class: "coneviz-field", maxlength: 200, autocomplete: "name" }),
    number: element("input", { class: "coneviz-field", maxlength: 50, autocomplete: "off" }),
  };
  private readonly picker = element("input", {
    type: "file",
    accept: ".json,application/json",
    hidden: "",
  });
  private readonly count = element("b");
  private readonly about = element("p");
  private readonly status = element("div", { class: "coneviz-work-line", role: "status" });
  private readonly lastChange = element("div", { class: "coneviz-work-line", role: "status" });
  private readonly unreadable = element("div", { class: "coneviz-work-line" });
  private shownChange = "";

  constructor(
    private readonly store: WorkStore,
    private readonly page: Listed,
    signal: AbortSignal,
  ) {
    const { fields, picker } = this;
    for (const part of IDENTITY) {
      fields[part].addEventListener("input", () =>
        store.change((saved) => {
          saved[part] = fields[part].value;
        }),
      );
    }
    picker.addEventListener("change", () => picker.files?.[0] && this.load(picker.files[0]));
    const save = this.action("Download my work", () => this.askAndSave());
    save.classList.add("coneviz-primary");
    const actions = element(
      "div",
      { class: "coneviz-work-actions" },
      save,
      this.action("Load my work", () => picker.click()),
      this.action("Start again", () => store.change(startAgain)),
      this.action("Erase for good", () => this.askToErase()),
    );
    this.unreadable.append(
      ...line("This browser also holds work that cannot be read.", downloadUnreadable(store)),
    );
    const labels = IDENTITY.map((part) =>
      element("label", {}, element("span", {}, LABELS[part]), fields[part]),
    );
    const lines = [this.status, this.lastChange, this.unreadable];
    this.root = menu(this.summary, this.count, this.about, ...labels, actions, picker, ...lines);
    this.root.classList.add("coneviz-work");
    store.watch(() => this.show(), signal);
  }

  /** A button that clears the last message. If it vanishes, the keyboard stays in the menu. */
  private action(label: string, act: () => unknown): HTMLElement {
    const made = deliberateButton(label, () => {
      this.status.replaceChildren();
      act();
      if (!made.isConnected) this.summary.focus();
    });
    return made;
  }

  private say(text: string, ...buttons: HTMLElement[]): void {
    this.status.replaceChildren(...line(text, ...buttons));
  }

  private show(): void {
    const { store } = this;
    const saved = store.read();
    const { done, total } = progressIn(saved, this.page);
    for (const part of IDENTITY) {
      if (this.fields[part].value !== (saved[part] ?? ""))
        this.fields[part].value = saved[part] ?? "";
    }
    this.count.textContent = total ? `${done} of ${total} tasks done on this page` : "Your work";
    this.about.textContent = store.isKept ? KEPT : NOT_KEPT;
    this.summary.textContent = store.isKept ? "My work" : "My work (not kept)";
    this.unreadable.hidden = store.unreadable().length === 0;
    const change = saved.history.at(-1);
    const identity = `${change?.action} ${change?.time}`;
    if (identity === this.shownChange) return;
    this.shownChange = identity;
    this.status.replaceChildren();
    this.lastChange.replaceChildren(...(change ? this.describe(change) : []));
  }

  private describe({ action, time, before }: Change): HTMLElement[] {
    const { store } = this;
    if (action === "undo") {
      const decide = (takesEarlier: boolean) =>
        store.change((saved) => {
          saved.history.pop();
          if (takesEarlier) overrule(saved, before);
        });
      return line(
        `You have since rewritten ${listed(before)}. Which do you want?`,
        this.action("Keep the newer", () => decide(false)),
        this.action("Use the earlier", () => decide(true)),
      );
    }
    const when = new Date(time).toLocaleString("en-GB", {
      dateStyle: "medium",
      timeStyle: "short",
    });
    const what = action === "load" ? "Answers were loaded" : "The work in all lessons was cleared";
    const takeBack = () => {
      store.change(undo);
      this.say(action === "load" ? "The loaded answers are taken out." : "Your work is back.");
    };
    return line(`${what} on ${when}.`, this.action("Undo", takeBack));
  }

  /** A student who only wants to go on elsewhere, or has no number, can do without. */
  private askAndSave(): void {
    const missing = IDENTITY.filter((part) => !this.fields[part].value.trim());
    if (missing.length === 0) {
      this.save();
      return;
    }
    const words = missing.map((part) => (part === "student" ? "name" : "student number"));
    this.say(
      `To hand this in, type your ${words.join(" and ")} above, and download again.`,
      this.action("Download anyway", () => this.save()),
    );
    this.fields[missing[0]].focus();
  }

  private save(): void {
    const work = workOf(this.store.read());
    const words = `${work.student} ${work.number ?? ""}`.match(/[\p{L}\p{N}]+/gu) ?? [];
    download([JSON.stringify(work, null, 1)], `${["coneviz-work", ...words].join("-")}.json`);
  }

  private async load(file: File): Promise<void> {
    const { store } = this;
    try {
      const work = parseWork(file.size > MAX_BYTES ? "" : await file.text());
      const left = store.change((saved) => load(saved, work));
      if (isEmpty(left)) this.say(`Loaded ${file.name}.`);
      else {
        this.say(
          `Loaded ${file.name}, but kept ${listed(left)} as written here, since that may be newer.`,
          this.action("Use the file’s instead", () => store.change((s) => overrule(s, left))),
        );
      }
    } catch (error) {
      this.say(`${(error as Error).message} Your work here is unchanged.`);
    }
    this.picker.value = "";
  }

  private askToErase(): void {
    const erase = () => {
      this.store.erase();
      this.say("Your work is erased.");
    };
    this.say(
      ERASE,
      this.action("Yes, erase it", erase),
      this.action("Cancel", () => {}),
    );
  }
}

export function workMenu(store: WorkStore, page: Listed, signal: AbortSignal): HTMLElement {
  return new WorkMenu(store, page, signal).root;
}
