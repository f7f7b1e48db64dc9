/** The menu that saves a sketch or a chart. The kernel prints it, or else the browser does. */

import type { AnyModel } from "@anywidget/types";
import type { Surface } from "../draw/surface";
import { button, element } from "../page/dom";
import { download } from "../page/download";
import { inSite } from "../page/host";
import { menu } from "../page/menu";
import { ask } from "../page/requests";
import { BROWSER_FORMATS, fileOf } from "./files";
import { type Plate, titleOf } from "./plate";
import { plateSheet, type Shown } from "./sheet";
import "./saving.css";

const FORMATS = ["svg", "pdf", "png"];

/** `whole` holds the picture's `surface`, with its title and its legend. */
export function saveMenu(
  model: AnyModel,
  whole: HTMLElement,
  surface: Surface,
  plate: () => Plate,
) {
  const usual = inSite() ? "PDF needs an installed coneviz." : "";
  const notice = element("p", { "aria-live": "polite" }, usual);
  const summary = element("summary", { title: "Save this picture", "aria-label": "Save" });

  async function save(format: string): Promise<void> {
    const size = { width: surface.width, height: whole.clientHeight, em: surface.em };
    const shown = { plate: plate(), size };
    notice.textContent = `Making the ${format.toUpperCase()}…`;
    try {
      download(await printed(model, shown, format), `${nameOf(shown.plate)}.${format}`);
      notice.textContent = usual;
      if (details.contains(document.activeElement)) summary.focus();
      details.open = false;
    } catch (error) {
      const others = BROWSER_FORMATS.includes(format) ? "" : " SVG and PNG can still be saved.";
      notice.textContent = (error as Error).message + others;
    }
  }

  const buttons = FORMATS.map((format) => {
    const name = format.toUpperCase();
    const made = button(name, () => save(format), { class: "", "aria-label": `Save as ${name}` });
    made.disabled = inSite() && !BROWSER_FORMATS.includes(format);
    return made;
  });
  const details = menu(summary, ...buttons, notice);
  details.className = "coneviz-save";
  // JupyterLab would otherwise take Enter and Escape.
  details.dataset.lmSuppressShortcuts = "true";
  return details;
}

function nameOf(plate: Plate): string {
  const words = titleOf(plate)
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu);
  return ["coneviz", ...(words?.slice(0, 6) ?? ["spec" in plate ? "chart" : "sketch"])].join("-");
}

/** A site's Python has no matplotlib, and is not asked. */
async function printed(model: AnyModel, shown: Shown, format: string): Promise<BlobPart[]> {
  if (!inSite()) {
    try {
      return (await ask(model, { ...shown, format }))[1];
    } catch (error) {
      if (!BROWSER_FORMATS.includes(format)) throw error;
    }
  }
  return fileOf(() => plateSheet(shown.plate, shown.size), format);
}
