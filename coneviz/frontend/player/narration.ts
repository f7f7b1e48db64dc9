/** The headline above the picture, and the sentence below it. */

import { element } from "../page/dom";
import { box, mark, type Panel, write } from "./panel";
import type { Moment } from "./playback";
import { headline, headlineInPlay, sentence } from "./story";

export class Headline implements Panel {
  private readonly tag = element("b");
  private readonly text = element("span");
  readonly element = box("headline", this.tag, " ", this.text);

  show({ run, step, playing }: Moment): void {
    const { tag, role, text } = (playing ? headlineInPlay : headline)(run, step);
    write(this.tag, tag);
    write(this.text, text);
    mark(this.tag, "style", `--phase: var(--cv-${role})`);
  }
}

export class Sentence implements Panel {
  readonly element = box("sentence");

  show({ run, step, playing }: Moment): void {
    mark(this.element, "role", "status");
    // In play a screen reader could not keep up, so it is told only of the rescalings.
    const spoken = !playing || run.kind(step) === "rescaling";
    mark(this.element, "aria-live", spoken ? "polite" : "off");
    write(this.element, sentence(run, step));
  }
}
