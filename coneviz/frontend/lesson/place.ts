/** The step last read in a lesson: remembering it, and returning to it. */

import { embedForm } from "../page/embedding";
import type { HeaderModel } from "../page/header_model";
import { inSite, inVoila } from "../page/host";
import type { Opening } from "./opening";
import { goTo, onPlace, stepCalled } from "./outline";
import { pageIn } from "./work";
import { storeOf } from "./work_store";

/** Go to the step last read. If there is none, or the lesson no longer has it, go to the first. */
export function returnToPlace(header: HeaderModel): void {
  const place = storeOf(header).read().pages[header.get("course").page.key]?.place;
  const steps = header.get("steps");
  const step = stepCalled(header, place?.step);
  if (place && step) goTo(header, step.name, place.line < step.lines ? place.line : 0);
  else if (steps.length > 0) goTo(header, steps[0].name);
}

/** Go where the address leads, and keep note of the place. An embedded view leaves that note alone. */
export function takePlace(header: HeaderModel, opening: Opening, signal: AbortSignal): void {
  const { place } = opening;
  if (!embedForm()) rememberPlace(header, signal);
  if (inSite() && place) goTo(header, place.step, place.line);
  else if (inVoila() && !embedForm() && opening.leavesThePlace) returnToPlace(header);
}

function rememberPlace(header: HeaderModel, signal: AbortSignal): void {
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
