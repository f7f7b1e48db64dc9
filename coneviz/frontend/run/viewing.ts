/** The traits of Python's `Player` that change what a picture shows. */

import type { Camera } from "../draw";
import type { Layer } from "./layers";

export type Space = "rescaled" | "original" | "both";
export const PANELS = [
  "section",
  "algorithm",
  "sentence",
  "certificate",
  "width",
  "potential",
  "export",
] as const;
export type PanelName = (typeof PANELS)[number];

export interface Viewing {
  space: Space;
  camera: Partial<Camera>;
  layers: readonly Layer[];
  panels: readonly PanelName[];
  simple: boolean;
  own: "beside" | "alone" | "off";
  own_camera: Partial<Camera>;
  lift: number;
  lift_camera: Partial<Camera>;
}

/** The simple view draws F this long, so that it fills the picture. */
export const SIMPLE_RADIUS = 3;
