/** A dot for each step, in its part: where the student is, and what is done. */

import { button, element } from "../page/dom";
import type { HeaderModel, Outline } from "../page/header_model";
import { onPythonState } from "../page/host";
import { proseOf } from "./outline";
import { counted } from "./recorded_tasks";
import { progress, type Work } from "./work";
import { storeOf } from "./work_store";

export class Trail {
  readonly root = element("div", { class: "coneviz-trail" });
  private readonly steps: Outline[];
  private readonly parts: string[];
  private readonly dots: HTMLElement[];
  private readonly groups: HTMLElement[];

  constructor(
    private readonly model: HeaderModel,
    go: (step: string) => void,
    signal: AbortSignal,
  ) {
    this.steps = model.get("steps");
    this.parts = [...new Set(this.steps.map((step) => step.part))];
    this.dots = this.steps.map(({ name }) => button("", () => go(name), { class: "" }));
    this.groups = this.parts.map((part) => {
      const dots = this.dots.filter((_, at) => this.steps[at].part === part);
      return element("div", { role: "group" }, ...dots);
    });
    this.root.append(...this.groups);
    storeOf(model).watch((work) => this.showWork(work), signal);
    onPythonState(() => this.showWork(storeOf(model).read()), signal);
    document.addEventListener("coneviz-step", () => this.name(), { signal });
    new ResizeObserver(() => this.centre()).observe(this.root);
    this.name();
  }

  /** What stands above the heading of a step. */
  captionOf(index: number): string {
    const step = this.steps[index];
    const fellows = this.steps.filter(({ part }) => part === step.part);
    const count = `${fellows.indexOf(step) + 1} of ${fellows.length}`;
    return step.part ? `Part ${this.parts.indexOf(step.part) + 1}: ${step.part} · ${count}` : count;
  }

  show(): void {
    this.steps.forEach(({ name }, at) => {
      const isCurrent = name === this.model.get("step");
      this.dots[at].ariaCurrent = isCurrent ? "step" : "false";
      this.dots[at].tabIndex = isCurrent ? 0 : -1;
    });
    this.centre();
  }

  /** Where the dots do not all fit, they scroll, and the current one is in the middle. */
  private centre(): void {
    const dot = this.dots.find((one) => one.ariaCurrent === "step");
    if (dot) this.root.scrollLeft = dot.offsetLeft - (this.root.clientWidth - dot.offsetWidth) / 2;
  }

  private name(): void {
    this.steps.forEach(({ name }, at) => {
      const section = document.querySelector(`.coneviz-step[data-name="${name}"]`);
      const heading = section && proseOf(section)?.querySelector("h2, h3")?.textContent;
      const label = [this.captionOf(at), heading?.replace("¶", "")].filter(Boolean).join(": ");
      this.dots[at].title = label;
      this.dots[at].ariaLabel = label;
    });
  }

  private showWork(work: Work): void {
    const page = this.model.get("course").page.name;
    const progressOf = (tasks: string[]) => progress(work, page, counted(work, page, tasks));
    this.steps.forEach(({ tasks }, at) => {
      const { done, total } = progressOf(tasks);
      this.dots[at].dataset.state = total === 0 ? "reading" : done === total ? "done" : "open";
    });
    this.parts.forEach((part, at) => {
      const tasks = this.steps.flatMap((step) => (step.part === part ? step.tasks : []));
      const { done, total } = progressOf(tasks);
      this.groups[at].ariaLabel = `${part || "This lesson"}: ${done} of ${total} tasks done`;
    });
  }
}
