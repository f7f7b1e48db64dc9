/** Full screen in large type: a step with its figure, or the figure alone. */

import { button, element } from "../page/dom";

type Mode = "step" | "figure";

/** Where the browser has no full screen, as on some phones, the window is filled instead. */
export class Hall {
  private readonly enter = button("Full screen", () => this.set(this.mode ? undefined : "figure"));
  private readonly words = button("", () => this.set(this.mode === "step" ? "figure" : "step"));
  readonly buttons = [this.words, this.enter];
  private mode: Mode | undefined;

  constructor(
    private readonly changed: () => void,
    signal: AbortSignal,
  ) {
    const leave = () => this.mode && this.set(undefined);
    this.enter.classList.add("coneviz-hall-button");
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || leave(), {
      signal,
    });
    document.addEventListener("keydown", (event) => event.key === "Escape" && leave(), { signal });
    this.label();
  }

  private set(mode: Mode | undefined): void {
    const root = document.documentElement;
    this.mode = mode;
    if (mode) root.dataset.cvHall = mode;
    else delete root.dataset.cvHall;
    if (mode && !document.fullscreenElement) root.requestFullscreen?.().catch(() => undefined);
    if (!mode && document.fullscreenElement) document.exitFullscreen();
    this.label();
    this.changed();
  }

  private label(): void {
    const label = this.mode ? "Leave full screen" : "Full screen";
    this.enter.replaceChildren(element("span", {}, label));
    this.enter.ariaLabel = label;
    this.words.textContent = this.mode === "step" ? "Hide the text" : "Show the text";
    this.words.hidden = !this.mode;
  }
}
