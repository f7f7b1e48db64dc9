/** On a page with no Python, marks each instruction that cannot be followed as "needs Python". */

import { element } from "../page/dom";
import type { Form } from "../page/fields";
import { isRecording, onPythonState } from "../page/host";
import type { RecordedModel } from "./model";
import "./recorded.css";

/** An author can put any other instruction into a span of this class. */
const MARK = "needs-python";
const CAPTIONS = ".coneviz-readout p, .coneviz-title";
const TEXTS = `.jp-RenderedMarkdown :is(p, li, td), ${CAPTIONS}`;
/** The question and solution of a "try" task, which says for itself what it needs. */
const EXEMPT = `.${MARK}, .coneviz-task[data-form=action]`;

const VERB =
  "add|change|choose|click|drag|lower|move|press|raise|select|set|slide|switch|tick|try|turn";
const LEAD = String.raw`^\s*|[.?!:;,]\s+`;
const IMPERATIVE = new RegExp(
  String.raw`(?:(?<=${LEAD})|\()(?:(?:and|or|then|now) )*(${VERB})\b`,
  "gi",
);
const SENTENCE_END = /[.?!]\)?(?=\s|$)|(?=\n\n)|$/;

/** The labels of the page's controls, and of their options. */
function namesOfControls(models: RecordedModel[]): string[] {
  const forms = models.flatMap(({ state }) => (state.fields ?? []) as { form: Form }[]);
  const options = forms.flatMap(({ form }) => (form.kind === "choice" ? form.options : []));
  return [...forms.map(({ form }) => form.label), ...options.map(([, label]) => label)];
}

/** Only what is certain is marked: "Change the variables" is mathematics, and "Press Play" works. */
function needsPython(found: RegExpExecArray, isCaption: boolean, controls: string[]): boolean {
  const { input, index } = found;
  const verb = found[1].toLowerCase();
  const [before, after] = [input.slice(0, index), input.slice(index + found[0].length)];
  const [clause] = after.split(/[,;:]|[.?!](?:\s|$)/);
  if (verb === "drag") return !/^ (?:on )?the (?:background|picture|timeline)/.test(clause);
  if (verb !== "press" && isCaption) return true;
  if (verb !== "press" && /\bAnswer(?: first)?, $/.test(before)) return true;
  const bold = [...clause.matchAll(/\*\*(.+?)\*\*/g)].map(([, name]) => `${name} `);
  const isControl = (name: string) => controls.some((label) => `${label} `.startsWith(name));
  return /\bsliders?\b/.test(clause) || bold.some(isControl);
}

/** A child of a paragraph as one piece of text, in which no sentence ends unless it is plain. */
function textOf(node: Node): string {
  if (!(node instanceof Element)) return node.textContent ?? "";
  if (node.matches("p, ul, ol, div, blockquote")) return "\n\n";
  const bold = node.matches("strong") ? node : node.querySelector("strong");
  return bold && !node.matches(`.${MARK}`) ? `**${bold.textContent}**` : "□";
}

function markFirstInstruction(block: Element, controls: string[]): boolean {
  const nodes = [...block.childNodes];
  const pieces = nodes.map(textOf);
  const text = pieces.join("");
  const found = [...text.matchAll(IMPERATIVE)].find((each) =>
    needsPython(each, block.matches(CAPTIONS), controls),
  );
  if (!found) return false;
  const stop = SENTENCE_END.exec(text.slice(found.index)) as RegExpExecArray;
  const pointAt = (offset: number): [Node, number] => {
    let [at, rest] = [0, offset];
    while (at < nodes.length && rest >= pieces[at].length) rest -= pieces[at++].length;
    return nodes[at] instanceof Text ? [nodes[at], rest] : [block, at];
  };
  const range = new Range();
  range.setStart(...pointAt(found.index));
  range.setEnd(...pointAt(found.index + stop.index + stop[0].length));
  if (range.collapsed) return false;
  range.surroundContents(element("span", { class: MARK }));
  return true;
}

/** Call this before any widget is drawn. The marks show only while the page is a recording. */
export function adaptToRecording(models: Record<string, RecordedModel>): void {
  const all = Object.values(models);
  const controls = namesOfControls(all);
  const markWithin = (root: Element) => {
    for (const block of [root, ...root.querySelectorAll(TEXTS)]) {
      if (!block.matches(TEXTS) || block.closest(EXEMPT)) continue;
      while (markFirstInstruction(block, controls));
    }
  };
  const watcher = new MutationObserver((changes) => {
    for (const target of new Set(changes.map((change) => change.target))) {
      markWithin(target as Element);
    }
  });
  const follow = () => {
    document.body.classList.toggle("coneviz-recording", isRecording());
    if (!isRecording()) return watcher.disconnect();
    markWithin(document.body);
    watcher.observe(document.body, { childList: true, subtree: true });
  };
  noteRecordedTasks(all);
  onPythonState(follow, new AbortController().signal);
  follow();
}

/** For frontend/lesson/recorded_tasks.ts, in the widgets' own bundles. */
function noteRecordedTasks(models: RecordedModel[]): void {
  const tasks = models.flatMap(({ state, answers = [] }) =>
    answers.flatMap(({ checks: [check] }, index) => {
      const { name, form } = (state.items as { name: string; form: string }[])[index];
      const player = check && "player" in check ? { id: check.player, steps: check.steps } : null;
      return check || form === "open" ? [[name, player]] : [];
    }),
  );
  document.body.dataset.recordedTasks = JSON.stringify(tasks);
}
