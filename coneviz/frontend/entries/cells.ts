/** The editors of a lab on a live site. The page loads this bundle only if it has such cells. */

import { Cell, type Lab } from "../lab/cell";
import type { EditCells } from "../lab/loading";
import { Runner } from "../lab/runner";
import { keysOf, SavedCode } from "../lab/saved_code";

/** Put an editor in place of the text of each of the `roots`. */
export const editCells: EditCells = (roots, python, store) => {
  const { signal } = new AbortController();
  const written = roots.map((root) => ({
    id: root.dataset.id ?? "",
    source: root.querySelector(".coneviz-source")?.textContent ?? "",
  }));
  const originals = new Map(
    roots.map((root, at) => [Number(root.dataset.cell), written[at].source]),
  );
  const cells: Cell[] = [];
  const show = () => {
    for (const cell of cells) cell.show();
  };
  const runner = new Runner(python, originals, show, signal);
  const lab: Lab = { cells, runner, saved: new SavedCode(store) };
  for (const [at, key] of keysOf(written).entries()) {
    cells.push(new Cell(roots[at], written[at].source, key, lab));
  }
  store.watch(() => {
    for (const cell of cells) cell.followWork();
    show();
  }, signal);
  show();
};
