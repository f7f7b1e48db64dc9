/** Above three unknowns, how far inside each block the iterate is. A slice cannot show them all. */

import { element, mark, write } from "../page/dom";
import { sliceNote } from "../pictures/sentences";
import { lettered } from "../run/inner_letters";
import type { Moment } from "../run/run";
import { number } from "../run/words";
import { box, type Panel } from "./panel";

export class Slacks implements Panel {
  private readonly title = box("heading");
  private readonly list = element("ul");
  private readonly note = box("note");
  readonly element = box("slacks", this.note, this.title, this.list);

  show({ run, step }: Moment): void {
    const { slices, blocks } = run.scene;
    if (!slices) return;
    const [values, owners] = [slices.slack.row(step), slices.slack_block.row(step)];
    write(this.note, lettered(run, sliceNote(run, step)));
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
      write(name, `${run.scene.inner ? "" : `${owners[i]}: `}${blocks[owners[i]]}`);
      write(value, number(values[i], 2));
      bar.style.setProperty("--share", String(Math.abs(values[i]) / longest || 0));
      mark(item, "data-verdict", values[i] > 0 ? "holds" : "fails");
    });
  }
}
