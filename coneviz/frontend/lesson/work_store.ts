/** Keeps one course's work in the browser's localStorage, which all tabs of a host share. */

import type { AnyModel } from "@anywidget/types";
import type { HeaderModel } from "../page/header_model";
import { baseUrl, inSite, managerOf } from "../page/host";
import { parseWork, type Work } from "./work";
import { adopt, combine, emptySaved, erase, isEmpty, parseSaved, type Saved } from "./work_history";

/** Under this key an earlier release kept the work of every user and every course. */
const OLD_KEY = "coneviz-work-1";
const OLD_WORK = "old work";
const EVENT = "coneviz-work";

/** What tells this user's course from all others on the same host. */
function courseName(header: HeaderModel): string {
  if (inSite()) return new URL(".", location.href).pathname;
  const [server, launch] = [baseUrl().pathname, header.get("launch_link")];
  // The last part of a Binder session's address is new at each launch.
  return `${launch ? server.replace(/[^/]+\/$/, launch) : server} ${header.get("folder")}`;
}

function stored(key: string): string | null {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

function parsed<Content>(parse: (text: string) => Content, text: string): Content | null {
  try {
    return parse(text);
  } catch {
    return null;
  }
}

export class WorkStore {
  /** Empty until the page's header has named the course. */
  course = "";
  /** The key of the page that is open. */
  page = "";
  private hasUsers = false;
  /** What the browser held when it was last read. */
  private base = emptySaved();
  /** The same with this tab's changes, while the browser refuses to store them. */
  private unsaved: Saved | null = null;
  private texts: (string | null)[] = [];

  open(header: HeaderModel): void {
    this.course = courseName(header);
    this.page = header.get("course").page.key;
    this.hasUsers = !inSite() && (header.get("on_hub") || /\/user\//.test(baseUrl().pathname));
    if (!this.hasUsers && this.oldWork()) this.settleOldWork(true);
    dispatchEvent(new Event(EVENT));
  }

  /** The work as it is now. Only `change` may alter it. */
  read(): Saved {
    const isCurrent = (text: string | null, at: number) => text === stored(this.key(at));
    if (this.course && !(this.texts.length > 0 && this.texts.every(isCurrent))) this.refresh();
    return this.unsaved ?? this.base;
  }

  get isKept(): boolean {
    return this.unsaved === null;
  }

  change<Result>(alter: (saved: Saved) => Result): Result {
    const saved = structuredClone(this.read());
    const result = alter(saved);
    this.unsaved = saved;
    if (this.course) this.write(saved);
    dispatchEvent(new Event(EVENT));
    return result;
  }

  /** Call `listener` as soon as the work is known, and whenever it changes in any tab. */
  watch(listener: (saved: Saved) => void, signal: AbortSignal): void {
    const tell = () => listener(this.read());
    for (const type of [EVENT, "storage"]) addEventListener(type, tell, { signal });
    if (this.course) tell();
  }

  /** The stored texts that are not work as this release knows it. They are left where they are. */
  unreadable(): string[] {
    const old = stored(OLD_KEY);
    const texts = [...this.texts.slice(0, -1), old && !parsed(parseWork, old) ? old : null];
    return texts.filter((text) => text !== null);
  }

  /** What an earlier release stored, until it has been taken or refused. */
  oldWork(): Work | null {
    const old = this.read().answered.includes(OLD_WORK) ? null : stored(OLD_KEY);
    const work = old ? parsed(parseWork, old) : null;
    return work && !isEmpty(work) ? work : null;
  }

  /** It may belong to any course on this host, so it is copied. A user of a hub takes it away. */
  settleOldWork(isMine: boolean): void {
    const old = this.oldWork();
    this.change((saved) => {
      if (old && isMine) adopt(saved, old);
      saved.answered.push(OLD_WORK);
    });
    if (isMine && this.hasUsers && this.isKept) localStorage.removeItem(OLD_KEY);
  }

  /** Remove all of it: also what Undo could bring back, and what cannot be read. */
  erase(): void {
    const saved = structuredClone(this.read());
    const keys = [...this.texts.map((_, at) => this.key(at)), ...(this.hasUsers ? [] : [OLD_KEY])];
    for (const key of keys) if (stored(key) !== null) localStorage.removeItem(key);
    erase(saved);
    this.change((emptied) => Object.assign(emptied, saved));
  }

  /** Where the first key holds something unreadable, the work goes under the second, and so on. */
  private key(at: number): string {
    return `coneviz-work ${this.course}${at ? ` ${at + 1}` : ""}`;
  }

  private refresh(): void {
    const [texts, known] = [[] as (string | null)[], this.texts.length];
    let found: Saved | null = null;
    while (!found) {
      const text = stored(this.key(texts.length));
      found = text === null ? emptySaved() : parsed(parseSaved, text);
      texts.push(text);
    }
    const wasDamagedMeanwhile = known > 0 && texts.length > known && texts.at(-1) === null;
    if (wasDamagedMeanwhile) this.unsaved ??= this.base;
    else if (this.unsaved) this.unsaved = combine(this.base, this.unsaved, found);
    [this.base, this.texts] = [found, texts];
  }

  private write(saved: Saved): void {
    const [text, at] = [JSON.stringify(saved), this.texts.length - 1];
    try {
      localStorage.setItem(this.key(at), text);
    } catch {
      return;
    }
    [this.base, this.unsaved, this.texts[at]] = [saved, null, text];
  }
}

/** The store that a page's widgets share. JupyterLab has a widget manager for each notebook. */
export function storeOf(model: Pick<AnyModel, "widget_manager">): WorkStore {
  const manager = managerOf(model);
  const holder = (manager?.rendermime ? manager : window) as { conevizWork?: WorkStore };
  holder.conevizWork ??= new WorkStore();
  return holder.conevizWork;
}
