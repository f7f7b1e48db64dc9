/** The simple view on a page, for a figure and for a GIF: the pictures, and one sentence below. */

import { border } from "../draw/pixels";
import { color } from "../draw/theme";
import { hasPanel, mainPictures, ownPlace, sectionPicture } from "../pictures/pictures";
import { simpleCaption } from "../pictures/sentences";
import { lettered } from "../run/inner_letters";
import type { Moment } from "../run/run";
import type { Viewing } from "../run/viewing";
import { type Memory, Page, type Size } from "./sheet";
import { paragraph } from "./text";

const USUAL_SIZE: Size = { width: 880, height: 520, em: 17 };
const OWN_WIDTH = 360;

export function simpleSheet(moment: Moment, view: Viewing, size: Size | null, memory?: Memory) {
  const pictures = mainPictures(moment, view);
  const told = hasPanel(moment.run, view, "sentence");
  const wider = ownPlace(moment.run, view) === "beside" ? OWN_WIDTH : 0;
  const page = new Page(size ?? { ...USUAL_SIZE, width: USUAL_SIZE.width + wider }, memory);
  const { pen } = page;
  const { em } = pen;
  const [width, height] = [page.box.width - 2 * em, page.box.height - (told ? 4.4 : 1) * em];
  const magnified = hasPanel(moment.run, view, "section");
  const side = magnified ? Math.min(0.28 * (width - wider), height - 2 * em) : 0;
  const each = (width - (side && side + em / 2)) / pictures.length;
  pictures.forEach(([name, plate], i) => {
    page.add(name, plate, {
      left: em + i * each,
      top: em / 2,
      width: each - (name === "own" ? em : 0),
      height,
    });
  });
  if (side) {
    const box = { left: em + width - side, top: (height - side) / 2, width: side };
    page.add("section", sectionPicture(moment, view), { ...box, height: side + 1.7 * em });
  }
  if (!told) return page.finish();

  const { tag, role, text } = lettered(moment.run, simpleCaption(moment));
  const top = height + em;
  pen.fill([border({ left: em, top, width: 0.3 * em, height: 1.4 * em })], color(role));
  pen.write(pen.words(tag, 1, 700), 1.8 * em, top + 0.7 * em, color(role));
  const room = { left: 9.6 * em, top: top + 0.03 * em, width: width - 8.6 * em, height: 3 * em };
  paragraph(pen, text, room, { flush: true });
  return page.finish();
}
