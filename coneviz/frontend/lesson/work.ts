/** The student's work, kept in the browser. coneviz/course/work.py reads the same format. */

export interface Attempt {
  answer?: string;
  /** Missing while an answer has been typed but not checked. */
  verdict?: "right" | "wrong" | "written";
  /** Whether an answer has ever been given, so that what was predicted may be shown. */
  tried?: boolean;
  /** The page's settings when the answer was checked. */
  settings?: Record<string, unknown>;
}

export interface PageWork {
  /** The names of the tasks that the page had when it was last opened. */
  names: string[];
  tasks: Record<string, Attempt>;
}

export interface Work {
  format: typeof FORMAT;
  version: typeof VERSION;
  student: string;
  pages: Record<string, PageWork>;
}

const FORMAT = "coneviz-work";
const VERSION = 1;
const KEY = `${FORMAT}-${VERSION}`;
const EVENT = "coneviz-work";
const NAME = /^[a-z0-9][a-z0-9_-]*$/;

/** Where the browser refuses to store, the work lasts as long as the page, and can be downloaded. */
const page = window as { conevizUnsaved?: string };

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function isAttempt(value: unknown): boolean {
  return (
    isObject(value) &&
    ["undefined", "string"].includes(typeof value.answer) &&
    [undefined, "right", "wrong", "written"].includes(value.verdict as string) &&
    (value.settings === undefined || isObject(value.settings))
  );
}

function holds(value: unknown, isValid: (entry: unknown) => boolean): boolean {
  return isObject(value) && Object.entries(value).every(([n, it]) => NAME.test(n) && isValid(it));
}

/** The work in a file's text. Throws an error that says what is wrong with it. */
export function parseWork(text: string): Work {
  let work: unknown;
  try {
    work = JSON.parse(text);
  } catch {
    work = null;
  }
  if (!isObject(work) || work.format !== FORMAT) {
    throw new Error("This is not a whole file from “Download my work”.");
  }
  if (work.version !== VERSION) throw new Error("This file is from another version of coneviz.");
  const isPage = (it: unknown) =>
    isObject(it) &&
    Array.isArray(it.names) &&
    it.names.every((name) => typeof name === "string") &&
    holds(it.tasks, isAttempt);
  if (typeof work.student !== "string" || !holds(work.pages, isPage)) {
    throw new Error("This file is damaged. Download your work again.");
  }
  return work as unknown as Work;
}

export function readWork(): Work {
  try {
    return parseWork(page.conevizUnsaved ?? localStorage.getItem(KEY) ?? "");
  } catch {
    return { format: FORMAT, version: VERSION, student: "", pages: {} };
  }
}

export function isKept(): boolean {
  return page.conevizUnsaved === undefined;
}

/** It is read afresh for each change, since another tab may have written meanwhile. */
export function changeWork(change: (work: Work) => void): void {
  const work = readWork();
  change(work);
  const text = JSON.stringify(work);
  try {
    localStorage.setItem(KEY, text);
    delete page.conevizUnsaved;
  } catch {
    page.conevizUnsaved = text;
  }
  window.dispatchEvent(new Event(EVENT));
}

export function pageIn(work: Work, name: string): PageWork {
  if (!Object.hasOwn(work.pages, name)) work.pages[name] = { names: [], tasks: {} };
  return work.pages[name];
}

/** Call `listener` now, and whenever the work changes, in this tab or another. */
export function onWork(listener: (work: Work) => void, signal: AbortSignal): void {
  const tell = () => listener(readWork());
  window.addEventListener(EVENT, tell, { signal });
  window.addEventListener("storage", tell, { signal });
  tell();
}

export function isDone(attempt: Attempt | undefined): boolean {
  return attempt?.verdict === "right" || attempt?.verdict === "written";
}

/** How many of these tasks are done: by default, of all that the page has. */
export function progress(work: Work, name: string, names = pageIn(work, name).names) {
  const { tasks } = pageIn(work, name);
  return { done: names.filter((task) => isDone(tasks[task])).length, total: names.length };
}

/** Add the work of a file. Its answers replace those here, except that nothing done is undone. */
export function mergeWork(loaded: Work): void {
  changeWork((work) => {
    work.student = loaded.student || work.student;
    for (const [name, { names, tasks }] of Object.entries(loaded.pages)) {
      const here = pageIn(work, name);
      if (here.names.length === 0) here.names = names;
      for (const [task, attempt] of Object.entries(tasks)) {
        if (isDone(attempt) || !isDone(here.tasks[task])) here.tasks[task] = attempt;
      }
    }
  });
}
