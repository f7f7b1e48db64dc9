/** The pictures: the main view of one space or both, and the magnified cross-section. */

import { max } from "d3-array";
import { type Bounds, Stage } from "../draw";
import type { Triple } from "../draw/vectors";
import type { Callout } from "./callout";
import { box, type Panel, write } from "./panel";
import { pictureShapes } from "./picture";
import type { Moment } from "./playback";
import type { Run } from "./run";
import { sectionOf } from "./section";
import type { Session, Settings } from "./session";
import { centerOf, originalSight, rescaledSight, type Sight } from "./sight";
import { headline } from "./story";
import { widthIn } from "./words";

/** Up to this reach, a small square on the globe fairly stands for the magnifier's window. */
const THIN_REACH = 0.15;

/** One framing for the whole run, with room for the largest ball and for the first ellipsoids. */
function boundsOf({ scene }: Run): Bounds {
  const half = Math.max(1.12, 1.04 + (max(scene.frames.lower) ?? 0), scene.ellipsoids ? 1.65 : 0);
  return [-half, half, -half, half];
}

/** Only the re-scaled perceptron has two spaces. */
function spaceOf(run: Run, settings: Settings): Settings["space"] {
  return run.scene.method === "rescaled" ? settings.space : "rescaled";
}

export class MainView implements Panel {
  private readonly views = (["original", "rescaled"] as const).map((space) => {
    const caption = box("caption");
    const element = box("space", caption);
    element.dataset.space = space;
    return { space, element, caption, stage: new Stage(element, { dim: 3 }) };
  });
  readonly element = box("spaces", ...this.views.map((view) => view.element));

  private target: { stage: Stage; point: Triple } | null = null;

  constructor(
    private readonly session: Session,
    callout: Callout,
  ) {
    for (const { stage } of this.views) {
      stage.onDrawn = () => callout.show(this.target);
      stage.onCamera = (camera) => {
        const isHome = JSON.stringify(camera) === JSON.stringify(stage.home);
        session.set({ camera: isHome ? {} : camera });
      };
    }
  }

  /** Take the camera from the settings. What they leave out is the run's own good angle. */
  aim(): void {
    const home = this.session.run.scene.camera;
    for (const { stage } of this.views) {
      stage.home = home;
      stage.camera = { ...home, ...this.session.settings.camera };
    }
  }

  show(moment: Moment, settings: Settings): void {
    const { run, step } = moment;
    const wanted = spaceOf(run, settings);
    for (const { space, element } of this.views) {
      const hidden = wanted !== "both" && wanted !== space;
      if (element.hidden !== hidden) element.hidden = hidden;
    }
    for (const { space, element, caption, stage } of this.views) {
      if (element.hidden) continue;
      const sight = space === "original" ? originalSight(moment) : rescaledSight(moment);
      const words = captionOf(moment, sight);

      const point = sight.center?.point;
      const isThin =
        point && run.scene.frames.reach[sight.original ? 0 : run.frame(step)] < THIN_REACH;
      if (space === wanted || space === "rescaled") this.target = isThin ? { stage, point } : null;
      const description = `${headline(run, step).text} ${words}`;
      stage.configure({
        dim: run.scene.dim,
        bounds: boundsOf(run),
        focus: centerOf(run, 0)?.point,
        description,
      });
      stage.draw(pictureShapes(moment, sight, settings.layers));
      write(caption, words);
    }
  }

  /** Keep labels off the captions, whose size follows the type's. */
  moved(): void {
    const em = Number.parseFloat(getComputedStyle(this.element).fontSize) || 14;
    for (const { stage } of this.views) stage.configure({ reserved: [[0, 0, 9 * em, 2.9 * em]] });
  }

  destroy(): void {
    for (const { stage } of this.views) stage.destroy();
  }
}

/** Two lines: which space this is, and the width of F in it. */
function captionOf({ run, step, morph }: Moment, sight: Sight): string {
  const { method, slices, refutation } = run.scene;
  if (refutation && step === run.last)
    return `Original space\n${slices ? "shadows of " : ""}the cuts Aᵀλ`;
  const space = sight.original || method !== "rescaled" ? "Original" : "Rescaled";
  const frame = sight.original ? 0 : run.frame(step) + Math.round(morph);
  return `${space} ${slices ? "slice" : "space"}\n${widthIn(run, frame)}`;
}

export class SectionView implements Panel {
  private readonly title = box("heading");
  readonly window = box("window");
  private readonly stage = new Stage(this.window, {
    dim: 2,
    bounds: [-1, 1, -1, 1],
    interactive: false,
  });
  readonly element = box("section", this.title, this.window);

  private hurriedThrough: { run: Run; frame: number; settings: Settings } | null = null;

  show(moment: Moment, settings: Settings): void {
    const { run, step, hurried } = moment;
    const { slices, ellipsoids } = run.scene;
    // While steps hurry by, neither x nor the cut is shown here, so nothing changes within a frame.
    const isStill = hurried && !slices && !ellipsoids && run.kind(step) !== "rescaling";
    const [before, frame] = [this.hurriedThrough, run.frame(step)];
    this.hurriedThrough = isStill ? { run, frame, settings } : null;
    if (isStill && before?.run === run && before.frame === frame && before.settings === settings)
      return;
    const original = spaceOf(run, settings) === "original";
    const sight = original ? originalSight(moment) : rescaledSight(moment);
    const { title, shapes } = sectionOf(moment, sight, settings.layers);

    this.stage.configure({ description: title });
    this.stage.draw(shapes);
    write(this.title, title);
  }

  destroy(): void {
    this.stage.destroy();
  }
}
