/** Resets a lesson's figures on "Start again" in any tab, and brings them back on its Undo. */

import type { Address } from "../page/address";
import type { HeaderModel } from "../page/header_model";
import { inVoila, isRecording, whyNoPython } from "../page/host";
import { withTabStorage } from "../page/tab_storage";
import { returnToPlace } from "./place";
import { ended } from "./work_history";
import { storeOf } from "./work_store";

/** For each round that Undo can return to, the link's word for the figures as it left them. */
type Words = Record<string, string>;

export function followRestarts(header: HeaderModel, address: Address, signal: AbortSignal): void {
  const store = storeOf(header);
  const key = `coneviz-figures ${store.course} ${header.get("course").page.key}`;
  let words: Words = withTabStorage((tab) => ({ ...JSON.parse(tab.getItem(key) ?? "{}") })) ?? {};
  // The browser's Back button may lead to an address whose figures are from an earlier round.
  let shown: string = (inVoila() ? history.state?.conevizRound : null) ?? store.read().round;
  const markAddress = () =>
    inVoila() && history.replaceState({ ...history.state, conevizRound: shown }, "");

  const follow = () => {
    const saved = store.read();
    const isListening = header.get("ready") && (isRecording() || !whyNoPython(header));
    if (saved.round === shown || header.get("steps").length === 0 || !isListening) return;
    const word = words[saved.round];
    const all = Object.entries({ ...words, [shown]: address.word(header.get("hidden")) ?? "" });
    words = Object.fromEntries(all.filter(([round]) => saved.history.some(ended(round))));
    withTabStorage((tab) => tab.setItem(key, JSON.stringify(words)));
    shown = saved.round;
    markAddress();
    if (word) header.send({ open: word });
    else if (isRecording()) returnToPlace(header);
    else header.send({ start_again: true });
  };
  markAddress();
  header.on("change:ready", follow);
  store.watch(follow, signal);
}
