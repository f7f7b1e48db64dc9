/** The problem's own picture as a part of the player. */

import { LiftControls, OwnFrame } from "../own/frame";
import { LIFT_CAMERA } from "../own/lift";
import { ownDrawing } from "../own/picture";
import { mark } from "../page/dom";
import { ownPlace } from "../pictures/pictures";
import type { Moment } from "../run/run";
import type { Panel } from "./panel";
import type { Session, Settings } from "./session";

export class OwnView implements Panel {
  private readonly frame = new OwnFrame();
  readonly element = this.frame.element;
  private readonly lift = new LiftControls(
    (lift) => this.session.set({ lift }),
    () => this.redraw(),
  );

  constructor(private readonly session: Session) {
    const { stage, tools } = this.frame;
    tools.append(this.lift.button, this.lift.slider);
    // The lift is turned apart from the flat picture, whose zoom would not suit it.
    stage.onCamera = () =>
      session.set({ [this.isLifted ? "lift_camera" : "own_camera"]: stage.chosenCamera });
  }

  /** Put the picture before `next` on the page, if the run has one and it is wanted. */
  arrange(next: HTMLElement): void {
    const { run, settings } = this.session;
    const { own } = run.scene;
    this.element.hidden = ownPlace(run, settings) === "off";
    if (this.element.hidden) this.element.remove();
    else if (this.element.nextElementSibling !== next) next.before(this.element);
    mark(this.element, "data-kind", own?.kind ?? null);
    this.frame.tools.hidden = !own?.lift;
  }

  show(moment: Moment, settings: Settings): void {
    const { own } = moment.run.scene;
    if (!own) return;
    this.lift.follow(settings.lift);
    const { isLifted } = this;
    this.frame.stage.home = isLifted ? LIFT_CAMERA : own.camera;
    this.frame.show(ownDrawing(own, moment, { ...settings, lift: this.lift.progress }));
    this.lift.slider.hidden = !isLifted;
    mark(this.element, "data-lift", isLifted ? String(this.lift.progress) : null);
  }

  redraw(): void {
    if (!this.element.hidden) this.show(this.session.playback.moment, this.session.settings);
  }

  destroy(): void {
    this.lift.halt();
    this.frame.stage.destroy();
  }

  private get isLifted(): boolean {
    return this.lift.progress > 0 && !!this.session.run.scene.own?.lift;
  }
}
