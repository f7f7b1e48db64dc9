/** An own picture on the page, with its words, its legend, and the controls of the lift. */

import { Stage } from "../draw";
import { Legend } from "../draw/legend";
import { clamp } from "../draw/vectors";
import { element, mark, write } from "../page/dom";
import type { OwnDrawing } from "./drawing";
import "./own.css";

const LIFT_SECONDS = 9;
const NOTCHES = 200;

const part = (name: string, ...children: Node[]) =>
  element("div", { class: `coneviz-own-${name}` }, ...children);

export class OwnFrame {
  private readonly title = part("title");
  private readonly verdict = part("verdict");
  private readonly values = part("values");
  private readonly window = part("window");
  private readonly key = part("key");
  private readonly note = part("note");
  private readonly legend = new Legend(this.key);
  readonly tools = part("tools");
  readonly stage = new Stage(this.window, { dim: 2 });
  readonly element = element(
    "div",
    { class: "coneviz-own" },
    ...[this.title, this.verdict, this.values, this.window, this.key, this.note, this.tools],
  );

  show(drawing: OwnDrawing): void {
    const { dim, bounds, focus, title = "", verdict, values } = drawing;
    this.stage.configure({ dim, bounds, focus, description: `${title}. ${verdict}. ${values}` });
    this.stage.camera = drawing.camera;
    this.stage.draw(drawing.shapes);
    this.legend.show(drawing.key);
    write(this.title, title);
    write(this.verdict, verdict);
    write(this.values, values);
    write(this.note, drawing.note);
    mark(this.element, "data-place", drawing.place);
  }
}

/** A button that plays the lift, and a slider that holds it anywhere. */
export class LiftControls {
  /** What is drawn. It lags behind the goal while the lift plays. */
  progress = 0;
  readonly button = element("button", { type: "button" });
  readonly slider = element("input", { type: "range", min: 0, max: NOTCHES, "aria-label": "Lift" });
  private goal = 0;
  private request = 0;

  constructor(
    choose: (goal: number) => void,
    private readonly redraw: () => void,
  ) {
    this.button.addEventListener("click", () => {
      this.glide(this.goal > 0 ? 0 : 1);
      choose(this.goal);
    });
    this.slider.addEventListener("input", () => {
      this.stand(this.slider.valueAsNumber / NOTCHES);
      choose(this.goal);
      redraw();
    });
    // A player would take the arrow keys for its steps.
    this.slider.addEventListener("keydown", (event) => event.stopPropagation());
    this.set(0);
  }

  /** Stand at `goal`, unless the lift is already on its way there. */
  follow(goal: number): void {
    if (goal !== this.goal) this.stand(goal);
  }

  halt(): void {
    cancelAnimationFrame(this.request);
  }

  private stand(goal: number): void {
    this.halt();
    this.goal = goal;
    this.set(goal);
  }

  private set(progress: number): void {
    this.progress = progress;
    this.slider.valueAsNumber = Math.round(progress * NOTCHES);
    write(this.button, this.goal > 0 ? "Back to the plane" : "Lift to a cone");
  }

  private glide(goal: 0 | 1): void {
    const [from, began] = [this.progress, performance.now()];
    const pace = (goal ? 1 : -6) / (1000 * LIFT_SECONDS);
    const advance = () => {
      this.set(clamp(from + pace * (performance.now() - began), 0, 1));
      this.redraw();
      if (this.progress !== goal) this.request = requestAnimationFrame(advance);
    };
    this.stand(goal);
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    this.set(from);
    this.request = requestAnimationFrame(advance);
  }
}
