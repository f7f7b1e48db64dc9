/** A list of tasks. The kernel checks the answers and holds the hints and solutions. */

import type { AnyModel } from "@anywidget/types";
import { element, uniqueName } from "../page/dom";
import { managerOf, showMarkdown } from "../page/host";
import "../page/tasks.css";

interface Item {
  number: number;
  kind: string;
  form: "number" | "choice" | "action" | "open";
  question: string;
  options: string[];
}

type Model = AnyModel<{ items: Item[] }>;
type Verdict = "right" | "wrong" | "unread";
type Reply = { index: number } & ({ verdict: Verdict; text: string } | { solution: string });

const VERDICTS = { right: "✓ Right.", wrong: "✗ Not yet.", unread: "" };

function answerFields(item: Item): HTMLElement[] {
  const label = `Your answer to task ${item.number}`;
  const typed = {
    name: "answer",
    class: "coneviz-field",
    "aria-label": label,
    autocomplete: "off",
  };
  if (item.form === "open") {
    return [element("textarea", { ...typed, rows: 2, placeholder: "Your own words first" })];
  }
  const check = element("button", { class: "coneviz-button coneviz-primary" }, "Check");
  if (item.form === "number")
    return [element("input", { ...typed, placeholder: "A number" }), check];
  if (item.form === "action") return [check, element("span", {}, "Checks the page as it is now.")];
  const options = item.options.map((value) =>
    element("label", {}, element("input", { type: "radio", name: "answer", value }), value),
  );
  return [element("div", { role: "radiogroup", "aria-label": label }, ...options), check];
}

function taskCard(model: Model, item: Item, index: number): HTMLElement {
  const manager = managerOf(model);
  const title = element(
    "b",
    { id: uniqueName() },
    `${item.number}`,
    element("span", {}, item.kind),
  );
  const [question, hint, solution] = [element("div"), element("div"), element("div")];
  const form = element("form", {}, ...answerFields(item));
  const verdict = element("strong");
  const feedback = element("div", { class: "coneviz-feedback", role: "status" }, verdict, hint);
  const reveal = element("details", {}, element("summary", {}, "Worked solution"), solution);
  const card = element(
    "section",
    { class: "coneviz-task", "aria-labelledby": title.id },
    title,
    element("div", {}, question, form, feedback, reveal),
  );
  showMarkdown(manager, question, item.question);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    delete card.dataset.verdict;
    model.send({ index, answer: new FormData(form).get("answer") });
  });
  reveal.addEventListener("toggle", () => reveal.open && model.send({ index }));
  model.on("msg:custom", async (reply: Reply) => {
    if (reply.index !== index) return;
    if ("solution" in reply) return showMarkdown(manager, solution, reply.solution);
    if (reply.verdict === "wrong") await showMarkdown(manager, hint, reply.text);
    else hint.textContent = reply.text;
    verdict.textContent = VERDICTS[reply.verdict];
    card.dataset.verdict = reply.verdict;
  });
  return card;
}

export default {
  render({ model, el }: { model: Model; el: HTMLElement }) {
    const cards = model.get("items").map((item, index) => taskCard(model, item, index));
    el.append(element("div", { class: "coneviz-tasks" }, ...cards));
  },
};
