/**
 * An inner run is told in the words of any other run, but in letters of its own: its unknown is w
 * and its cone W, so that x, F, A, K and λ keep their meaning from the outer run.
 */

import type { Run } from "./run";

/** The fields that hold words for the reader, or things that have some. */
const WORDED = "text label legend title caption description names shapes marks facts".split(" ");

function inInnerLetters(text: string): string {
  return text
    .replace(/\bA(?=[xᵀ‖]| and B)/g, "Ã")
    .replace(/(?<![a-wyzC-Z])x(?![a-wyz])/g, "w")
    .replace(/\bF\b/g, "W")
    .replace(/(λ (?:in|∈)) K/g, "$1 K̃")
    .replaceAll("λ", "μ");
}

function changed(value: unknown): unknown {
  if (typeof value === "string") return inInnerLetters(value);
  if (Array.isArray(value)) return value.map(changed);
  if (value?.constructor !== Object) return value;
  const entries = Object.entries(value);
  return Object.fromEntries(
    entries.map(([key, part]) => [key, WORDED.includes(key) ? changed(part) : part]),
  );
}

/** A text, or a picture or a list of facts with its texts, in the letters of this run. */
export function lettered<T>(run: Run, said: T): T {
  return run.scene.inner ? (changed(said) as T) : said;
}

/** An inner run may know no point of its cone, and one that does seldom needs to rescale. */
export function wouldBeEmpty(run: Run, panel: string): boolean {
  if (!run.scene.inner) return false;
  const isUnknown = !(run.scene.frames.lower[0] > 0);
  if (panel === "width") return isUnknown || run.rescalings.length === 0;
  return panel === "section" && isUnknown;
}
