/** What the student must hear of without opening a menu: old work, and work that is unreadable. */

import { deliberateButton, element } from "../page/dom";
import { download } from "../page/download";
import { countAnswers } from "./work_history";
import type { WorkStore } from "./work_store";

const UNREADABLE =
  "Some work saved in this browser cannot be read. It is left as it is, and new answers are " +
  "kept beside it.";

export function downloadUnreadable(store: WorkStore): HTMLElement {
  return deliberateButton("Download it", () => {
    for (const text of store.unreadable()) download([text], "coneviz-unreadable-work.txt");
  });
}

function notice(text: Node | string, ...buttons: HTMLElement[]): HTMLElement {
  const attributes = { class: "coneviz-notice", role: "alert", hidden: "" };
  return element("div", attributes, text, element("div", {}, ...buttons));
}

export function workNotices(store: WorkStore, signal: AbortSignal): HTMLElement[] {
  const unreadable = () => store.unreadable().map((text) => `unreadable ${text.length}`);
  const dismiss = () => store.change((saved) => saved.answered.push(...unreadable()));
  const damage = notice(
    UNREADABLE,
    downloadUnreadable(store),
    deliberateButton("Dismiss", dismiss),
  );
  const question = element("span");
  const offer = notice(
    question,
    deliberateButton("Yes, it is mine", () => store.settleOldWork(true)),
    deliberateButton("No, leave it", () => store.settleOldWork(false)),
  );
  store.watch(({ answered }) => {
    damage.hidden = unreadable().every((name) => answered.includes(name));
    const old = store.oldWork();
    offer.hidden = !old;
    if (!old) return;
    const count = countAnswers(old);
    const name = old.student ? `under the name “${old.student}”` : "with no name";
    const text = `This browser holds ${count} earlier answer${count === 1 ? "" : "s"}, ${name}. Is this your work?`;
    if (question.textContent !== text) question.textContent = text;
  }, signal);
  return [damage, offer];
}
