/** One step of a site's page, or its figure, alone in the window: for a frame in slides or an LMS. */

import { element } from "../page/dom";
import { embedForm, stepAddress, withForm } from "../page/embedding";
import type { HeaderModel, Outline } from "../page/header_model";
import { passUnusedKeys } from "../page/outer_keys";
import { FigureView } from "./figure";
import type { Opening } from "./opening";
import { goTo, onPlace, partsOfStep, stepCalled } from "./outline";
import { proofButtons } from "./proof";
import { storeOf } from "./work_store";
import "./deck.css";
import "./embed.css";

const STATUS_LINES = "main > .coneviz-recorded, .coneviz-python";
const NOT_SAVED = "Answers are not saved here: the browser does not allow it.";

export class Embed {
  private readonly view: FigureView;
  private readonly stage = element("div", { class: "coneviz-deck-stage" });
  private readonly lines = element("div");
  private readonly status = element("div", { class: "coneviz-embed-status" });
  /** The whole page says this in its menu "My work". */
  private readonly unsaved = element("p", { class: "coneviz-embed-unsaved" }, NOT_SAVED);
  private shown: Outline | undefined;

  constructor(
    private readonly model: HeaderModel,
    private readonly header: HTMLElement,
    opening: Opening,
    private readonly signal: AbortSignal,
  ) {
    this.view = new FigureView(model.widget_manager, signal);
    this.stage.append(this.view.root);
    const bar = element("div", { class: "coneviz-deck-bar coneviz-embed-bar" });
    bar.append(this.lines, this.status, this.linkToWhole());
    header.append(bar);
    passUnusedKeys(signal);
    document.addEventListener("click", openElsewhere, { signal, capture: true });
    this.status.append(...document.querySelectorAll(STATUS_LINES));

    if (model.get("steps").length === 0) this.showPage();
    else if (opening.name !== undefined && !opening.place) hideCells();
    else this.showStep(opening.place);
  }

  /** A page without steps has no text to pick out. Its figure is the first picture in its link. */
  private showPage(): void {
    if (embedForm() !== "figure") return;
    const show = () => {
      const picture = Object.values(this.model.get("tracked")).find(({ model }) => model)?.model;
      if (!picture) return;
      hideCells();
      if (!this.stage.isConnected) this.header.append(this.stage);
      this.view.show({ controls: null, pictures: [picture], shares: [1], readout: null });
    };
    this.model.on("change:tracked", show);
    show();
  }

  /** The view keeps to the step of its address, even after "Start again" in another tab. */
  private showStep(place: Opening["place"]): void {
    const { model, signal } = this;
    const { classList, style } = document.documentElement;
    const follow = () => {
      if (place && model.get("step") !== place.step) goTo(model, place.step, place.line);
      if (place) place.line = model.get("line");
      this.show();
    };
    classList.add("coneviz-deck");
    hideCells();
    this.header.prepend(this.stage);
    // The step and the line change one after the other, and only the two together mean something.
    onPlace(model, () => queueMicrotask(follow), signal);
    model.on("change:reached", () => this.show());
    model.on("change:steps", () => {
      this.shown = undefined;
      this.show();
    });
    model.on("change:line", () => requestAnimationFrame(() => this.showLine()));
    document.addEventListener("coneviz-step", () => this.markText(), { signal });
    this.view.onNeeds(() => style.setProperty("--figure-needs", `${this.view.leastHeight}px`));
    const store = storeOf(model);
    store.watch(() => this.unsaved.toggleAttribute("hidden", store.isKept), signal);
    follow();
  }

  private show(): void {
    const { model } = this;
    const step = stepCalled(model, model.get("step")) ?? model.get("steps")[0];
    this.stage.dataset.busy = String(model.get("reached") !== `${step.name}/${model.get("line")}`);
    if (step.name === this.shown?.name) return;
    this.shown = step;
    this.header.dataset.step = step.name;
    this.view.show(step.figure);
    // These buttons stay in the bar, however long the text is, and also when it is not shown.
    const buttons = step.lines > 0 ? [proofButtons(model, step, element("div"), this.signal)] : [];
    this.lines.replaceChildren(...buttons);
    this.markText();
  }

  private markText(): void {
    const parts = this.shown ? partsOfStep(this.shown) : [];
    for (const cell of document.querySelectorAll(".jp-Cell")) {
      const isShown = parts.some((part) => cell.contains(part));
      cell.classList.toggle("coneviz-embedded", isShown);
    }
    parts[1]?.querySelector(".coneviz-task")?.before(this.unsaved);
  }

  /** `scrollIntoView` would also scroll the page around the frame. */
  private showLine(): void {
    const line = document.querySelector('.coneviz-embedded [data-line="current"]');
    if (!line?.clientHeight) return;
    const { top, bottom } = line.getBoundingClientRect();
    const style = getComputedStyle(document.documentElement);
    const above = top - Number.parseFloat(style.scrollPaddingTop);
    const below = bottom - innerHeight + Number.parseFloat(style.scrollPaddingBottom);
    scrollBy(0, Math.min(above, Math.max(below, 0)));
  }

  private linkToWhole(): HTMLElement {
    const { model } = this;
    const label = `Open the whole ${model.get("steps").length > 0 ? "lesson" : "page"}`;
    const link = element(
      "a",
      { target: "_blank", title: model.get("course").page.heading, "aria-label": label },
      element("span", {}, label),
      " ↗",
    );
    // With Python the address follows what the reader has changed.
    const aim = () => {
      const hasState = /[?&#]state=/.test(location.href);
      link.href = hasState ? withForm(location.href, null) : stepAddress(model.get("step"));
    };
    for (const type of ["pointerdown", "focus"]) link.addEventListener(type, aim);
    aim();
    return link;
  }
}

/** All but the header's, and those marked as the embedded step's. */
function hideCells(): void {
  document.body.classList.add("coneviz-no-cells");
}

/** Another page would not fit the frame, and would leave no way back. */
function openElsewhere({ target }: Event): void {
  const link = (target as Element).closest("a[href]:not([href^='#'], [target], [download])");
  link?.setAttribute("target", "_blank");
}
