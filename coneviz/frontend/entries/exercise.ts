/** An exercise of a lab. The kernel checks the code, and the browser remembers a pass. */

import type { AnyModel } from "@anywidget/types";
import { attemptAt, changeAttempt, withTry } from "../lesson/work";
import { storeOf } from "../lesson/work_store";
import { codeText } from "../page/code_text";
import { element, mark } from "../page/dom";
import { inSite, inVoila, isRecording, managerOf, onPythonState, showMarkdown } from "../page/host";
import "../lesson/task.css";
import "../lesson/exercise.css";

interface Report {
  number: number;
  outcome: keyof typeof OUTCOMES;
  message: string;
  facts: [label: string, value: string][];
  code: string;
  /** Whether it was made after the page had opened. */
  is_late: boolean;
}

type Model = AnyModel<{
  page: string;
  items: { number: number; name: string; kind: string; question: string }[];
  shows_solutions: boolean;
  hints: string[];
  report: Report | Record<string, undefined>;
  counts: boolean;
  saved: number;
}>;
type Props = { model: Model; signal: AbortSignal };

const OUTCOMES = {
  blank: "Not filled in yet.",
  waiting: "Not checked yet.",
  wrong: "✗ Not yet.",
  right: "✓ Passed.",
};
const PASSED_EARLIER = "✓ You passed this check earlier, and that still counts.";
const BLANK_ON_A_SITE = "Replace each `...` above, and press Run.";
/** It has to fit into one cell of the lecturer's spreadsheet. */
const LONGEST_CODE = 20_000;

function shortened(code: string): string {
  const rest = code.length - LONGEST_CODE;
  return rest > 0 ? `${code.slice(0, LONGEST_CODE)}\n# … and ${rest} more characters` : code;
}

/** A pass is never undone, and the same code checked again is not another try. */
function saveReport(model: Model): void {
  const [store, { number, outcome: verdict, code }] = [storeOf(model), model.get("report")];
  const isNew = store.course && number && number !== model.get("saved");
  if (!isNew || (verdict !== "right" && verdict !== "wrong")) return;
  model.set("saved", number);
  model.save_changes();
  const [page, { name }] = [model.get("page"), model.get("items")[0]];
  const [before, answer] = [attemptAt(store.read(), page, name), shortened(`${code}`)];
  const hasPassed = before?.verdict === "right";
  const isRepeat = before?.verdict === verdict && before.answer === answer;
  if (isRepeat || (hasPassed && verdict === "wrong")) return;
  store.change((work) =>
    changeAttempt(work, page, name, (attempt) => ({
      ...(hasPassed ? attempt : withTry(attempt, { answer, verdict })),
      ...{ answer, verdict, tried: true, changed: Date.now() },
    })),
  );
}

/** JupyterLab draws only the cells near the screen, so saving must not wait for a view. */
function initialize({ model, signal }: Props): void {
  // Before a site's page opens, the notebook has run as its author wrote it.
  const isStudents = () => !inSite() || model.get("report").is_late;
  const save = () => model.get("counts") && isStudents() && saveReport(model);
  model.on("change:report", save);
  storeOf(model).watch(save, signal);
}

function folded(label: string, fill: (content: HTMLElement) => unknown): HTMLElement {
  const content = element("div");
  const details = element("details", {}, element("summary", {}, label), content);
  details.addEventListener("toggle", () => details.open && fill(content));
  return details;
}

function help(model: Model): HTMLElement {
  const manager = managerOf(model);
  const hints = model
    .get("hints")
    .map((hint, place) => folded(`Hint ${place + 1}`, (into) => showMarkdown(manager, into, hint)));
  const solution = folded("Solution", () => model.send({ index: 0 }));
  model.on("msg:custom", (reply: { solution?: string }) => {
    if (reply.solution) showMarkdown(manager, solution.lastChild as HTMLElement, reply.solution);
  });
  const all = element("div", { class: "coneviz-exercise-help" }, ...hints, solution);
  const offer = () => {
    all.hidden = !model.get("shows_solutions");
  };
  model.on("change:shows_solutions", offer);
  offer();
  return all;
}

function reported({ outcome, message, facts }: Report): HTMLElement[] {
  const sentence = element("p", {}, element("strong", {}, OUTCOMES[outcome]), " ");
  if (outcome !== "blank" || !inVoila()) sentence.append(...codeText(message));
  // Under Voila and in a recording, the advice to fill in the blanks could not be followed.
  else if (inSite() && !isRecording()) sentence.append(...codeText(BLANK_ON_A_SITE));
  const rows = facts.flatMap(([label, value]) => [
    element("dt", {}, label),
    element("dd", {}, value),
  ]);
  return rows.length > 0 ? [sentence, element("dl", {}, ...rows)] : [sentence];
}

function render({ model, el, signal }: Props & { el: HTMLElement }): void {
  const { number, name, kind, question } = model.get("items")[0];
  const title = element("b", {}, `Check of exercise ${number}`);
  const feedback = element("div", { class: "coneviz-feedback", role: "status" });
  const earlier = element("p", { class: "coneviz-exercise-earlier", hidden: "" }, PASSED_EARLIER);
  const card = element(
    "section",
    { class: "coneviz-task coneviz-exercise", "aria-label": `Exercise ${number}: ${question}` },
    ...[title, feedback, earlier, help(model)],
  );
  Object.assign(card.dataset, { kind, name });

  const showWork = () => {
    const verdict = attemptAt(storeOf(model).read(), model.get("page"), name)?.verdict;
    mark(card, "data-verdict", verdict ?? null);
    earlier.hidden = verdict !== "right";
  };
  const showReport = () => {
    const report = model.get("report");
    if (!report.outcome) return;
    card.dataset.outcome = report.outcome;
    feedback.replaceChildren(...reported(report as Report));
  };
  model.on("change:report", showReport);
  onPythonState(showReport, signal);
  storeOf(model).watch(showWork, signal);
  showReport();
  el.append(element("div", { class: "coneviz-tasks" }, card));
}

export default { initialize, render };
