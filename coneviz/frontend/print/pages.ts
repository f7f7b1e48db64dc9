/** Where the player's pictures and words go in a figure of a step, and in a picture of a GIF. */

import { bareFrame } from "../chart/axes";
import { paintCursor, paintMarks } from "../chart/paint";
import type { Drawing } from "../draw/drawing";
import { Labeller } from "../draw/labels";
import type { Box } from "../draw/pixels";
import { color } from "../draw/theme";
import { factsOf } from "../pictures/facts";
import { potentialGraph, widthGraph } from "../pictures/graphs";
import { hasPanel, mainPictures, sectionPicture } from "../pictures/pictures";
import {
  headline,
  headlineInPlay,
  sentence,
  shortSliceNote,
  simpleCaption,
  sliceNote,
  stepTitle,
} from "../pictures/sentences";
import { lettered } from "../run/inner_letters";
import type { Moment } from "../run/run";
import type { Viewing } from "../run/viewing";
import { whole } from "../run/words";
import { legendOfPlate, type Plate } from "./plate";
import { type Memory, Page, type Size } from "./sheet";
import { simpleSheet } from "./simple";
import { paragraph } from "./text";

/** The usual sizes, in pixels. */
const PICTURE = 480;
const SECTION = 280;
const GAP = 14;

/** The last picture gets the `note`. */
function addSideBySide(page: Page, plates: [string, Drawing][], note: string, box: Box): void {
  const width = (box.width - GAP * (plates.length - 1)) / plates.length;
  plates.forEach(([name, plate], i) => {
    const footnote = i === plates.length - 1 && name !== "own" ? note : "";
    page.add(name, { ...plate, footnote }, { ...box, left: box.left + i * (width + GAP), width });
  });
}

/** The figure of a step: the pictures, with the section and the sentence if they are shown. */
export function stepSheet(moment: Moment, view: Viewing, size: Size | null) {
  const { run, step } = moment;
  const title = lettered(run, stepTitle(run, step));
  if (view.simple) return { ...simpleSheet(moment, view, size), title };
  const pictures = mainPictures(moment, view);
  const [magnified, told] = [hasPanel(run, view, "section"), hasPanel(run, view, "sentence")];
  const usual = pictures.length * (PICTURE + GAP) + (magnified ? SECTION : -GAP);
  const page = new Page(size ?? { width: usual, height: PICTURE + (told ? 50 : 0) });
  const room = { ...page.box };
  if (told) {
    const small = { size: 0.92, low: true };
    room.height -= paragraph(page.pen, lettered(run, sliceNote(run, step)), room, {
      ...small,
      role: "muted",
    });
    room.height -= paragraph(page.pen, lettered(run, sentence(run, step)), room, small);
    room.height = Math.max(room.height, page.box.height / 2);
  }
  if (magnified) room.width -= (page.box.width * SECTION) / usual + GAP;
  addSideBySide(page, pictures, told ? "" : shortSliceNote(run, step), room);
  if (magnified) {
    const [left, heading] = [room.width + GAP, 1.7 * page.pen.em];
    const width = Math.min(page.box.width - left - 1, 0.85 * room.height);
    const box = { left, top: (room.height - width) / 2 - heading, width, height: width + heading };
    page.add("section", sectionPicture(moment, view), box);
  }
  return { ...page.finish(), title };
}

/** A picture of a GIF: the headline, the main pictures, and the section and charts that are shown. */
export function filmSheet(moment: Moment, view: Viewing, memory: Memory) {
  if (view.simple) return simpleSheet(moment, view, null, memory);
  const { run, step, playing } = moment;
  const pictures = mainPictures(moment, view);
  const graphs = { width: widthGraph, potential: potentialGraph };
  const charts = (["width", "potential"] as const).filter(
    (name) =>
      hasPanel(run, view, name) && (name === "width" || run.method.potentialAxis === "rescalings"),
  );
  const magnified = hasPanel(run, view, "section");
  const [top, column] = [46, 290];
  const left = GAP + pictures.length * (PICTURE + GAP);
  const beside = column * Math.max(charts.length, Number(magnified));
  const page = new Page(
    { width: left + (beside && beside + GAP), height: top + 494, em: 15 },
    memory,
  );
  const { pen } = page;
  const { tag, role, text } = (playing ? headlineInPlay : headline)(run, step);
  const name = pen.words(tag, 1.05, 700);
  pen.write(name, GAP, 22, color(role));
  const after = GAP + name.width + 0.6 * pen.em;
  const rest = { left: after, top: 11, width: page.box.width - after - GAP, height: top };
  paragraph(pen, lettered(run, text), rest, { size: 1.05, flush: true });

  const note = [shortSliceNote(run, step), `step ${whole(step)}`].filter(Boolean).join(" · ");
  addSideBySide(page, pictures, note, { left: GAP, top, width: left - 2 * GAP, height: 484 });
  if (magnified) {
    const window = { left: left + beside / 2 - 109, width: 244, height: 244 + 1.7 * pen.em };
    page.add("section", sectionPicture(moment, view), {
      ...window,
      top: top + (charts.length > 0 ? 0 : 100),
    });
  }
  charts.forEach((name, i) => {
    const box = { left: left + i * column, top: top + (magnified ? 282 : 140), width: column };
    page.add(name, graphs[name](moment), { ...box, height: 206 });
  });
  return page.finish();
}

/** The marks of the width chart, for matplotlib's own axes to stand around. */
export function widthSheet(moment: Moment, withCursor: boolean, size: Size) {
  const { spec, cursor } = widthGraph(moment);
  const page = new Page(size);
  const frame = bareFrame(page.pen, spec);
  const labels = paintMarks(page.pen, spec, frame, new Labeller());
  if (withCursor) paintCursor(page.pen, frame, cursor, labels);
  return {
    ...page.finish(),
    title: spec.title,
    labels,
    x: { ...frame.x.limits, ticks: frame.xTicks, label: spec.x.label },
    y: { ...frame.y.limits, ticks: frame.yTicks, label: "width" },
  };
}

/** All that the player shows and says of a moment. `sizes` go by the names of the pictures. */
export function describe(moment: Moment, view: Viewing, sizes: Record<string, Size | undefined>) {
  const { run, step } = moment;
  const plates: [string, Plate][] = [
    ...mainPictures(moment, view),
    ["section", sectionPicture(moment, view)],
    ["width", widthGraph(moment)],
    ["potential", potentialGraph(moment)],
  ];
  const pictures = plates.map(([name, plate]) => {
    const side = "spec" in plate || name === "section" ? SECTION : PICTURE;
    const page = new Page(sizes[name] ?? { width: side, height: side });
    const { box, labels, acts } = page.add(name, plate, page.box);
    return [name, { ...plate, box, labels, acts, legend: legendOfPlate(plate) }];
  });
  return {
    headline: lettered(run, headline(run, step)),
    sentence: lettered(run, sentence(run, step)),
    plain: lettered(run, simpleCaption(moment).text),
    note: lettered(run, sliceNote(run, step)),
    certificate: factsOf(run, step),
    pictures: Object.fromEntries(pictures),
  };
}
