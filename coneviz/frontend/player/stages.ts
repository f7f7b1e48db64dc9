/** The pictures: the main view of one space or both, and the magnified cross-section. */

import { Stage } from "../draw";
import type { Triple } from "../draw/vectors";
import { write } from "../page/dom";
import { cameraOf, MAIN_PICTURES, sectionPicture } from "../pictures/pictures";
import { headline } from "../pictures/sentences";
import { lettered } from "../run/inner_letters";
import type { Moment, Run } from "../run/run";
import type { Callout } from "./callout";
import { box, type Panel } from "./panel";
import type { Session, Settings } from "./session";

export class MainView implements Panel {
  private readonly views = MAIN_PICTURES.map((picture) => {
    const caption = box("caption");
    const element = box("space", caption);
    element.dataset.space = picture.name;
    return { picture, element, caption, stage: new Stage(element, { dim: 3 }) };
  });
  readonly element = box("spaces", ...this.views.map((view) => view.element));

  private target: { stage: Stage; point: Triple } | null = null;

  constructor(
    private readonly session: Session,
    callout: Callout,
  ) {
    for (const { stage } of this.views) {
      stage.onDrawn = () => callout.show(this.target);
      stage.onCamera = () => session.set({ camera: stage.chosenCamera });
    }
  }

  /** Take the camera from the settings. What they leave out is the run's own good angle. */
  aim(): void {
    const { run, settings } = this.session;
    for (const { picture, stage } of this.views) {
      stage.home = picture.home(run, settings);
      stage.camera = cameraOf(picture, run, settings);
    }
  }

  show(moment: Moment, settings: Settings): void {
    const { run, step } = moment;
    for (const { picture, element } of this.views) {
      const hidden = !picture.isShown(run, settings);
      if (element.hidden !== hidden) element.hidden = hidden;
    }
    for (const { picture, element, caption, stage } of this.views) {
      if (element.hidden) continue;
      const {
        shapes,
        caption: words = "",
        magnified,
        ...framing
      } = picture.describe(moment, settings);
      // The last picture is the one beside the section.
      this.target = magnified ? { stage, point: magnified } : null;
      stage.configure({
        ...framing,
        description: `${lettered(run, headline(run, step).text)} ${words}`,
      });
      stage.draw(shapes);
      write(caption, words);
    }
  }

  /** Keep labels off the captions, whose size follows the type's. */
  moved(): void {
    const em = Number.parseFloat(getComputedStyle(this.element).fontSize) || 14;
    for (const { stage } of this.views) stage.configure({ reserved: [[0, 0, 13 * em, 3.1 * em]] });
  }

  destroy(): void {
    for (const { stage } of this.views) stage.destroy();
  }
}

export class SectionView implements Panel {
  private readonly title = box("heading");
  readonly window = box("window");
  private readonly stage = new Stage(this.window, { dim: 2, interactive: false });
  readonly element = box("section", this.title, this.window);

  private hurriedThrough: { run: Run; frame: number; settings: Settings } | null = null;

  show(moment: Moment, settings: Settings): void {
    const { run, step, hurried } = moment;
    const moves = run.scene.slices || run.method.sectionMoves;
    // While steps hurry by, neither x nor the cut is shown here, so nothing changes within a frame.
    const isStill = hurried && !moves && run.kind(step) !== "rescaling";
    const [before, frame] = [this.hurriedThrough, run.frame(step) + run.lead()];
    this.hurriedThrough = isStill ? { run, frame, settings } : null;
    if (isStill && before?.run === run && before.frame === frame && before.settings === settings)
      return;
    const { title = "", shapes, dim, bounds } = sectionPicture(moment, settings);
    this.stage.configure({ dim, bounds, description: title });
    this.stage.draw(shapes);
    write(this.title, title);
  }

  destroy(): void {
    this.stage.destroy();
  }
}
