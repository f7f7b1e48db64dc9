/** The slider over all steps, on a strip coloured by phase and marked at the rescalings. */

import { color, type Role } from "../draw";
import { border } from "../draw/pixels";
import { Surface } from "../draw/surface";
import { element, mark } from "../page/dom";
import { headline } from "../pictures/sentences";
import type { Moment, Run } from "../run/run";
import { whole } from "../run/words";
import { box, type Panel } from "./panel";
import type { Playback } from "./playback";

/** Where the coloured strip lies, in shares of the height. The marks stand above and below it. */
const STRIP = { top: 0.3, height: 0.4 };

export class Timeline implements Panel {
  private readonly slider = element("input", { type: "range", "aria-label": "Step", min: 0 });
  private readonly strip = box("strip");
  private readonly surface = new Surface(this.strip, () => this.paint());
  readonly element = box("timeline", this.strip, this.slider);
  private run: Run | undefined;

  constructor(playback: Playback) {
    this.surface.canvas.setAttribute("aria-hidden", "true");
    this.slider.addEventListener("input", () => playback.go(this.slider.valueAsNumber));
  }

  show({ run, step, playing }: Moment): void {
    if (run !== this.run) {
      this.run = run;
      this.slider.max = String(run.last);
      this.slider.title = run.method.timelineKey;
      this.paint();
    }
    if (this.slider.valueAsNumber !== step) this.slider.valueAsNumber = step;
    if (playing) return;
    const spoken = `${whole(step)} of ${whole(run.last)}: ${headline(run, step).tag}`;
    mark(this.slider, "aria-valuetext", spoken);
  }

  destroy(): void {
    this.surface.destroy();
  }

  private paint(): void {
    const { run } = this;
    const pen = run && this.surface.begin();
    if (!run || !pen) return;
    const { width, height } = pen;
    const column = (step: number) => (width * step) / Math.max(run.last, 1);
    const fill = (role: Role, left: number, wide: number, top: number, high: number) => {
      const box = { left, top: top * height, width: wide, height: high * height };
      pen.fill([border(box)], color(role));
    };
    for (const start of run.phaseStarts) {
      const [, end] = run.phaseAround(start);
      const [left, wide] = [column(start - 0.5), column(end + 1 - start)];
      // A start of Step 4 that fails is paler, and lower too, so that colour is not the only sign.
      const inset = run.kind(end) === "restart" ? 0.1 : 0;
      pen.opacity = inset ? 0.6 : 1;
      fill(roleAt(run, start), left, wide, STRIP.top + inset, STRIP.height - 2 * inset);
    }
    pen.opacity = 1;
    const tick = run.rescalings.length > width / 8 ? 1 : 3;
    const [top, high] = tick === 1 ? [0.08, 0.2] : [0.08, 0.84];
    for (const step of run.rescalings) fill("rescaling", column(step) - tick / 2, tick, top, high);
    for (const step of run.nested) fill("muted", column(step) - 0.5, 1, 0.76, 0.16);
    fill(headline(run, run.last).role, width - 4, 4, 0.08, 0.84);
  }
}

function roleAt(run: Run, step: number): Role {
  return step === run.last ? headline(run, step).role : run.method.phaseRole(run, step);
}
