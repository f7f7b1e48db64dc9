/** Two faint lines from the tip of F to the magnifier, which show what it is looking at. */

import type { Stage } from "../draw";
import type { Triple } from "../draw/vectors";
import { mark } from "../page/dom";
import { drawing } from "./panel";

const HALF_SIDE = 7;

export class Callout {
  private readonly square = drawing("path");
  private readonly lines = drawing("path");
  readonly element = drawing("svg", this.lines, this.square);
  private boxes: { own: DOMRect; from: DOMRect; to: DOMRect } | null = null;
  private target: { stage: Stage; point: Triple } | null = null;

  constructor(private readonly window: HTMLElement) {
    this.element.classList.add("coneviz-player-callout");
    this.element.setAttribute("aria-hidden", "true");
  }

  /** Forget where things are, since measuring them for every picture would cost a layout. */
  moved(): void {
    this.boxes = null;
    this.show(this.target);
  }

  show(target: { stage: Stage; point: Triple } | null): void {
    if (target?.stage !== this.target?.stage) this.boxes = null;
    this.target = target;
    const [square, lines] = this.paths();
    mark(this.square, "d", square);
    mark(this.lines, "d", lines);
  }

  private paths(): [string, string] {
    if (!this.target) return ["", ""];
    const { stage, point } = this.target;
    this.boxes ??= {
      own: this.element.getBoundingClientRect(),
      from: stage.overlay.getBoundingClientRect(),
      to: this.window.getBoundingClientRect(),
    };
    const { own, from, to } = this.boxes;
    const [across, down] = stage.project(point);
    const inSight = across > 0 && across < from.width && down > 0 && down < from.height;
    if (!inSight || to.left < from.right) return ["", ""];
    const [x, y] = [from.left - own.left + across, from.top - own.top + down];
    const [right, top, bottom] = [x + HALF_SIDE, y - HALF_SIDE, y + HALF_SIDE];
    const [edge, upper, lower] = [to.left - own.left, to.top - own.top, to.bottom - own.top];
    return [
      `M${right},${top}V${bottom}H${x - HALF_SIDE}V${top}Z`,
      `M${right},${top}L${edge},${upper + 3}M${right},${bottom}L${edge},${lower - 3}`,
    ];
  }
}
