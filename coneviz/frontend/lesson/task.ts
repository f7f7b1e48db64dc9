/** One task. The kernel checks it and holds its hint and solution, and the browser remembers it. */

import type { AnyModel } from "@anywidget/types";
import { element, uniqueName, write } from "../page/dom";
import type { Outline } from "../page/header_model";
import { isRecording, managerOf, onPythonState, showMarkdown, whyNoPython } from "../page/host";
import { ask } from "../page/requests";
import { classLine, type Prediction } from "./class_tally";
import { classroom } from "./classroom";
import { canBeDone, followPlayer, whatItLacks } from "./recorded_tasks";
import { type Attempt, attemptAt, changeAttempt, withTry } from "./work";
import { storeOf } from "./work_store";
import "./task.css";

interface Item {
  number: number;
  name: string;
  kind: string;
  form: "number" | "choice" | "action" | "open";
  question: string;
  options: string[];
  has_solution: boolean;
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
/** `vote` is the answer as a class's tally counts it. */
type Reply = { index: number; vote?: number | null } & (
  | Verdict
  | { solution: string }
  | { hint: string }
  | { held: true }
);

const VERDICTS = { right: "✓ Right.", wrong: "✗ Not yet.", written: "✓ Kept.", unread: "" };
const DONE_EARLIER = "✓ Done earlier. The figure has changed since.";
const HELD = "You will see if you are right when the lecturer reveals the answer.";
const NEEDS_PYTHON = "This task needs Python, and this page is a recording.";
const UNCHECKED = "Checking this answer needs Python, and this page is a recording.";
/** Sent to a card once its answer can be checked, in case a reload has left that held. */
export const RESUME = "coneviz-resume";
const LONGEST = { number: 100, open: 5000 };

/** An option is plain text, unless it holds mathematics. */
function optionLabel(model: TasksModel, option: string): HTMLElement {
  const label = element("span", { class: "coneviz-option" }, option);
  if (/\$.+\$/.test(option)) showMarkdown(managerOf(model), label, option);
  return label;
}

function answerFields(model: TasksModel, item: Item): HTMLElement[] {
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
    element(
      "label",
      {},
      element("input", { type: "radio", name: "answer", value }),
      optionLabel(model, value),
    ),
  );
  return [element("div", { role: "radiogroup", "aria-label": label }, ...options), check];
}

function fillIn(form: HTMLFormElement, answer: string): void {
  for (const field of form.querySelectorAll<HTMLInputElement>("[name=answer]")) {
    if (field.type === "radio") field.checked = field.value === answer;
    else if (field.value !== answer) field.value = answer;
  }
}

/** A recording's replies depend on what a kernel would have been told. */
const whatIsTried = (model: TasksModel) => isRecording() && { tried: model.get("tried") };

/** Only the kernel has the hints, so a wrong answer that was saved must ask for its own. */
export function askForHint(model: TasksModel, index: number): void {
  const { name } = model.get("items")[index];
  const isWrong = attemptAt(storeOf(model).read(), model.get("page"), name)?.verdict === "wrong";
  const canReply = isRecording() || !whyNoPython(model);
  if (isWrong && canReply) model.send({ index, hint: true, ...whatIsTried(model) });
}

function saveAttempt(model: TasksModel, name: string, change: (attempt: Attempt) => Attempt): void {
  storeOf(model).change((work) => changeAttempt(work, model.get("page"), name, change));
}

const isPrediction = (form: Item["form"]) => form === "number" || form === "choice";

/** What a room shows with a task, which is nothing unless it is a prediction. */
export function classLinesOf(model: TasksModel, index: number, signal: AbortSignal): HTMLElement[] {
  const { name, number, form, options, question } = model.get("items")[index];
  if (!isPrediction(form)) return [];
  const prediction: Prediction = {
    name,
    number,
    options: () => options.map((option) => optionLabel(model, option)),
    showQuestion: (target) => showMarkdown(managerOf(model), target, question),
    isRevealed: () => attemptAt(storeOf(model).read(), model.get("page"), name)?.tried ?? false,
    reveal: () => saveAttempt(model, name, (attempt) => ({ ...attempt, tried: true })),
    rightOnes: async (votes) => (await ask<{ right: number[] }>(model, { index, votes }))[0].right,
  };
  return [classLine(prediction, signal)];
}

export function taskCard(model: TasksModel, index: number, signal: AbortSignal): HTMLElement {
  const item = model.get("items")[index];
  const manager = managerOf(model);
  const number = element("span", {}, `${item.number}`);
  const title = element("b", { id: uniqueName() }, number, ` ${item.kind}`);
  const [question, solution] = [element("div"), element("div")];
  const remark = element("div", { class: "coneviz-remark" });
  const form = element("form", {}, ...answerFields(model, item));
  const verdict = element("strong");
  const feedback = element("div", { class: "coneviz-feedback", role: "status" }, verdict, remark);
  const reveal = element("details", {}, element("summary", {}, "Worked solution"), solution);
  const obstacle = element("p", { class: "coneviz-obstacle" });
  const card = element(
    "section",
    { class: "coneviz-task", "aria-labelledby": title.id },
    ...[title, question, form, obstacle, ...classLinesOf(model, index, signal), feedback, reveal],
  );
  Object.assign(card.dataset, { kind: item.kind, name: item.name, form: item.form });

  const store = storeOf(model);
  const isAction = item.form === "action";
  const answer = () => String(new FormData(form).get("answer") ?? "");
  const saved = () => attemptAt(store.read(), model.get("page"), item.name);
  const save = (change: (attempt: Attempt) => Attempt) => saveAttempt(model, item.name, change);
  const isHeld = () => isPrediction(item.form) && classroom().holds(item.name);
  const showVerdict = (shown: keyof typeof VERDICTS | undefined, words?: string) => {
    const text = words ?? (shown === "right" && isAction ? "✓ Done." : VERDICTS[shown ?? "unread"]);
    if (verdict.textContent !== text) verdict.textContent = text;
    if (shown) card.dataset.verdict = shown;
    else delete card.dataset.verdict;
    remark.replaceChildren();
  };
  /** Markdown takes a moment, and a later verdict removes the place that it would have filled. */
  const addRemark = async (markdown: string) => {
    remark.replaceChildren();
    if (markdown) await showMarkdown(manager, remark.appendChild(element("div")), markdown);
  };
  let sent = "";
  let votes = false;
  let lastReply = "";
  let shownAttempt: string | undefined;
  const playerPosition = followPlayer(
    model,
    model.get("outline"),
    item.name,
    () => saved()?.verdict || check(false),
  );

  /** The same answer checked again, as by a double click, is not another try. */
  function keep(reply: Verdict, verdict: "right" | "wrong"): void {
    const { settings = {} } = reply;
    const before = saved();
    const isRepeat = isAction
      ? before?.verdict === "right" || (before && lastReply === JSON.stringify(reply))
      : before?.verdict === verdict;
    lastReply = JSON.stringify(reply);
    if (isRepeat) return;
    const outcome = { verdict, tried: true, changed: Date.now() };
    save(({ held: _, ...attempt }) => ({
      ...withTry(attempt, { answer: sent, verdict, ...(!isAction && { settings }) }),
      ...(isAction ? verdict === "right" && outcome : { ...outcome, answer: sent, settings }),
    }));
  }

  /** The tick stays. The kernel is told otherwise, so that it says when the figure is right again. */
  function showDoneEarlier(): void {
    showVerdict("right", DONE_EARLIER);
    const others = model.get("solved").filter((name) => name !== item.name);
    model.set("solved", others);
    model.save_changes();
  }

  /** The check that follows a held answer is no new vote, even if a new round has begun. */
  function check(isVote: boolean): void {
    showVerdict(isAction ? saved()?.verdict : undefined);
    [sent, votes] = [answer(), isVote];
    const held = isHeld() && { held: true };
    model.send({ index, answer: sent, ...held, ...whatIsTried(model), ...playerPosition() });
  }

  /** A move that cannot be made is not asked for. It only introduces the worked solution. */
  function showObstacle(): void {
    const isBlocked = !canBeDone(item.name);
    card.toggleAttribute("data-blocked", isBlocked);
    write(
      obstacle,
      whatItLacks(item.name) ?? (isBlocked ? (isAction ? NEEDS_PYTHON : UNCHECKED) : ""),
    );
    if (isBlocked && isAction) solution.before(question);
    else if (question.parentElement !== card) title.after(question);
  }

  async function hear(reply: Reply): Promise<void> {
    if (reply.index !== index || signal.aborted) return;
    if ("solution" in reply) return showMarkdown(manager, solution, reply.solution);
    if ("hint" in reply) {
      if (card.dataset.verdict === "wrong") await addRemark(reply.hint);
      return;
    }
    if (votes && typeof reply.vote === "number") classroom().vote(item.name, reply.vote);
    if (!isAction && sent !== answer()) return;
    if ("held" in reply) {
      if (!saved()?.verdict) save((attempt) => ({ ...attempt, held: true }));
      write(remark, HELD);
      if (isHeld()) classroom().whenReleased(item.name, () => sent === answer() && check(false));
      else check(false);
      return;
    }
    const { verdict, text } = reply;
    if (verdict !== "unread") keep(reply, verdict);
    const wasDone = isAction && verdict !== "right" && saved()?.verdict === "right";
    if (wasDone) showDoneEarlier();
    else showVerdict(verdict);
    if (verdict === "unread") remark.textContent = text;
    else await addRemark(text);
    if (form.contains(document.activeElement)) feedback.scrollIntoView({ block: "nearest" });
  }

  form.addEventListener("input", () => {
    const written = item.form === "open" && answer().trim() !== "";
    save(({ tried = false, tries, first }) => ({
      answer: answer(),
      changed: Date.now(),
      ...{ tried, tries, first },
      ...(written && { verdict: "written" }),
    }));
  });
  form.addEventListener("change", () => {
    if (card.dataset.verdict === "written") save((attempt) => ({ ...attempt, tried: true }));
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    check(true);
  });
  card.addEventListener(RESUME, () => saved()?.held && sent === "" && check(false));
  reveal.addEventListener("toggle", () => {
    if (!reveal.open) return;
    model.send({ index });
    save((attempt) => ({ ...attempt, tried: true }));
  });
  store.watch(() => {
    const attempt = saved();
    const now = JSON.stringify(attempt && [attempt.answer, attempt.verdict]);
    if (now === shownAttempt) return;
    shownAttempt = now;
    fillIn(form, attempt?.answer ?? "");
    showVerdict(attempt?.verdict);
    if (!attempt) reveal.open = false;
    queueMicrotask(() => remark.hasChildNodes() || askForHint(model, index));
  }, signal);
  const offerSolution = () => {
    reveal.hidden = !model.get("shows_solutions") || !item.has_solution || isHeld();
  };
  model.on("change:shows_solutions", offerSolution);
  model.on("change:items", () => write(number, `${model.get("items")[index]?.number ?? ""}`));
  model.on("msg:custom", hear);
  onPythonState(() => {
    showObstacle();
    if (isRecording()) askForHint(model, index);
  }, signal);
  showObstacle();
  classroom().watch(offerSolution, signal);
  showMarkdown(manager, question, item.question);
  return card;
}
