/** "Start again", "Load my work" and their Undo. None of them drops an answer without asking. */

import {
  type Attempt,
  attemptAt,
  checkWork,
  emptyWork,
  isDone,
  PARTS,
  type Part,
  pageIn,
  putAttempt,
  type Work,
  workOf,
} from "./work";

/** One action, with the answers that it replaced and those that it put in their place. */
export interface Change {
  /** After an "undo", `before` has the answers that could not come back because of newer ones. */
  action: "start again" | "load" | "undo";
  time: number;
  before: Work;
  after: Work;
  /** The round in which it was done. */
  round: string;
}

/** What the browser stores for a course. */
export interface Saved extends Work {
  /** "Start again" begins a new round, and its Undo returns to the earlier one. */
  round: string;
  history: Change[];
  /** The notices that the student has answered. */
  answered: string[];
}

/** On a shared machine, the earlier students' work must not fill the browser's store. */
const MAX_CHANGES = 20;

export function emptySaved(): Saved {
  return { ...emptyWork(), round: "", history: [], answered: [] };
}

/** Throws if any part of `text` cannot be read. */
export function parseSaved(text: string): Saved {
  const saved = { ...emptySaved(), ...checkWork(JSON.parse(text)) };
  for (const { before, after } of saved.history) [before, after].map(checkWork);
  return { ...saved, answered: [...saved.answered] };
}

/** Where an answer stands. A cell's code is an answer, and so are the student's name and number. */
type Spot = { page: string; part: Part; name: string } | "student" | "number";

function spotsIn(...works: Work[]): Spot[] {
  const spots = new Map<string, Spot>([
    ["student", "student"],
    ["number", "number"],
  ]);
  for (const [page, held] of works.flatMap((work) => Object.entries(work.pages))) {
    const all = PARTS.flatMap((part) =>
      Object.keys(held[part] ?? {}).map((name) => ({ page, part, name })),
    );
    for (const spot of all) spots.set(JSON.stringify(spot), spot);
  }
  return [...spots.values()];
}

function get(work: Work, spot: Spot): Attempt | undefined {
  if (typeof spot !== "string") return attemptAt(work, spot.page, spot.name, spot.part);
  return work[spot] ? { answer: work[spot] } : undefined;
}

function put(work: Work, spot: Spot, attempt: Attempt | undefined): void {
  if (typeof spot === "string") work[spot] = attempt?.answer ?? "";
  else putAttempt(work, spot.page, spot.name, spot.part, attempt);
}

const isBlank = (attempt?: Attempt) => !attempt?.answer?.trim() && !attempt?.verdict;
const isEqual = (one: unknown, other: unknown) => JSON.stringify(one) === JSON.stringify(other);

/** How many tasks have an answer, or how many cells have the student's code. */
export function countAnswers(work: Work, part: Part = "tasks"): number {
  const pages = Object.values(work.pages);
  return pages.flatMap((page) => Object.values(page[part] ?? {})).filter((each) => !isBlank(each))
    .length;
}

export function isEmpty(work: Work): boolean {
  return PARTS.every((part) => countAnswers(work, part) === 0) && !work.student && !work.number;
}

function record(saved: Saved, action: Change["action"], before: Work, after: Work): void {
  const change = { action, time: Date.now(), before, after, round: saved.round };
  saved.history = [...saved.history, change].slice(-MAX_CHANGES);
}

/** Take the places of `other`: all of them, or only for the lessons that have none. */
function takePlaces(work: Work, other: Work, all: boolean): void {
  for (const [name, { place }] of Object.entries(other.pages)) {
    if (all || !work.pages[name]?.place) pageIn(work, name).place = place;
  }
}

function clear(saved: Saved): void {
  [saved.student, saved.number] = ["", ""];
  saved.round = Math.random().toString(36).slice(2);
  const pages = Object.entries(saved.pages).map(([name, { names }]) => [
    name,
    { names, tasks: {} },
  ]);
  saved.pages = Object.fromEntries(pages);
}

/** With nothing answered since the last time, Undo still brings back what that one cleared. */
export function startAgain(saved: Saved): void {
  if (!isEmpty(saved) || saved.history.at(-1)?.action !== "start again") {
    record(saved, "start again", workOf(saved), emptyWork());
  }
  clear(saved);
}

export function erase(saved: Saved): void {
  saved.history = [];
  clear(saved);
}

type Choice = "take" | "keep" | "ask";

/** Take the answers of `other` that `choose` picks. Returns them, those replaced, and the rest. */
function take(work: Work, other: Work, spots: Spot[], choose: (spot: Spot) => Choice) {
  const [taken, replaced, disputed] = [emptyWork(), emptyWork(), emptyWork()];
  for (const spot of spots) {
    const [here, there] = [get(work, spot), get(other, spot)];
    const choice = isEqual(here, there) ? "keep" : choose(spot);
    if (choice === "ask") put(disputed, spot, there);
    if (choice !== "take") continue;
    put(replaced, spot, here);
    put(taken, spot, there);
    put(work, spot, there);
  }
  return { taken, replaced, disputed };
}

/** Whether an answer from a file should replace the one here. */
function chooseLoaded(here: Attempt | undefined, loaded: Attempt | undefined): Choice {
  if (!loaded || isBlank(loaded)) return here ? "keep" : "take";
  if (!here || isBlank(here)) return "take";
  const isNewer = (loaded.changed ?? 0) > (here.changed ?? Infinity);
  if (here.answer === loaded.answer) return isDone(loaded) && !isDone(here) ? "take" : "keep";
  return isNewer && (isDone(loaded) || !isDone(here)) ? "take" : "ask";
}

/** Add `other` to `work`. An answer here gives way only to one that is known to be newer. */
function add(work: Work, other: Work) {
  for (const [name, { names }] of Object.entries(other.pages)) {
    if (pageIn(work, name).names.length === 0) pageIn(work, name).names = names;
  }
  takePlaces(work, other, false);
  return take(work, other, spotsIn(other), (at) => chooseLoaded(get(work, at), get(other, at)));
}

/** Add the work of a file. Returns those of its answers that were not taken. */
export function load(saved: Saved, file: Work): Work {
  const { taken, replaced, disputed } = add(saved, file);
  if (!isEmpty(taken)) record(saved, "load", replaced, taken);
  return disputed;
}

/** Add what an earlier release stored. There is no file to return to, so what differs is kept. */
export function adopt(saved: Saved, old: Work): void {
  const { disputed } = add(saved, old);
  if (!isEmpty(disputed)) record(saved, "undo", disputed, emptyWork());
}

/** Take all the answers of `other`, as the student has asked. */
export function overrule(saved: Saved, other: Work): void {
  const choose = (spot: Spot) => (get(other, spot) ? "take" : "keep");
  const { taken, replaced } = take(saved, other, spotsIn(other), choose);
  record(saved, "load", replaced, taken);
}

/** Take back the last change. What has been written since stays, until the student decides. */
export function undo(saved: Saved): void {
  const change = saved.history.pop();
  if (!change) return;
  const { before, after } = change;
  const { disputed } = take(saved, before, spotsIn(before, after), (spot) => {
    const [now, earlier, left] = [saved, before, after].map((work) => get(work, spot));
    if (isBlank(now) || (now?.answer === left?.answer && now?.verdict === left?.verdict)) {
      return "take";
    }
    if (isBlank(earlier)) return "keep";
    if (now?.answer !== earlier?.answer) return "ask";
    return isDone(now) && !isDone(earlier) ? "keep" : "take";
  });
  if (change.action === "start again") {
    takePlaces(saved, before, true);
    saved.round = change.round;
  }
  if (!isEmpty(disputed)) record(saved, "undo", disputed, emptyWork());
}

/**
 * This tab made `mine` from `base` and could not store it, and then another tab stored `theirs`.
 * The result has the changes of both. Where both changed an answer, theirs is the later.
 */
export function combine(base: Saved, mine: Saved, theirs: Saved): Saved {
  const both = structuredClone(theirs);
  const has = ({ history }: Saved, change: Change) => history.some((c) => c.time === change.time);
  const unchanged = (work: Work, spot: Spot) => isEqual(get(work, spot), get(base, spot));
  const wasCleared = theirs.round !== base.round && !base.history.some(ended(theirs.round));
  if (wasCleared) {
    const cleared = both.history.findLast(ended(base.round))?.before;
    if (cleared)
      take(cleared, mine, spotsIn(mine), (at) => (unchanged(mine, at) ? "keep" : "take"));
    return both;
  }
  take(both, mine, spotsIn(base, mine), (spot) => (unchanged(theirs, spot) ? "take" : "keep"));
  for (const [name, { names, place }] of Object.entries(mine.pages)) {
    if (!isEqual(place, base.pages[name]?.place)) pageIn(both, name).place = place;
    if (names.length > 0) pageIn(both, name).names = names;
  }
  both.history = [
    ...both.history.filter((change) => has(mine, change) || !has(base, change)),
    ...mine.history.filter((change) => !has(base, change)),
  ];
  if (mine.round !== base.round) both.round = mine.round;
  both.answered = [...new Set([...theirs.answered, ...mine.answered])];
  return both;
}

/** A test for the "Start again" that ended `round`, and that can still be undone. */
export function ended(round: string): (change: Change) => boolean {
  return (change) => change.action === "start again" && change.round === round;
}
