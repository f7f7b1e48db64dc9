/** The row below the picture: the buttons, the timeline, the step's number and the speed. */

import { element, mark, write } from "../page/dom";
import { passesKeys } from "../page/outer_keys";
import type { Moment } from "../run/run";
import { number, whole } from "../run/words";
import { control, icon, move, MOVES } from "./controls";
import { box, type Panel } from "./panel";
import type { Session, Settings } from "./session";
import { Timeline } from "./timeline";

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4];

export class Transport implements Panel {
  readonly element: HTMLElement;
  private readonly play: HTMLButtonElement;
  private readonly moves: HTMLButtonElement[];
  private readonly timeline: Timeline;
  private readonly counter = element("input", { type: "number", min: 0, "aria-label": "Go to" });
  private readonly total = element("span");
  private readonly speed = element("select", { "aria-label": "Speed", title: "Speed" });

  constructor(session: Session) {
    const { playback } = session;
    this.timeline = new Timeline(playback);
    this.play = control(() => playback.toggle());
    this.play.className = "coneviz-player-play";
    this.moves = MOVES.map(({ name, keys, icon: by, direction }) => {
      const button = control(() => move(playback, by, direction), icon(by));
      button.title = by === "rescaling" && passesKeys() ? name : `${name} (${keys})`;
      button.ariaLabel = name;
      Object.assign(button.dataset, { by, direction });
      return button;
    });
    this.counter.addEventListener("focus", () => playback.playing && playback.pause());
    this.counter.addEventListener("change", () => {
      const wanted = this.counter.valueAsNumber;
      playback.go(Number.isFinite(wanted) ? wanted : playback.step);
    });
    this.speed.addEventListener("change", () => session.set({ speed: Number(this.speed.value) }));
    const buttons = box("buttons", ...this.moves.toSpliced(3, 0, this.play));
    const place = box("place", this.counter, this.total, this.speed);
    this.element = box("transport", buttons, this.timeline.element, place);
  }

  show(moment: Moment, { speed }: Settings): void {
    const { run, step, playing } = moment;
    this.timeline.show(moment);
    const label = playing ? "Pause" : "Play";
    if (this.play.ariaLabel !== label) {
      this.play.ariaLabel = label;
      this.play.replaceChildren(icon(playing ? "pause" : "play"), label);
    }
    MOVES.forEach(({ direction, icon: by }, i) => {
      const atEnd = step === (direction > 0 ? run.last : 0);
      // A button that is truly disabled would drop the focus, and the keys with it.
      mark(this.moves[i], "aria-disabled", String(atEnd));
      mark(this.moves[i], "hidden", by === "rescaling" && run.rescalings.length === 0 ? "" : null);
    });
    if (this.counter.valueAsNumber !== step) this.counter.valueAsNumber = step;
    mark(this.counter, "max", String(run.last));
    mark(this.counter, "style", `--digits: ${String(run.last).length}`);
    write(this.total, `of ${whole(run.last)}`);
    if (Number(this.speed.value) !== speed) {
      const speeds = [...new Set([...SPEEDS, speed])].sort((a, b) => a - b);
      const option = (value: number) => element("option", { value }, `${number(value)}×`);
      this.speed.replaceChildren(...speeds.map(option));
      this.speed.value = String(speed);
    }
  }

  destroy(): void {
    this.timeline.destroy();
  }
}
