/** A list of tasks, or one step of a lesson: its proof's buttons and its tasks. */

import type { RenderProps } from "@anywidget/types";
import { classroom } from "../lesson/classroom";
import { FigureView } from "../lesson/figure";
import { loopDiagram } from "../lesson/loop_diagram";
import { goTo, onPlace } from "../lesson/outline";
import { proofButtons } from "../lesson/proof";
import { askForHint, classLinesOf, RESUME, taskCard, type TasksModel } from "../lesson/task";
import { attemptAt } from "../lesson/work";
import { storeOf } from "../lesson/work_store";
import { button, element } from "../page/dom";
import type { HeaderModel, Outline } from "../page/header_model";
import { inVoila } from "../page/host";

/** Tell the kernel which tasks the browser remembers as tried, and as solved. */
function shareWork(model: TasksModel, signal: AbortSignal): void {
  const names = model.get("items").map((item) => item.name);
  const store = storeOf(model);
  const share = () => {
    const attempt = (name: string) => attemptAt(store.read(), model.get("page"), name);
    model.set("tried", names.filter((name) => attempt(name)?.tried).sort());
    model.set(
      "solved",
      names.filter((name) => attempt(name)?.verdict === "right"),
    );
    model.save_changes();
  };
  // After "Start again" the header must reset the figures first, or they would earn new ticks.
  store.watch(() => queueMicrotask(share), signal);
}

/** Where the browser has no full screen, as on an iPhone, the figure fills the window instead. */
function enlarge(figure: HTMLElement): void {
  if (document.fullscreenElement) document.exitFullscreen();
  else if (figure.popover) figure.popover = null;
  else if (document.fullscreenEnabled && figure.requestFullscreen) figure.requestFullscreen();
  else {
    figure.popover = "manual";
    figure.showPopover?.();
  }
}

/** JupyterLab has no stage, so there each step has a view of its figure, drawn once it is seen. */
function ownFigure(header: HeaderModel, step: Outline, section: HTMLElement, signal: AbortSignal) {
  const view = new FigureView(header.widget_manager, signal);
  const place = element("div", { class: "coneviz-step-figure" }, view.root);
  place.append(button("Full screen", () => enlarge(place)));
  const reach = () => header.get("step") === step.name || goTo(header, step.name);
  const mark = () => {
    place.dataset.current = String(header.get("step") === step.name);
  };
  const watcher = new IntersectionObserver(
    (sightings) => {
      const share = sightings[sightings.length - 1].intersectionRatio;
      if (share > 0) view.show(step.figure);
      if (share > 0.6) reach();
    },
    { threshold: [0.01, 0.61] },
  );
  watcher.observe(place);
  signal.addEventListener("abort", () => watcher.disconnect());
  for (const type of ["pointerdown", "focusin"]) section.addEventListener(type, reach, true);
  onPlace(header, mark, signal);
  mark();
  return place;
}

/** With the figure alone on the projector, the lecturer finds a step's tallies in its bar. */
function showInBar(header: HeaderModel, step: Outline, lines: HTMLElement[], signal: AbortSignal) {
  const mark = () => {
    for (const line of lines) line.hidden = header.get("step") !== step.name;
  };
  classroom().barSlot.append(...lines);
  onPlace(header, mark, signal);
  mark();
}

/** Only at its own step has a task the right settings, and only the room knows if it is held. */
function resumeChecks(
  header: HeaderModel,
  step: Outline,
  cards: HTMLElement[],
  signal: AbortSignal,
) {
  const resume = () => {
    const isHere = header.get("ready") && header.get("reached").startsWith(`${step.name}/`);
    const isKnown = !header.get("in_room") || classroom().heard.place !== undefined;
    if (isHere && isKnown) for (const card of cards) card.dispatchEvent(new Event(RESUME));
  };
  for (const change of ["change:ready", "change:reached"]) header.on(change, resume);
  classroom().watch(resume, signal);
}

async function render({ model, el, signal }: Omit<RenderProps, "model"> & { model: TasksModel }) {
  const cards = model.get("items").map((_, index) => taskCard(model, index, signal));
  const list = element("div", { class: "coneviz-tasks" }, ...cards);
  const step = model.get("outline");
  shareWork(model, signal);
  if (!step) {
    el.append(list);
    return;
  }
  const header = (await model.widget_manager.get_model(step.header)) as HeaderModel;
  const section = element("div", { class: "coneviz-step", "data-name": step.name }, list);
  if (step.lines > 0) list.prepend(proofButtons(header, step, section, signal));
  if (step.loop) list.prepend(loopDiagram(step.loop));
  // A hint may name a setting to change, and only the current step's settings are in force.
  header.on("change:reached", () => {
    if (signal.aborted || !header.get("reached").startsWith(`${step.name}/`)) return;
    for (const index of cards.keys()) askForHint(model, index);
  });
  resumeChecks(header, step, cards, signal);
  if (!inVoila()) section.append(ownFigure(header, step, section, signal));
  else if (header.get("in_room")) {
    const lines = cards.flatMap((_, index) => classLinesOf(model, index, signal));
    showInBar(header, step, lines, signal);
  }
  el.append(section);
  document.dispatchEvent(new Event("coneviz-step"));
}

export default { render };
