/** The step last read in a lesson: remembering it, and returning to it. */

import { strFromU8, unzlibSync } from "fflate";
import type { HeaderModel } from "../page/header_model";
import { inVoila } from "../page/host";
import { goTo, onPlace } from "./outline";
import { pageIn } from "./work";
import { storeOf } from "./work_store";

/** A link that only hides things is much shorter than this. */
const SHORT_LINK = 1000;

/** Whether a link's `word` has no place, settings or views, so that it leaves the step open. */
export function leavesThePlace(word: string): boolean {
  if (word === "" || word.length > SHORT_LINK) return word === "";
  try {
    const base64 = word.split(".")[1].replaceAll("-", "+").replaceAll("_", "/");
    const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    const { settings, views } = JSON.parse(strFromU8(unzlibSync(bytes)));
    return Object.keys({ ...settings, ...views }).length === 0;
  } catch {
    return false;
  }
}

/** Go to the step last read. If there is none, or the lesson no longer has it, go to the first. */
export function returnToPlace(header: HeaderModel): void {
  const place = storeOf(header).read().pages[header.get("course").page.key]?.place;
  const steps = header.get("steps");
  const step =
    steps.find(({ name }) => name === place?.step) ??
    steps.find(({ took_over }) => took_over === place?.step);
  if (place && step) goTo(header, step.name, place.line < step.lines ? place.line : 0);
  else if (steps.length > 0) goTo(header, steps[0].name);
}

export function rememberPlace(header: HeaderModel, signal: AbortSignal): void {
  const [store, page] = [storeOf(header), header.get("course").page.key];
  const note = () => {
    const [step, line, [first]] = [header.get("step"), header.get("line"), header.get("steps")];
    const place = step === first?.name && line === 0 ? undefined : { step, line };
    if (!first || JSON.stringify(place) === JSON.stringify(store.read().pages[page]?.place)) return;
    store.change((saved) => {
      pageIn(saved, page).place = place;
    });
  };
  // The step and the line change one after the other, and only the two together mean something.
  onPlace(header, () => queueMicrotask(note), signal);
  if (inVoila()) header.on("change:ready", note);
}
