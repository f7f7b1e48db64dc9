/**
 * A lesson in Voila or the static site. The text scrolls, and one stage beside or above it shows
 * the figure of the step that is being read.
 */

import { button, element } from "../page/dom";
import type { HeaderModel, Outline } from "../page/header_model";
import { FigureView } from "./figure";
import { Hall } from "./fullscreen";
import { goTo, onPlace, partsOfStep } from "./outline";
import { Trail } from "./step_dots";
import { guideTab } from "./tab_order";
import "./deck.css";

/** Steps that only fly past are not set up. */
const REST_MILLISECONDS = 90;
/** Where deck.css puts the figure above the text. */
const STACKED = "(max-width: 820px) and (orientation: portrait)";
const KEYS: Record<string, number> = { PageDown: 1, PageUp: -1, ArrowRight: 1, ArrowLeft: -1 };
const OWNS_ARROWS = "input, textarea, [role=slider], .coneviz-player, .coneviz-surface";

export class Deck {
  private steps: Outline[];
  private readonly view: FigureView;
  private readonly stage = element("div", { class: "coneviz-deck-stage" });
  private readonly trail: Trail;
  /** Where the page was last scrolled to by us, which says nothing of what the reader wants. */
  private placed = 0;
  /** How far down the page the current step began, when that was last measured. */
  private began = Number.NaN;
  private shown = "";
  private following = false;
  private timer = 0;
  private frame = 0;
  private width = innerWidth;

  constructor(
    private readonly model: HeaderModel,
    private readonly header: HTMLElement,
    extras: HTMLElement[],
    signal: AbortSignal,
  ) {
    this.steps = model.get("steps");
    this.view = new FigureView(model.widget_manager, signal);
    this.trail = new Trail(model, (name) => this.go(name), signal);
    const hall = new Hall(() => this.refit(), signal);
    const back = button("‹", () => this.move(-1), { "aria-label": "Previous step" });
    const next = button("Next ›", () => this.move(1), { "aria-label": "Next step" });
    const bar = element("nav", { class: "coneviz-deck-bar", "aria-label": "Steps" });
    bar.append(back, this.trail.root, next, ...extras, ...hall.buttons);
    this.stage.append(this.view.root);
    header.append(bar, this.stage);
    document.documentElement.classList.add("coneviz-deck");
    history.scrollRestoration = "manual";

    onPlace(model, () => this.show(), signal);
    model.on("change:reached", () => this.show());
    // A live site gives a step another figure, if its Python cannot draw the one that was recorded.
    model.on("change:steps", () => {
      this.steps = model.get("steps");
      this.view.show(this.steps[this.index].figure);
    });
    model.on(
      "change:line",
      () => model.get("line") && requestAnimationFrame(() => this.showLine()),
    );
    document.addEventListener("coneviz-step", () => this.layOutSoon(), { signal });
    document.addEventListener("scroll", () => this.scrolled(), { signal });
    document.addEventListener("keydown", (event) => this.pressed(event), { signal, capture: true });
    for (const type of ["focusin", "pointerdown"]) {
      document.addEventListener(type, (event) => this.entered(event), { signal });
    }
    // Mathematics is typeset late and moves the text, but the step being read must stay put.
    addEventListener("resize", () => this.resized(), { signal });
    new ResizeObserver(() => this.laidOut()).observe(document.body);
    this.view.onNeeds(() => this.layOutSoon());
    this.show();
  }

  private get index(): number {
    return Math.max(
      this.steps.findIndex(({ name }) => name === this.model.get("step")),
      0,
    );
  }

  /** The top and the bottom of the part of the window that the text scrolls through. */
  private readingArea(): [number, number] {
    const style = getComputedStyle(document.documentElement);
    const [top, bottom] = [style.scrollPaddingTop, style.scrollPaddingBottom];
    return [Number.parseFloat(top) || 0, innerHeight - (Number.parseFloat(bottom) || 0)];
  }

  private show(): void {
    const { model } = this;
    const step = this.steps[this.index];
    const place = `${model.get("step")}/${model.get("line")}`;
    this.stage.dataset.busy = String(model.get("reached") !== place);
    this.header.dataset.step = step.name;
    if (step.name === this.shown) return;
    this.shown = step.name;
    this.view.show(step.figure);
    this.trail.show();
    this.markSteps();
    this.makeRoom(true);
    this.began = this.beginning();
    if (!this.following) this.scrollToStep();
  }

  /**
   * Say what height the figure needs above the text. Within a step it only grows, so that little
   * moves. Setting it restyles the whole page, so it is left unset where the two stand side by side.
   */
  private makeRoom(afresh: boolean): void {
    const height = matchMedia(STACKED).matches ? this.view.leastHeight : 0;
    const { style } = document.documentElement;
    const earlier = Number.parseFloat(style.getPropertyValue("--figure-needs")) || 0;
    if (afresh || height > earlier + 1) {
      style.setProperty("--figure-needs", height ? `${height}px` : "");
    }
  }

  private go(name: string, line = 0): void {
    goTo(this.model, name, line);
    this.scrollToStep();
  }

  private move(by: number): void {
    const [here, there] = [this.steps[this.index], this.steps[this.index + by]];
    const line = this.model.get("line") + by;
    if (line >= 0 && line < here.lines) goTo(this.model, here.name, line);
    else if (there) this.go(there.name, by < 0 ? Math.max(there.lines - 1, 0) : 0);
    else if (by < 0) scrollTo(0, 0);
    else this.scrollPastSteps();
  }

  /** To what follows the last step: the lesson's summary, or else its footer. */
  private scrollPastSteps(): void {
    const section = partsOfStep(this.steps[this.index])[1];
    if (!section) return;
    const gap = Number.parseFloat(getComputedStyle(section).marginBottom);
    scrollBy(0, section.getBoundingClientRect().bottom + gap - this.readingArea()[0]);
  }

  /**
   * In full screen a clicker cannot scroll, so it first brings up the rest of a long text.
   * Within a proof each line brings itself into view, and every press must count as a line.
   */
  private readOn(): boolean {
    const [step, line] = [this.steps[this.index], this.model.get("line")];
    const section = partsOfStep(step)[1];
    if (!section || document.documentElement.dataset.cvHall !== "step") return false;
    if (line > 0 && (line < step.lines - 1 || step.tasks.length === 0)) return false;
    const [top, bottom] = this.readingArea();
    const hidden = section.getBoundingClientRect().bottom - bottom;
    if (hidden > 1) scrollBy(0, Math.min(hidden, 0.8 * (bottom - top)));
    return hidden > 1;
  }

  /** A proof's new line may lie below the window. Its buttons stand just under it. */
  private showLine(): void {
    const section = partsOfStep(this.steps[this.index])[1];
    section?.querySelector(".coneviz-proof")?.scrollIntoView({ block: "nearest" });
  }

  /** Make `step` the current one, and leave the text where the reader has put it. */
  private follow(step: Outline): void {
    if (step.name === this.model.get("step")) return;
    this.following = true;
    goTo(this.model, step.name);
    this.following = false;
  }

  private scrollToStep(): void {
    const [prose] = partsOfStep(this.steps[this.index]);
    if (this.index === 0) scrollTo(0, 0);
    else if (prose) scrollBy(0, prose.getBoundingClientRect().top - this.readingArea()[0]);
    this.placed = scrollY;
  }

  /** The steps arrive in a burst, and measuring after each would lay the page out each time. */
  private layOutSoon(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.laidOut());
  }

  /** The current step's text takes the focus, so that Tab stops there even if it has no task. */
  private markSteps(): void {
    this.steps.forEach((step, at) => {
      const [prose] = partsOfStep(step);
      prose?.setAttribute("data-eyebrow", this.trail.captionOf(at));
      prose?.setAttribute("tabindex", at === this.index ? "0" : "-1");
    });
  }

  private laidOut(): void {
    this.markSteps();
    const pushed = this.beginning() - this.began;
    this.makeRoom(false);
    this.began = this.beginning();
    if (scrollY === this.placed) this.scrollToStep();
    else if (Math.abs(pushed) >= 1) scrollBy(0, pushed);
  }

  private beginning(): number {
    const [prose] = partsOfStep(this.steps[this.index]);
    return prose ? prose.getBoundingClientRect().top + scrollY : Number.NaN;
  }

  /** A phone's bars and keyboard change only the height, and must not move the text. */
  private resized(): void {
    if (innerWidth === this.width) return;
    this.width = innerWidth;
    this.refit();
  }

  private refit(): void {
    this.makeRoom(true);
    this.scrollToStep();
  }

  private scrolled(): void {
    clearTimeout(this.timer);
    if (scrollY === this.placed) return;
    this.placed = Number.NaN;
    this.timer = window.setTimeout(() => this.followScroll(), REST_MILLISECONDS);
  }

  /** The step being read is the one with most of itself in view. */
  private followScroll(): void {
    const [top, bottom] = this.readingArea();
    const seen = this.steps.map((step) => {
      const [first, last] = partsOfStep(step).map((part) => part.getBoundingClientRect());
      return first ? Math.min(last.bottom, bottom) - Math.max(first.top, top) : -Infinity;
    });
    const most = Math.max(...seen);
    if (most > -Infinity) this.follow(this.steps[seen.indexOf(most)]);
  }

  /** The keyboard brings the whole step into view. Nothing may move under a pointer. */
  private entered(event: Event): void {
    const target = event.target as Element;
    const step = this.steps.find((one) => partsOfStep(one).some((part) => part.contains(target)));
    if (!step || step.name === this.shown) return;
    if (event.type === "pointerdown") this.follow(step);
    else {
      this.go(step.name);
      target.scrollIntoView({ block: "nearest" });
    }
  }

  /** A clicker sends Page Down and Page Up, or the arrow keys. */
  private pressed(event: KeyboardEvent): void {
    if (event.key === "Tab") {
      const parts = this.steps.map((step) => partsOfStep(step));
      guideTab(event, parts[this.index], parts.toSpliced(this.index, 1).flat());
    }
    const by = KEYS[event.key];
    const owner = event.key.startsWith("Page") ? "textarea" : OWNS_ARROWS;
    const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    // A player in its own full screen keeps the clicker for its steps.
    if (document.querySelector(".coneviz-player[data-projector]")) return;
    const tally = document.querySelector<HTMLDialogElement>(".coneviz-tally");
    if (tally && by) {
      event.preventDefault();
      tally.close();
      return;
    }
    if (!by || modified || (event.target as Element).closest(owner)) return;
    event.preventDefault();
    event.stopPropagation();
    if (by < 0 || !this.readOn()) this.move(by);
  }
}
