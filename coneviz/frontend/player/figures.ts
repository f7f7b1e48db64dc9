/** The figures of the Export menu, laid out in the browser as `coneviz/figures/axes.py` does. */

import { color } from "../draw/theme";
import { potentialGraph, widthGraph } from "../pictures/graphs";
import { oneLine } from "../print/fonts";
import { stepSheet } from "../print/pages";
import { Page, plateSheet, type Sheet } from "../print/sheet";
import { AT_REST, momentAt } from "../run/moment";
import { Run } from "../run/run";
import type { Session } from "./session";

export const CHART_SIZE = { width: 560, height: 360, em: 15 };
const HEADING = { em: 15, pitch: 23, height: 56 };

/** `figure` is "step", "width" or "potential". */
export function sheetOf(figure: string, { run, playback, settings }: Session): Sheet {
  // A copy has no partners, so it is drawn at its own magnification.
  const alone = new Run(run.scene, run.method);
  const still = { playing: false, hurried: false };
  const moment = { ...momentAt(alone, playback.step, playback.pausedAt ?? AT_REST), ...still };
  if (figure === "potential") return plateSheet(potentialGraph(moment), CHART_SIZE);
  if (figure === "step") {
    const sheet = stepSheet(moment, settings, null);
    return entitled(sheet, oneLine(run.scene.name, 70), sheet.title);
  }
  const { spec, cursor } = widthGraph(moment);
  const untitled = { ...spec, title: "", y: { ...spec.y, label: "width" } };
  const sheet = plateSheet({ spec: untitled, cursor }, CHART_SIZE);
  return entitled(sheet, oneLine(run.scene.name, 56), spec.title ?? "");
}

export function filenameOf(figure: string, format: string, { outer, playback }: Session): string {
  const inside = outer ? `step-${outer.step}-inner-` : "";
  return `coneviz-${inside}${figure === "step" ? `step-${playback.step}` : figure}.${format}`;
}

/** The sheet beneath a heading of two centred lines. */
function entitled(sheet: Sheet, ...lines: string[]): Sheet {
  const { width, height } = sheet.box;
  const page = new Page({ width, height: height + HEADING.height, em: HEADING.em });
  lines.forEach((line, i) => {
    const words = page.pen.words(line, 1);
    page.pen.write(words, (width - words.width) / 2, (i + 0.5) * HEADING.pitch, color("ink"));
  });
  return { ...page.finish(), parts: [{ ...sheet, box: { ...sheet.box, top: HEADING.height } }] };
}
