/** Under a prediction in a room: a note for the student, or the lecturer's count and tally. */

import { deliberateButton, element, write } from "../page/dom";
import { type Counts, classroom, type Tally } from "./classroom";
import "./classroom.css";

export interface Prediction {
  name: string;
  number: number;
  /** Their labels. There are none if the answer is a number. */
  options(): HTMLElement[];
  showQuestion(target: HTMLElement): unknown;
  isRevealed(): boolean;
  /** Let the figure show the truth, as an answer would. */
  reveal(): void;
  /** Those of the class's answers that are right. */
  rightOnes(votes: number[]): Promise<number[]>;
}

type Row = [answer: number, label: HTMLElement | string];

/** More rows could not be read from the back. */
const MOST_NUMBERS = 7;

const sum = (counts: Counts) => counts.reduce((total, [, count]) => total + count, 0);

function written(number: number): string {
  const size = Math.abs(number);
  const isPlain = size === 0 || (size >= 1e-4 && size < 1e9);
  const text = isPlain
    ? number.toLocaleString("en", { maximumFractionDigits: 7 })
    : number.toExponential();
  return text.replaceAll("-", "−");
}

/** Every option, or else the right and the commonest numbers, from the least to the greatest. */
function rowsOf({ counts, earlier }: Tally, options: HTMLElement[], right: number[]): Row[] {
  if (options.length > 0) return options.map((label, index) => [index, label]);
  const commonest = (all: Counts) => all.toSorted(([, one], [, other]) => other - one);
  const given = [...commonest(counts), ...commonest(earlier)].map(([answer]) => answer);
  const answers = new Set([...right.slice(0, 1), ...given]);
  const numbers = [...answers].filter((answer) => answer !== null).slice(0, MOST_NUMBERS);
  return numbers.sort((one, other) => one - other).map((number) => [number, written(number)]);
}

function bar(count: number, total: number, kind: string): HTMLElement {
  const share = total ? (100 * count) / total : 0;
  const text = [element("b", {}, `${count}`), ` (${Math.round(share)} %)`];
  return element("div", { class: kind, style: `--share: ${share}` }, ...text);
}

function table(tally: Tally, options: HTMLElement[], right: number[]): HTMLElement {
  const rows = rowsOf(tally, options, right);
  const isListed = (answer: number | null) => rows.some(([listed]) => listed === answer);
  const row = (label: Row[1], belongs: (answer: number | null) => boolean) => {
    const count = (counts: Counts) => sum(counts.filter(([answer]) => belongs(answer)));
    const bars = [bar(count(tally.counts), sum(tally.counts), "coneviz-tally-now")];
    if (tally.earlier.length > 0)
      bars.push(bar(count(tally.earlier), sum(tally.earlier), "coneviz-tally-earlier"));
    const heading = element("th", { scope: "row" }, element("div", {}, label));
    const line = element("tr", {}, heading, element("td", {}, ...bars));
    if (right.filter(isListed).some(belongs)) {
      line.dataset.right = "";
      bars[0].append(element("strong", {}, "✓ right"));
    }
    return line;
  };
  const lines = rows.map(([listed, label]) => row(label, (answer) => answer === listed));
  if (![...tally.counts, ...tally.earlier].every(([answer]) => isListed(answer)))
    lines.push(row("other answers", (answer) => !isListed(answer)));
  return element("table", {}, ...lines);
}

function caption({ round, counts, earlier }: Tally, isAllWrong: boolean): string {
  const total = sum(counts);
  return [
    `${round > 1 ? `Round ${round}: ` : ""}${total} first ${total === 1 ? "answer" : "answers"}.`,
    isAllWrong && "None of them is right.",
    counts.some(([answer]) => (answer ?? 0) % 1) &&
      "Decimals are rounded to three significant digits.",
    earlier.length > 0 && "The grey bars show the previous round.",
  ]
    .filter(Boolean)
    .join(" ");
}

function startRound(task: string): void {
  classroom().send({ task, new_round_after: classroom().tallyOf(task).round });
}

/** It covers the figure, and follows the answers that still come in. */
function showTally(prediction: Prediction): void {
  const [question, bars, note] = [element("div"), element("div"), element("p")];
  const dialog = element("dialog", { class: "coneviz-tally", "aria-label": "The class's answers" });
  const closing = new AbortController();
  const options = prediction.options();
  const reveal = deliberateButton("Reveal", () => {
    prediction.reveal();
    close.focus();
    draw();
  });
  const again = deliberateButton("New round", () => {
    startRound(prediction.name);
    dialog.close();
  });
  const close = deliberateButton("Close", () => dialog.close());
  const draw = async () => {
    const [tally, isRevealed] = [classroom().tallyOf(prediction.name), prediction.isRevealed()];
    const votes = [...tally.counts, ...tally.earlier].flatMap(([answer]) => answer ?? []);
    const right = isRevealed ? await prediction.rightOnes(votes).catch(() => null) : null;
    reveal.hidden = isRevealed;
    bars.replaceChildren(table(tally, options, right ?? []));
    write(note, caption(tally, right?.length === 0 && votes.length > 0));
  };
  dialog.append(question, bars, element("footer", {}, note, close, again, reveal));
  dialog.addEventListener("close", () => {
    closing.abort();
    dialog.remove();
  });
  document.body.append(dialog);
  prediction.showQuestion(question);
  classroom().watch(draw, closing.signal);
  dialog.showModal();
}

function noteForStudent(task: string): string {
  const room = classroom();
  const round = room.roundOf(task);
  if (room.heard.counted?.includes(task))
    return `Your first answer is in the ${round > 1 ? `tally of round ${round}` : "class's tally"}.`;
  if (room.isWaiting(task)) return "Sending your answer to the class's tally…";
  const counts = "goes into the class's tally, without your name.";
  return round > 1 ? `Round ${round}: answer again. It ${counts}` : `Your first answer ${counts}`;
}

/** It stays empty outside a room. */
export function classLine(prediction: Prediction, signal: AbortSignal): HTMLElement {
  const room = classroom();
  const text = element("span", { role: "status" });
  const line = element("div", { class: "coneviz-class-line" });
  room.watch(() => {
    const { role, present = 0, counted } = room.heard;
    if (!role) return;
    if (!line.hasChildNodes()) {
      line.dataset.role = role;
      line.append(text);
      text.dataset.task = `Task ${prediction.number}: `;
      if (role === "lecturer")
        line.append(deliberateButton("Show the tally", () => showTally(prediction)));
    }
    const { round, counts } = room.tallyOf(prediction.name);
    const count = `${sum(counts)} of ${Math.max(present, sum(counts))} answered`;
    const status = round > 1 ? `Round ${round}: ${count}` : count;
    write(text, role === "lecturer" ? status : noteForStudent(prediction.name));
    const isAskedAgain = room.roundOf(prediction.name) > 1 && !counted?.includes(prediction.name);
    line.toggleAttribute("data-again", isAskedAgain);
  }, signal);
  return line;
}
