/** Above three unknowns, how far inside each block the iterate is. A slice cannot show them all. */

import { element } from "../page/dom";
import { box, mark, type Panel, write } from "./panel";
import type { Moment } from "./playback";
import { number, whole } from "./words";

export class Slacks implements Panel {
  private readonly title = box("heading");
  private readonly list = element("ul");
  private readonly note = box("note");
  readonly element = box("slacks", this.note, this.title, this.list);

  show({ run, step }: Moment): void {
    const { slices, blocks, n, refutation } = run.scene;
    if (!slices) return;
    const [values, owners] = [slices.slack.row(step), slices.slack_block.row(step)];
    const through = run.scene.frames.lower[run.frame(step)] > 0 ? "z̄, x and d" : "x and d";
    const outlined = slices.outlined[slices.outline[step]] ?? step;
    const borrowed =
      outlined === step ? "" : ` The outline of F is that of step ${whole(outlined)}.`;
    const slice = `A slice of ${n} dimensions, through ${through}. The trail is turned into it.`;
    const shadow = `The cuts of the certificate, projected from ${n} dimensions to 3.`;
    write(this.note, refutation && step === run.last ? shadow : slice + borrowed);
    const some =
      values.length < blocks.length ? `The ${values.length} least slacks` : "Slack of each block";
    write(this.title, some);
    while (this.list.children.length > values.length) this.list.lastChild?.remove();
    while (this.list.children.length < values.length) {
      this.list.append(element("li", {}, element("span"), element("span"), element("span")));
    }
    const longest = Math.max(...values.map(Math.abs)) || 1;
    this.list.querySelectorAll("li").forEach((item, i) => {
      const [name, bar, value] = item.querySelectorAll("span");
      write(name, `${owners[i]}: ${blocks[owners[i]]}`);
      write(value, number(values[i], 2));
      bar.style.setProperty("--share", String(Math.abs(values[i]) / longest || 0));
      mark(item, "data-verdict", values[i] > 0 ? "holds" : "fails");
    });
  }
}
