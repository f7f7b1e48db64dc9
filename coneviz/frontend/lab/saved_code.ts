/** The text of a lab's cells in the student's work, under keys that outlast a new export. */

import { attemptAt, putAttempt } from "../lesson/work";
import type { WorkStore } from "../lesson/work_store";

/** A cell as its author wrote it. */
export interface Written {
  id: string;
  source: string;
}

/** The stock notebooks number their cells, so these ids change when a release adds a cell. */
const isNumbered = ({ id }: Written) => /^(cell-\d+)?$/.test(id);

/** What a cell can be known by, with the most lasting first. */
function namesOf(cell: Written): string[] {
  const names = {
    exercise: cell.source.match(/^\w+\.check\(\s*["']([^"']+)/m)?.[1],
    definition: cell.source.match(/^(?:def|class) +(\w+)/m)?.[1],
    id: isNumbered(cell) ? undefined : cell.id,
    line: cell.source.trim().split("\n")[0].slice(0, 80),
  };
  return Object.entries(names).flatMap(([kind, name]) => (name ? [`${kind} ${name}`] : []));
}

/** A key for each cell. The stock cells choose first, so that an added one takes none of theirs. */
export function keysOf(cells: Written[]): string[] {
  const keys: string[] = [];
  for (const cell of [...cells.filter(isNumbered), ...cells.filter((each) => !isNumbered(each))]) {
    const at = cells.indexOf(cell);
    keys[at] = namesOf(cell).find((name) => !keys.includes(name)) ?? `place ${at}`;
  }
  return keys;
}

/** The key of the code that made way for the original text of the cell `key`. */
export const setAside = (key: string) => `${key}, set aside`;

export class SavedCode {
  constructor(readonly store: WorkStore) {}

  private get keys(): string[] {
    return Object.keys(this.store.read().pages[this.store.page]?.cells ?? {});
  }

  get isEmpty(): boolean {
    return this.keys.length === 0;
  }

  /** Lines end as they do in an editor, whatever a loaded file has. */
  get(key: string): string | undefined {
    return attemptAt(this.store.read(), this.store.page, key, "cells")?.answer?.replace(
      /\r\n?/g,
      "\n",
    );
  }

  /** Without an `answer`, the code under `key` is removed. */
  set(key: string, answer?: string): void {
    const attempt = answer === undefined ? undefined : { answer, changed: Date.now() };
    this.store.change((work) => putAttempt(work, this.store.page, key, "cells", attempt));
  }

  /** The code of cells that the page had in an earlier export, and that are not among `keys`. */
  leftOver(keys: string[]): string[] {
    const known = [...keys, ...keys.map(setAside)];
    return this.keys.flatMap((key) => (!known.includes(key) && this.get(key)) || []);
  }
}
