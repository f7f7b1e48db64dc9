/** The drawing code without a browser. `coneviz.figures.engine` runs it, and calls `answer`. */

import { runOf } from "../methods";
import { describe, filmSheet, stepSheet, widthSheet } from "../print/pages";
import type { Plate } from "../print/plate";
import { type Memory, plateSheet, type Size } from "../print/sheet";
import { AT_REST, momentAt } from "../run/moment";
import type { Run } from "../run/run";
import type { Wire } from "../run/scene";
import type { Viewing } from "../run/viewing";

interface Question {
  step: number;
  progress?: number | null;
  playing?: boolean;
  hurried?: boolean;
  view: Viewing;
  size: Size;
  sizes: Record<string, Size>;
  cursor: boolean;
  plate: Plate;
}

let run: Run;
const film: Memory = new Map();

function moment({ step, progress, playing = false, hurried = false }: Question) {
  return { ...momentAt(run, step, progress ?? AT_REST), playing, hurried };
}

const ANSWERS = {
  step: (asked: Question) => stepSheet(moment(asked), asked.view, asked.size),
  film: (asked: Question) => filmSheet(moment(asked), asked.view, film),
  width: (asked: Question) => widthSheet(moment(asked), asked.cursor, asked.size),
  plate: (asked: Question) => plateSheet(asked.plate, asked.size),
  describe: (asked: Question) => describe(moment(asked), asked.view, asked.sizes),
};

Object.assign(globalThis, {
  load(wire: string): void {
    run = runOf(JSON.parse(wire) as Wire);
  },
  answer(kind: keyof typeof ANSWERS, question: string): string {
    return JSON.stringify(ANSWERS[kind](JSON.parse(question)));
  },
});
