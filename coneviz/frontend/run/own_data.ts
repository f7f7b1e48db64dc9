/** The problem's own picture as the browser reads it. `coneviz/scenes/own/picture.py` explains it. */

import type { Bounds, Camera } from "../draw/camera";
import type { Shape } from "../draw/shapes";
import type { Numbers, Table } from "./table";

export const PLACES = ["outside", "inside", "nowhere"] as const;

export interface Track {
  shapes: Shape[];
  shown: Numbers;
  fields: Record<string, Table | Numbers>;
  echoes: Shape[];
  chosen: Table | null;
  flickers: boolean;
}

export interface Lift {
  room: Shape;
  apex: Numbers;
  floor: Table;
  raised: Table;
  tips: Table;
  cone: Shape;
  iterate: Table;
  point: string;
  note: string;
}

export interface Own {
  kind: "region" | "solid" | "points" | "motion" | "forces";
  dim: 2 | 3;
  title: string;
  note: string;
  bounds: Bounds;
  camera: Camera;
  focus: Numbers;
  origin: Numbers;
  units: Numbers;
  backdrop: Shape[];
  tracks: Track[];
  names: string[];
  values: Table;
  place: Numbers;
  said: Numbers;
  texts: string[];
  lift: Lift | null;
}
