/** The menu "My work": download it, load it, or start again. */

import { download } from "../page/asking";
import { button, element } from "../page/dom";
import { menu } from "../page/menu";
import { changeWork, isKept, mergeWork, onWork, parseWork, progress, readWork } from "./work";

/** Long enough to repair a slip, and too short for the next student at this machine. */
const UNDO_MILLISECONDS = 15_000;
const MAX_BYTES = 2 ** 23;
const KEPT =
  "Your answers are kept in this browser. Download them to hand in, or to go on elsewhere.";
const NOT_KEPT =
  "This browser does not let the page keep your answers. Download them before you leave.";

export function workMenu(page: string, signal: AbortSignal): HTMLElement {
  const student = element("input", {
    class: "coneviz-field",
    maxlength: 200,
    autocomplete: "name",
  });
  const picker = element("input", { type: "file", accept: ".json,application/json", hidden: "" });
  const [count, about] = [element("b"), element("p")];
  const status = element("p", { role: "status" });
  const summary = element("summary", { class: "coneviz-button" }, "My work");

  function save(): void {
    const work = readWork();
    const name = work.student.match(/[\p{L}\p{N}]+/gu) ?? [];
    download([JSON.stringify(work, null, 1)], `${["coneviz-work", ...name].join("-")}.json`);
  }

  async function load(file: File): Promise<void> {
    try {
      mergeWork(parseWork(file.size > MAX_BYTES ? "" : await file.text()));
      status.textContent = `Loaded ${file.name}.`;
    } catch (error) {
      status.textContent = `${(error as Error).message} Your work here is unchanged.`;
    }
    picker.value = "";
  }

  function startAgain(): void {
    const before = readWork();
    const undo = button("Undo", () => {
      mergeWork(before);
      status.textContent = "Your work is back.";
    });
    changeWork((work) => {
      work.student = "";
      for (const visited of Object.values(work.pages)) visited.tasks = {};
    });
    status.replaceChildren("Your work in all lessons is cleared. ", undo);
    setTimeout(() => undo.remove(), UNDO_MILLISECONDS);
  }

  student.addEventListener("input", () =>
    changeWork((work) => {
      work.student = student.value;
    }),
  );
  picker.addEventListener("change", () => picker.files?.[0] && load(picker.files[0]));
  onWork((work) => {
    const { done, total } = progress(work, page);
    if (student.value !== work.student) student.value = work.student;
    count.textContent = total ? `${done} of ${total} tasks done on this page` : "Your work";
    about.textContent = isKept() ? KEPT : NOT_KEPT;
    summary.textContent = isKept() ? "My work" : "My work (not kept)";
  }, signal);
  const actions = element(
    "div",
    {},
    button("Download my work", save, { class: "coneviz-button coneviz-primary" }),
    button("Load my work", () => picker.click()),
    button("Start again", startAgain),
  );
  const name = element("label", {}, "Your name", student);
  const made = menu(summary, count, about, name, actions, picker, status);
  made.classList.add("coneviz-work");
  return made;
}
