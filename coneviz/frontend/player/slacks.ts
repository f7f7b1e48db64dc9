/** Above three unknowns, how far inside each block the iterate is. A slice cannot show them all. */

import { element } from "../page/dom";
import { box, mark, type Panel, write } from "./panel";
import type { Moment } from "./playback";
import { number } from "./words";

export class Slacks implements Panel {
  private readonly title = box("heading");
  private readonly list = element("ul");
  readonly element = box("slacks", this.title, this.list);

  show({ run, step }: Moment): void {
    const { slices, blocks } = run.scene;
    if (!slices) return;
    const [values, owners] = [slices.slack.row(step), slices.slack_block.row(step)];
    const some = values.length < blocks.length ? `: the ${values.length} least` : "";
    write(this.title, `Slack of each block${some}`);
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
