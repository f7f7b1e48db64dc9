/** The forms in which a step is told: a headline, the lines of an algorithm, and facts. */

import type { Role } from "../draw";

export interface Headline {
  tag: string;
  role: Role;
  text: string;
}

export interface Line {
  /** It is unique in its algorithm, and `number` is what is shown, if that differs. */
  name: string;
  number?: string;
  role: Role;
  text: string;
}

export interface AlgorithmText {
  title: string;
  lines: readonly Line[];
}

export interface Fact {
  text: string;
  /** For a check, how it came out. */
  verdict?: "holds" | "fails" | "presumed";
  /** The index of an inner run that can be opened from here. */
  innerRun?: number;
}

export interface Facts {
  title: string;
  facts: Fact[];
}

export const check = (text: string, holds: boolean): Fact => ({
  text,
  verdict: holds ? "holds" : "fails",
});

/** The relative error that rounding can explain, even after many rescalings. */
export const ROUNDING = 1e-6;
