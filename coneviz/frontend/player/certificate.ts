/** The panel that lists a step's certificate and its checks. */

import { element, write } from "../page/dom";
import { factsOf } from "../pictures/facts";
import type { Moment } from "../run/run";
import type { Fact } from "../run/telling";
import { box, type Panel } from "./panel";
import type { Session } from "./session";

const SIGNS = { holds: "✓", fails: "✗", presumed: "?" };

export class Certificate implements Panel {
  private readonly title = box("heading");
  private readonly list = element("ul", { tabindex: 0, "aria-label": "Certificate" });
  readonly element = box("certificate", this.title, this.list);

  constructor(private readonly session: Session) {}

  show({ run, step }: Moment): void {
    const { title, facts } = factsOf(run, step);
    write(this.title, title);
    // What can be opened comes first, where a long list does not hide it.
    const ordered = facts.toSorted((a, b) => Number("innerRun" in b) - Number("innerRun" in a));
    this.list.replaceChildren(...ordered.map((fact) => this.item(fact)));
  }

  private item({ text, verdict, innerRun }: Fact): HTMLElement {
    const item = element("li", {}, text);
    if (verdict) {
      item.dataset.verdict = verdict;
      item.prepend(element("span", { role: "img", "aria-label": verdict }, SIGNS[verdict]));
    }
    if (innerRun !== undefined) {
      const open = element("button", { type: "button", "data-needs-python": "" }, "Open inner run");
      open.addEventListener("click", () => this.session.openInner(innerRun));
      item.prepend(open, " ");
    }
    return item;
  }
}
