/** The headline above the picture, and the sentence below it. */

import { element, mark, write } from "../page/dom";
import { headline, headlineInPlay, sentence, simpleCaption } from "../pictures/sentences";
import { lettered } from "../run/inner_letters";
import type { Moment } from "../run/run";
import { box, type Panel } from "./panel";
import type { Settings } from "./session";

export class Headline implements Panel {
  private readonly tag = element("b");
  private readonly text = element("span");
  readonly element = box("headline", this.tag, " ", this.text);

  show({ run, step, playing }: Moment): void {
    const { tag, role, text } = (playing ? headlineInPlay : headline)(run, step);
    write(this.tag, tag);
    write(this.text, lettered(run, text));
    mark(this.tag, "style", `--phase: var(--cv-${role})`);
  }
}

export class Sentence implements Panel {
  private readonly tag = element("b");
  private readonly text = element("span");
  readonly element = box("sentence", this.tag, this.text);

  show(moment: Moment, { simple }: Settings): void {
    const { run, step, playing } = moment;
    mark(this.element, "role", "status");
    // In play a screen reader could not keep up, so it is told only of the rescalings.
    const spoken = !playing || run.kind(step) === "rescaling";
    mark(this.element, "aria-live", spoken ? "polite" : "off");
    // The simple view has no headline, so its sentence names the phase.
    const plain = simple ? simpleCaption(moment) : null;
    mark(this.element, "style", plain && `--phase: var(--cv-${plain.role})`);
    write(this.tag, plain ? `${plain.tag} ` : "");
    write(this.text, lettered(run, plain?.text ?? sentence(run, step)));
  }
}
