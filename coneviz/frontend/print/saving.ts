/** The menu that saves a sketch or a chart. The kernel prints what the screen shows. */

import type { AnyModel } from "@anywidget/types";
import { CanvasMedium } from "../draw/canvas";
import { Pen } from "../draw/pen";
import { border } from "../draw/pixels";
import type { Surface } from "../draw/surface";
import { color } from "../draw/theme";
import { button, element } from "../page/dom";
import { download } from "../page/download";
import { menu } from "../page/menu";
import { ask } from "../page/requests";
import { type Plate, PlatePainter, surround, titleOf } from "./plate";
import type { Shown } from "./sheet";
import "./saving.css";

const FORMATS = ["svg", "pdf", "png"];
const PNG_DENSITY = 3;

/** `whole` holds the picture's `surface`, with its title and its legend. */
export function saveMenu(
  model: AnyModel,
  whole: HTMLElement,
  surface: Surface,
  plate: () => Plate,
) {
  const notice = element("p", { "aria-live": "polite" });
  const summary = element("summary", { title: "Save as SVG, PDF or PNG", "aria-label": "Save" });

  async function save(format: string): Promise<void> {
    const size = { width: surface.width, height: whole.clientHeight, em: surface.em };
    const shown = { plate: plate(), size };
    notice.textContent = `Making the ${format.toUpperCase()}…`;
    try {
      const file = await ask(model, { ...shown, format }).then(
        ([, buffers]) => buffers,
        (error) => (format === "png" ? ownPng(shown) : Promise.reject(error)),
      );
      download(file, `${nameOf(shown.plate)}.${format}`);
      notice.textContent = "";
      if (details.contains(document.activeElement)) summary.focus();
      details.open = false;
    } catch (error) {
      notice.textContent = `${(error as Error).message} A PNG can still be saved.`;
    }
  }

  const buttons = FORMATS.map((format) => {
    const name = format.toUpperCase();
    return button(name, () => save(format), { class: "", "aria-label": `Save as ${name}` });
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

/** Without a kernel, as in the static site, the browser paints the same plate by itself. */
async function ownPng({ plate, size: { width, height, em } }: Shown): Promise<Blob[]> {
  const canvas = element("canvas", { width: PNG_DENSITY * width, height: PNG_DENSITY * height });
  const context = canvas.getContext("2d");
  if (!context) throw new Error("The browser has no room for the picture.");
  const page = { left: 0, top: 0, width, height };
  const pen = new Pen(new CanvasMedium(context, PNG_DENSITY), width, height, em);
  pen.fill([border(page)], color("paper"));
  const box = surround(pen, plate, page);
  const medium = new CanvasMedium(context, PNG_DENSITY, [box.left, box.top]);
  new PlatePainter().paint(new Pen(medium, box.width, box.height, em), plate);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) throw new Error("The browser has no room for the picture.");
  return [blob];
}
