/** What a live page says of its Python: how far it has come, or why there is none. */

import { linkInAddress } from "../page/address";
import { button, element, write } from "../page/dom";
import { onPythonState, pythonState } from "../page/host";
import { withTabStorage } from "../page/tab_storage";
import type { Progress } from "./messages";
import { keepOffline, type OfflineState } from "./offline";
import { canInterrupt, type Observer } from "./python";

const NEWS_MILLISECONDS = 3000;
const CANNOT_INTERRUPT = "In this browser a long experiment cannot be cancelled.";

/** A reason that holds for the whole site is told once in a tab, and not on every page. */
function isFirstMention(reason: string): boolean {
  const key = "coneviz-not-saved";
  const earlier = withTabStorage((tab) => tab.getItem(key));
  withTabStorage((tab) => tab.setItem(key, reason));
  return earlier !== reason;
}

export class Status implements Observer {
  private readonly stage = element("b");
  private readonly meter = element("progress", { "aria-label": "Starting Python" });
  private readonly advice = element("span");
  private readonly root = element(
    "div",
    { class: "coneviz-python", role: "status" },
    ...[this.stage, this.meter, this.advice],
  );
  private readonly notice = document.querySelector<HTMLElement>("details.coneviz-recorded");
  private timer = 0;
  private keepsOffline = false;

  constructor(private readonly retry: () => void) {
    document.body.append(this.root);
    const showState = () => {
      if (this.notice) this.notice.hidden = pythonState() !== "failed";
      if (pythonState() !== "ready") return;
      this.news("Python is ready.", canInterrupt() ? "" : CANNOT_INTERRUPT);
      if (!this.keepsOffline) keepOffline((state) => this.offline(state));
      this.keepsOffline = true;
    };
    onPythonState(showState, new AbortController().signal);
  }

  progress({ stage, share }: Progress): void {
    const advice = linkInAddress()
      ? "The link’s settings will appear when Python is ready."
      : "You can begin: nothing you do is lost.";
    this.show(`${stage}…`, advice);
    this.meter.hidden = false;
    if (share === undefined) this.meter.removeAttribute("value");
    else this.meter.value = share;
  }

  failure(reason: string): void {
    const dismiss = button("Dismiss", () => this.hide());
    const again = location.protocol === "file:" ? [] : [button("Try again", this.retry)];
    this.show("This page is a recording.", reason);
    this.advice.append(" ", ...again, dismiss);
    this.notice?.querySelector(".coneviz-reason")?.replaceChildren(reason);
  }

  /** A line that goes away by itself. */
  news(headline: string, advice = ""): void {
    if (pythonState() !== "ready") return;
    this.show(headline, advice);
    this.timer = window.setTimeout(() => this.hide(), NEWS_MILLISECONDS * (advice ? 3 : 1));
  }

  /** Only a change is news, so a site that was saved before says nothing. */
  private offline(state: OfflineState): void {
    const { dataset } = document.documentElement;
    const before = dataset.offline;
    dataset.offline = state.kind;
    if (state.kind === before) return;
    if (state.kind === "unavailable" && isFirstMention(state.reason)) {
      this.news("Not saved for offline use.", state.reason);
    }
    if (state.kind === "newer") this.news("The course has been updated.", "Reload to see it.");
    if (state.kind === "saved" && before) this.news("The course now works offline too.");
  }

  private show(headline: string, advice: string): void {
    clearTimeout(this.timer);
    // A screen reader would read out every change, even to the same words.
    write(this.stage, headline);
    write(this.advice, advice);
    [this.root.hidden, this.meter.hidden] = [false, true];
  }

  private hide(): void {
    this.root.hidden = true;
  }
}
