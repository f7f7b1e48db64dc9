/** A picture as plain data, and how it is painted: on a stage, in print and in a GIF alike. */

import { addAxes, addGlobe, addScaleBar } from "./backdrop";
import { addBorder } from "./border";
import { type Camera, type Framing, View } from "./camera";
import { addCone, aroundTheBall } from "./cone";
import { addHalfSpace } from "./halfspace";
import { Labeller, type PlacedLabel } from "./labels";
import { addArrow, addLabel, addPath, addPoints, addPolygon } from "./lines";
import type { Pen } from "./pen";
import { Layer, Picture } from "./picture";
import type { Box } from "./pixels";
import { addRegion } from "./region";
import { addRoom } from "./axes3d";
import { addBall, addEllipsoid, addGrid } from "./round";
import type { Shape, Vec } from "./shapes";
import { addSolid } from "./solid";
import { currentTheme } from "./theme";
import { Underlay } from "./underlay";

export interface Drawing extends Framing {
  shapes: readonly Shape[];
  camera: Camera;
  /** Stands above the picture. */
  title?: string | undefined;
  /** A few short lines in its top left corner. */
  caption?: string | undefined;
  /** A line in its bottom right corner, for what the page around it would say. Print only. */
  footnote?: string | undefined;
  /** Whether the shapes' `legend` entries stand below it. */
  legend?: boolean;
  /** Whether it is a window with a border. */
  framed?: boolean;
}

type Painters = {
  [Kind in Shape["kind"]]: (picture: Picture, shape: Extract<Shape, { kind: Kind }>) => void;
};

const PAINTERS: Painters = {
  cone: addCone,
  halfspace: addHalfSpace,
  arrow: addArrow,
  points: addPoints,
  path: addPath,
  polygon: addPolygon,
  ball: addBall,
  ellipsoid: addEllipsoid,
  grid: addGrid,
  globe: addGlobe,
  axes: addAxes,
  room: addRoom,
  border: addBorder,
  solid: addSolid,
  region: addRegion,
  label: addLabel,
  scalebar: addScaleBar,
};

/** Paints one drawing after another in the same place, and remembers what can stay as it was. */
export class Easel {
  private readonly labeller = new Labeller();
  private readonly underlay = new Underlay();

  /** Labels keep out of the `reserved` boxes, and clear of the handles at `knobs`. */
  paint(pen: Pen, drawing: Drawing, reserved: Box[], knobs: readonly Vec[] = []): PlacedLabel[] {
    const view = new View(drawing, drawing.camera, pen.width, pen.height);
    const rings = knobs.map((knob) => view.pixel(view.eye(knob)));
    const picture = new Picture(view, pen, rings);
    for (const shape of aroundTheBall(drawing.shapes)) {
      (PAINTERS[shape.kind] as (picture: Picture, shape: Shape) => void)(picture, shape);
    }
    const key = backdropKey(drawing, view);
    this.underlay.show(pen, key, () => picture.paint(Layer.backdrop, Layer.axes));
    picture.paint(Layer.axes, Number.POSITIVE_INFINITY);
    picture.markKnobs();
    const whole = { left: 0, top: 0, width: pen.width, height: pen.height };
    return this.labeller.place(pen, picture.labels, whole, [...picture.reserved, ...reserved]);
  }
}

/** All that the look of the globe, the regions and the solids depends on. */
function backdropKey({ shapes, camera, turn }: Drawing, view: View): unknown[] {
  const globes = shapes.filter((shape) => shape.kind === "globe");
  const regions = shapes.filter((shape) => shape.kind === "region" || shape.kind === "solid");
  const framing = [view.dim, camera, turn, view.scale, view.pixel([0, 0, 0])];
  return [JSON.stringify([framing, globes]), currentTheme(), ...regions];
}
