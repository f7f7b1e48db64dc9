/** One task. The kernel checks it and holds its hint and solution, and the browser remembers it. */

import type { AnyModel } from "@anywidget/types";
import { element, uniqueName } from "../page/dom";
import { managerOf, showMarkdown } from "../page/host";
import type { Outline } from "./outline";
import { type Attempt, changeWork, onWork, pageIn } from "./work";
import "./task.css";

interface Item {
  number: number;
  name: string;
  kind: string;
  form: "number" | "choice" | "action" | "open";
  question: string;
  options: string[];
}

export type TasksModel = AnyModel<{
  page: string;
  items: Item[];
  shows_solutions: boolean;
  tried: string[];
  solved: string[];
  outline?: Outline;
}>;

type Verdict = {
  verdict: "right" | "wrong" | "unread";
  text: string;
  settings?: Record<string, unknown>;
};
type Reply = { index: number } & (Verdict | { solution: string });

const VERDICTS = { right: "✓ Right.", wrong: "✗ Not yet.", written: "✓ Kept.", unread: "" };
const LONGEST = { number: 100, open: 5000 };

function answerFields(item: Item): HTMLElement[] {
  const label = `Your answer to task ${item.number}`;
  const typed = {
    name: "answer",
    class: "coneviz-field",
    "aria-label": label,
    autocomplete: "off",
  };
  if (item.form === "open") {
    const placeholder = "In your own words";
    return [element("textarea", { ...typed, rows: 3, maxlength: LONGEST.open, placeholder })];
  }
  if (item.form === "action") {
    const check = element("button", { class: "coneviz-button" }, "Check");
    return [check, element("span", {}, "It ticks itself when you get there.")];
  }
  const check = element("button", { class: "coneviz-button coneviz-primary" }, "Check");
  if (item.form === "number") {
    const placeholder = "A number";
    return [element("input", { ...typed, maxlength: LONGEST.number, placeholder }), check];
  }
  const options = item.options.map((value) =>
    element("label", {}, element("input", { type: "radio", name: "answer", value }), value),
  );
  return [element("div", { role: "radiogroup", "aria-label": label }, ...options), check];
}

function fillIn(form: HTMLFormElement, answer: string): void {
  for (const field of form.querySelectorAll<HTMLInputElement>("[name=answer]")) {
    if (field.type === "radio") field.checked = field.value === answer;
    else if (field.value !== answer) field.value = answer;
  }
}

export function taskCard(model: TasksModel, index: number, signal: AbortSignal): HTMLElement {
  const item = model.get("items")[index];
  const manager = managerOf(model);
  const number = element("span", {}, `${item.number}`);
  const title = element("b", { id: uniqueName() }, number, ` ${item.kind}`);
  const [question, hint, solution] = [element("div"), element("div"), element("div")];
  const form = element("form", {}, ...answerFields(item));
  const verdict = element("strong");
  const feedback = element("div", { class: "coneviz-feedback", role: "status" }, verdict, hint);
  const reveal = element("details", {}, element("summary", {}, "Worked solution"), solution);
  const card = element(
    "section",
    { class: "coneviz-task", "aria-labelledby": title.id },
    ...[title, question, form, feedback, reveal],
  );
  Object.assign(card.dataset, { kind: item.kind, name: item.name, form: item.form });

  const answer = () => String(new FormData(form).get("answer") ?? "");
  const save = (change: (attempt: Attempt) => Attempt) =>
    changeWork((work) => {
      const { tasks } = pageIn(work, model.get("page"));
      tasks[item.name] = change(tasks[item.name] ?? {});
    });
  const showVerdict = (shown: keyof typeof VERDICTS | undefined) => {
    const text =
      shown === "right" && item.form === "action" ? "✓ Done." : VERDICTS[shown ?? "unread"];
    if (verdict.textContent !== text) verdict.textContent = text;
    if (shown) card.dataset.verdict = shown;
    else delete card.dataset.verdict;
    if (shown !== "wrong" && shown !== "unread") hint.replaceChildren();
  };
  let sent = "";
  let stored: string | undefined;

  async function hear(reply: Reply): Promise<void> {
    if (reply.index !== index) return;
    if ("solution" in reply) return showMarkdown(manager, solution, reply.solution);
    const isAction = item.form === "action";
    if (!isAction && sent !== answer()) return;
    const { verdict, text, settings = {} } = reply;
    if (verdict === "wrong") await showMarkdown(manager, hint, text);
    else hint.textContent = text;
    if (isAction && verdict === "right") save(() => ({ verdict, tried: true }));
    else if (!isAction && verdict !== "unread") {
      save(() => ({ answer: sent, verdict, tried: true, settings }));
    }
    showVerdict(verdict);
    if (form.contains(document.activeElement)) feedback.scrollIntoView({ block: "nearest" });
  }

  form.addEventListener("input", () => {
    const written = item.form === "open" && answer().trim() !== "";
    save(({ tried = false }) => ({
      answer: answer(),
      tried,
      ...(written && { verdict: "written" }),
    }));
  });
  form.addEventListener("change", () => {
    if (card.dataset.verdict === "written") save((attempt) => ({ ...attempt, tried: true }));
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    showVerdict(undefined);
    sent = answer();
    model.send({ index, answer: sent });
  });
  reveal.addEventListener("toggle", () => {
    if (!reveal.open) return;
    model.send({ index });
    save((attempt) => ({ ...attempt, tried: true }));
  });
  onWork((work) => {
    const attempt = pageIn(work, model.get("page")).tasks[item.name];
    if (JSON.stringify(attempt) === stored) return;
    stored = JSON.stringify(attempt);
    fillIn(form, attempt?.answer ?? "");
    showVerdict(attempt?.verdict);
    if (!attempt) reveal.open = false;
  }, signal);
  const offerSolution = () => {
    reveal.hidden = !model.get("shows_solutions");
  };
  model.on("change:shows_solutions", offerSolution);
  model.on("msg:custom", hear);
  offerSolution();
  showMarkdown(manager, question, item.question);
  return card;
}
