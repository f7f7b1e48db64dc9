/** The student's work, as a file holds it. coneviz/course/work.py reads the same format. */

export interface Attempt {
  answer?: string;
  /** Missing while an answer has been typed but not checked. */
  verdict?: "right" | "wrong" | "written";
  /** Whether an answer has ever been given, so that what was predicted may be shown. */
  tried?: boolean;
  /** The page's settings when the answer was checked. */
  settings?: Record<string, unknown>;
  /** How many answers have been checked. Missing if the task was begun before they were counted. */
  tries?: number;
  first?: Checked;
  /** Whether the answer was given to the class's tally, and still waits for its verdict. */
  held?: boolean;
  /** When the answer or its verdict last changed, in milliseconds since 1970. */
  changed?: number;
}

export interface Checked {
  answer: string;
  verdict: "right" | "wrong";
  settings?: Record<string, unknown>;
}

export interface Place {
  step: string;
  line: number;
}

export interface PageWork {
  /** The names of the tasks that the page had when it was last opened. */
  names: string[];
  tasks: Record<string, Attempt>;
  /** The `answer` of each is the text of a lab's cell, as the student has edited it on a site. */
  cells?: Record<string, Attempt>;
  /** Where the student last read, if that is not the beginning. */
  place?: Place;
}

export interface Work {
  format: typeof FORMAT;
  version: typeof VERSION;
  student: string;
  /** The student number. Files of earlier releases have none. */
  number?: string;
  pages: Record<string, PageWork>;
}

const FORMAT = "coneviz-work";
const VERSION = 1;

export function emptyWork(): Work {
  return { format: FORMAT, version: VERSION, student: "", pages: {} };
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const isCount = (value: unknown) => Number.isInteger(value) && (value as number) >= 0;
const isText = (value: unknown) => typeof value === "string";
const isVerdict = (value: unknown) => value === "right" || value === "wrong";

/** Whether `value` is an object in which each of the `fields` is missing or passes its test. */
function mayHave(value: unknown, fields: Record<string, (field: unknown) => boolean>): boolean {
  return (
    isObject(value) &&
    Object.entries(fields).every(([name, fits]) => value[name] === undefined || fits(value[name]))
  );
}

function isAttempt(value: unknown): boolean {
  return mayHave(value, {
    answer: isText,
    verdict: (verdict) => isVerdict(verdict) || verdict === "written",
    settings: isObject,
    tries: isCount,
    first: (first) => isObject(first) && isText(first.answer) && isVerdict(first.verdict),
    changed: isCount,
  });
}

function holds(value: unknown, isValid: (entry: unknown) => boolean): boolean {
  return (
    isObject(value) && !Object.hasOwn(value, "__proto__") && Object.values(value).every(isValid)
  );
}

function isPage(page: unknown): boolean {
  return (
    isObject(page) &&
    Array.isArray(page.names) &&
    page.names.every(isText) &&
    holds(page.tasks, isAttempt) &&
    mayHave(page, {
      cells: (cells) => holds(cells, isAttempt),
      place: (at) => isObject(at) && isText(at.step) && isCount(at.line),
    })
  );
}

/** `work` itself, if it is whole. Throws an error that says what is wrong with it. */
export function checkWork(work: unknown): Work {
  if (!isObject(work) || work.format !== FORMAT) {
    throw new Error("This is not a whole file from “Download my work”.");
  }
  if (work.version !== VERSION) throw new Error("This file is from another version of coneviz.");
  if (!isText(work.student) || !isText(work.number ?? "") || !holds(work.pages, isPage)) {
    throw new Error("This file is damaged. Download your work again.");
  }
  return work as unknown as Work;
}

export function parseWork(text: string): Work {
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch {
    content = null;
  }
  return workOf(checkWork(content));
}

/** The work alone, without what else the browser stores with it. */
export function workOf({ student, number, pages }: Work): Work {
  return { ...emptyWork(), student, ...(number && { number }), pages };
}

export function pageIn(work: Work, name: string): PageWork {
  if (!Object.hasOwn(work.pages, name)) work.pages[name] = { names: [], tasks: {} };
  return work.pages[name];
}

export const PARTS = ["tasks", "cells"] as const;
export type Part = (typeof PARTS)[number];

export function attemptAt(
  work: Work,
  page: string,
  name: string,
  part: Part = "tasks",
): Attempt | undefined {
  const attempts = work.pages[page]?.[part] ?? {};
  return Object.hasOwn(attempts, name) ? attempts[name] : undefined;
}

/** Without an `attempt`, the one that is there is removed. */
export function putAttempt(work: Work, page: string, name: string, part: Part, attempt?: Attempt) {
  const held = pageIn(work, page);
  if (attempt) held[part] = { ...held[part], [name]: attempt };
  else delete held[part]?.[name];
}

/** The tries are counted only for a task that had not been begun. */
export function changeAttempt(
  work: Work,
  page: string,
  task: string,
  change: (attempt: Attempt) => Attempt,
): void {
  const attempt = attemptAt(work, page, task) ?? {};
  const isNew = !attempt.tried && !attempt.verdict;
  pageIn(work, page).tasks[task] = change({ ...(isNew && { tries: 0 }), ...attempt });
}

/** `attempt` with one more try, unless the number of its earlier ones is unknown. */
export function withTry(attempt: Attempt, checked: Checked): Attempt {
  if (attempt.tries === undefined) return attempt;
  return { ...attempt, tries: attempt.tries + 1, first: attempt.first ?? checked };
}

export function isDone(attempt: Attempt | undefined): boolean {
  return attempt?.verdict === "right" || attempt?.verdict === "written";
}

/** How many of these tasks of `page` are done. */
export function progress(work: Work, page: string, names: string[]) {
  const done = names.filter((task) => isDone(attemptAt(work, page, task)));
  return { done: done.length, total: names.length };
}

/** The same for all the tasks that a page showed when it was last opened. */
export function progressIn(work: Work, { name, key }: { name: string; key: string }) {
  return progress(work, name, work.pages[key]?.names ?? []);
}
