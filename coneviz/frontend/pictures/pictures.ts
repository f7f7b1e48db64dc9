/**
 * The pictures of a moment, as plain data. The screen, a printed figure and a GIF all take them
 * from here, so a new entry of `MAIN_PICTURES` appears in all three.
 */

import { type Camera, DEFAULT_CAMERA, validCamera } from "../draw/camera";
import type { Drawing } from "../draw/drawing";
import { ownDrawing } from "../own/picture";
import { lettered, wouldBeEmpty } from "../run/inner_letters";
import type { Moment, Run } from "../run/run";
import { originalSight, rescaledSight } from "../run/step_geometry";
import type { PanelName, Viewing } from "../run/viewing";
import { needsMagnifier } from "../run/windows";
import { sectionOf } from "./section";
import { type MainPicture, spaceOf, spacePicture } from "./spaces";

const COMPACT_PANELS: readonly PanelName[] = ["section", "sentence"];

/** From left to right. */
export const MAIN_PICTURES: readonly MainPicture[] = [
  spacePicture("original", originalSight),
  spacePicture("rescaled", rescaledSight),
];

export function cameraOf(picture: MainPicture, run: Run, view: Viewing): Camera {
  return validCamera({ ...picture.home(run, view), ...view.camera });
}

/** Where the problem's own picture stands. A run without one shows its cone, whatever is asked. */
export function ownPlace(run: Run, view: Viewing): Viewing["own"] {
  return run.scene.own ? view.own : "off";
}

/** Whether a panel is switched on, belongs to this view, and has something to show. */
export function hasPanel(
  run: Run,
  view: Viewing & { compact?: boolean },
  name: PanelName,
): boolean {
  if (!view.panels.includes(name) || wouldBeEmpty(run, name)) return false;
  if ((view.compact || view.simple) && !COMPACT_PANELS.includes(name)) return false;
  if (name !== "section") return true;
  return ownPlace(run, view) !== "alone" && (!view.simple || needsMagnifier(run));
}

/** Those that are shown, each with its name: the problem's own, and then those of its cone. */
export function mainPictures(moment: Moment, view: Viewing): [string, Drawing][] {
  const { run } = moment;
  const place = ownPlace(run, view);
  const cones = MAIN_PICTURES.filter((picture) => place !== "alone" && picture.isShown(run, view));
  const pictures = cones.map((picture): [string, Drawing] => [
    picture.name,
    { ...picture.describe(moment, view), camera: cameraOf(picture, run, view) },
  ]);
  if (!run.scene.own || place === "off") return pictures;
  return [["own", ownDrawing(run.scene.own, moment, view)], ...pictures];
}

export function sectionPicture(moment: Moment, view: Viewing): Drawing {
  const original = spaceOf(moment.run, view) === "original";
  const sight = original ? originalSight(moment) : rescaledSight(moment);
  const { title, shapes } = lettered(moment.run, sectionOf(moment, sight, view));
  return { dim: 2, bounds: [-1, 1, -1, 1], camera: DEFAULT_CAMERA, framed: true, title, shapes };
}
