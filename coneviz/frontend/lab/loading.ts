/** Fetches the editors, which are a bundle of their own since most pages have no use for them. */

import type { AnyModel } from "@anywidget/types";
import { storeOf, type WorkStore } from "../lesson/work_store";
import { element } from "../page/dom";
import type { Interpreter } from "./runner";
import "./cells.css";

export type EditCells = (roots: HTMLElement[], python: Interpreter, store: WorkStore) => void;

const NO_EDITOR = "The editor could not be downloaded. Your code is kept: reload to try again.";

export async function loadEditors(file: string, python: Interpreter, manager: object) {
  if (location.protocol === "file:") return; // The page says why there is no Python.
  const sources = [...document.querySelectorAll(".jp-CodeCell > .coneviz-source")];
  const address = new URL(file, location.href).href;
  const loaded: { editCells: EditCells } | null = await import(address).catch(() => null);
  if (loaded) {
    const store = storeOf({ widget_manager: manager } as AnyModel);
    loaded.editCells(
      sources.flatMap((source) => source.parentElement ?? []),
      python,
      store,
    );
  } else {
    for (const source of sources)
      source.before(element("p", { class: "coneviz-no-editor" }, NO_EDITOR));
  }
}
