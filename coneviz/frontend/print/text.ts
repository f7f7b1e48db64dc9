/** Text in lines, where there is no browser to break it. */

import type { Pen } from "../draw/pen";
import type { Box } from "../draw/pixels";
import { color, type Role } from "../draw/theme";

/** From one line to the next, in the size of its type. */
export const LINE = 1.4;

interface Setting {
  size?: number;
  role?: Role;
  /** Whether lines start at the left. Otherwise they are centred. */
  flush?: boolean;
  /** Whether it stands at the bottom of its box. */
  low?: boolean;
}

/** Fill rows no wider than `room`, with a `gap` between neighbours. */
export function rowsOf<Item extends { width: number }>(items: Item[], gap: number, room: number) {
  const rows: { items: Item[]; width: number }[] = [];
  for (const item of items) {
    const row = rows.at(-1);
    if (row && row.width + gap + item.width <= room) {
      row.items.push(item);
      row.width += gap + item.width;
    } else rows.push({ items: [item], width: item.width });
  }
  return rows;
}

/** Write `text` in `box`, and return the height that it takes. */
export function paragraph(pen: Pen, text: string, box: Box, setting: Setting = {}): number {
  const { size = 1, role = "ink", flush = false, low = false } = setting;
  if (!text) return 0;
  const whole = pen.words(text, size);
  const broken = () => {
    const words = text.split(" ").map((word) => pen.words(word, size));
    const within = (room: number) => rowsOf(words, 0.33 * size * pen.em, room);
    // The narrowest measure that needs no further line leaves no stray word on the last.
    const count = within(box.width).length;
    const measures = [0.55, 0.62, 0.7, 0.8, 0.9].map((share) => within(share * box.width));
    const rows = measures.find(({ length }) => length === count) ?? within(box.width);
    return rows.map((row) => pen.words(row.items.map((word) => word.text).join(" "), size));
  };
  const lines = whole.width <= box.width ? [whole] : broken();
  const pitch = LINE * size * pen.em;
  const height = lines.length * pitch + 0.3 * pen.em;
  const top = low ? box.top + box.height - lines.length * pitch : box.top;
  lines.forEach((line, i) => {
    const left = box.left + (flush ? 0 : (box.width - line.width) / 2);
    pen.write(line, left, top + (i + 0.5) * pitch, color(role));
  });
  return height;
}
