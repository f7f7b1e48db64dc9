/** A page for print: what is drawn on it, and the plates that stand on it as its parts. */

import { Pen } from "../draw/pen";
import type { Box } from "../draw/pixels";
import { type Painted, type Plate, PlatePainter, surround } from "./plate";
import { Recorder, type Recording } from "./recorder";

export interface Sheet extends Recording, Painted {
  name: string;
  /** Its place on the sheet that it is a part of. */
  box: Box;
  parts: Sheet[];
}

export interface Size {
  width: number;
  height: number;
  /** The size of the type. */
  em?: number;
}

/** A plate with the size that it has on the screen. */
export interface Shown {
  plate: Plate;
  size: Required<Size>;
}

/** What the parts remember, by name, from one page of an animation to the next. */
export type Memory = Map<string, { recorder: Recorder; painter: PlatePainter }>;

export class Page {
  readonly box: Box;
  /** Draws on the page itself. */
  readonly pen: Pen;
  private readonly recorder = new Recorder();
  private readonly parts: Sheet[] = [];

  constructor(
    { width, height, em = 14 }: Size,
    private readonly memory: Memory = new Map(),
  ) {
    this.box = { left: 0, top: 0, width, height };
    this.pen = new Pen(this.recorder, width, height, em);
  }

  /** Put a plate in `room`, with its title and its legend. */
  add(name: string, plate: Plate, room: Box): Sheet {
    const box = surround(this.pen, plate, room);
    const place = this.memory.get(name) ?? {
      recorder: new Recorder(),
      painter: new PlatePainter(),
    };
    this.memory.set(name, place);
    const pen = new Pen(place.recorder, box.width, box.height, this.pen.em);
    const painted = place.painter.paint(pen, plate);
    const part = { name, box, ...painted, ...place.recorder.take(), parts: [] };
    this.parts.push(part);
    return part;
  }

  finish(): Sheet {
    const [{ box, parts }, recording] = [this, this.recorder.take()];
    // A picture that fills the page is the page, so that matplotlib's axes get its coordinates.
    const isLone = parts.length === 1 && recording.acts.length === 0;
    if (isLone && parts[0].box.width === box.width) return parts[0];
    // The problem's own picture comes last, so that the cone's is the first of any figure's axes.
    parts.sort((a, b) => Number(a.name === "own") - Number(b.name === "own"));
    return { name: "page", box, labels: [], ...recording, parts };
  }
}

/** One plate, filling its page. */
export function plateSheet(plate: Plate, size: Size): Sheet {
  const page = new Page(size);
  page.add("plate", plate, page.box);
  return page.finish();
}
