/** A lab as a notebook for JupyterLab, with the student's code in its cells. */

import { keysOf, type SavedCode } from "./saved_code";

interface NotebookCell {
  id?: string;
  cell_type: string;
  source: string | string[];
  metadata: { tags?: string[] };
}

export interface Notebook {
  cells: NotebookCell[];
}

const LEFT_OVER = "## Your code from cells that this lab no longer has";

/** The cells that have an editor on a live site, and the key of each. */
function editable({ cells }: Notebook): Map<NotebookCell, string> {
  const shown = cells.filter(
    (c) => c.cell_type === "code" && c.metadata.tags?.includes("show-code"),
  );
  const keys = keysOf(
    shown.map(({ id = "", source }) => ({ id, source: [source].flat().join("") })),
  );
  return new Map(shown.map((cell, at) => [cell, keys[at]]));
}

export function leftOverCode(notebook: Notebook, saved: SavedCode): string[] {
  return saved.leftOver([...editable(notebook).values()]);
}

export function withCode(notebook: Notebook, saved: SavedCode): Notebook {
  const keys = editable(notebook);
  const cells = notebook.cells.map((cell) => {
    const key = keys.get(cell);
    return { ...cell, source: (key && saved.get(key)) ?? cell.source };
  });
  const unrun = { cell_type: "code", metadata: {}, outputs: [], execution_count: null };
  const more = leftOverCode(notebook, saved).map((source, at) => ({
    ...unrun,
    id: `left-over-${at}`,
    source,
  }));
  const heading = { cell_type: "markdown", metadata: {}, id: "left-over", source: LEFT_OVER };
  return { ...notebook, cells: more.length > 0 ? [...cells, heading, ...more] : cells };
}
