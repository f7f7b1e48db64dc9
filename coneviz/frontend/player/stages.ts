/** The pictures: the main view of one space or both, and the magnified cross-section. */

import { Stage } from "../draw";
import { box, type Panel, write } from "./panel";
import { pictureShapes } from "./picture";
import type { Moment } from "./playback";
import type { Run } from "./run";
import { sectionOf } from "./section";
import type { Session, Settings } from "./session";
import { originalSight, rescaledSight, type Sight } from "./sight";
import { headline } from "./story";
import { whole, widthIn } from "./words";

/** Only the re-scaled perceptron has two spaces. */
function spaceOf(run: Run, settings: Settings): Settings["space"] {
  return run.scene.method === "rescaled" ? settings.space : "rescaled";
}

export class MainView implements Panel {
  private readonly views = (["rescaled", "original"] as const).map((space) => {
    const caption = box("caption");
    const element = box("space", caption);
    element.dataset.space = space;
    return { space, element, caption, stage: new Stage(element, { dim: 3 }) };
  });
  readonly element = box("spaces", ...this.views.map((view) => view.element));

  constructor(private readonly session: Session) {
    for (const { stage } of this.views) {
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
      write(caption, words);
      stage.configure({ dim: run.scene.dim, description: `${headline(run, step).text} ${words}` });
      stage.draw(pictureShapes(moment, sight, settings.layers));
    }
  }

  destroy(): void {
    for (const { stage } of this.views) stage.destroy();
  }
}

function captionOf({ run, step, morph }: Moment, sight: Sight): string {
  const { method, slices, n, refutation } = run.scene;
  if (refutation && step === run.last) {
    return `Original space\n${slices ? `shadow from ${n} dimensions` : "the cuts Aᵀλ"}`;
  }
  const frame = sight.original ? 0 : run.frame(step) + Math.round(morph);
  const lines = method === "rescaled" ? [`${sight.original ? "Original" : "Rescaled"} space`] : [];
  lines.push(`width ${widthIn(run, frame)}`);
  if (slices) lines.push(`slice of ${n} dimensions`, `through ${sight.center ? "z̄, " : ""}x and d`);
  if (slices && sight.borrowed) {
    lines.push(`F as at step ${whole(slices.outlined[slices.outline[step]])}`);
  }
  return lines.join("\n");
}

export class SectionView implements Panel {
  private readonly title = box("heading");
  private readonly window = box("window");
  private readonly stage = new Stage(this.window, {
    dim: 2,
    bounds: [-1, 1, -1, 1],
    interactive: false,
  });
  readonly element = box("section", this.title, this.window);

  show(moment: Moment, settings: Settings): void {
    const original = spaceOf(moment.run, settings) === "original";
    const sight = original ? originalSight(moment) : rescaledSight(moment);
    const { title, shapes } = sectionOf(moment, sight, settings.layers);
    write(this.title, title);
    this.stage.configure({ description: title });
    this.stage.draw(shapes);
  }

  destroy(): void {
    this.stage.destroy();
  }
}
