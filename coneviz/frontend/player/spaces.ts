/** The picture of the rescaled or the original space: how it is framed, and its caption. */

import { max, range } from "d3-array";
import type { Camera, Framing } from "../draw/camera";
import { clamp, mean, minus, norm, ORIGIN, times } from "../draw/vectors";
import { hullRoom } from "../hull/shapes";
import { coneRadius, globeShapes } from "./globe";
import { lettered } from "./inner";
import { frameShown, type Moment } from "./moment";
import type { MainPicture, Viewing } from "./pictures";
import type { Run } from "./run";
import type { Space } from "./session";
import { centerOf, outlinesOf, type Sight, turnTo } from "./sight";
import { plainWidth, widthIn } from "./words";

/** Up to this reach, a small square on F fairly stands for the magnifier's window. */
const THIN_REACH = 0.15;
const MARGIN = 0.1;
/** The simple view turns the centre of F onto the second axis, and looks at it from the side. */
const SIDE_VIEW: Camera = { azimuth: 0.42, elevation: -0.16, zoom: 1 };

export function spacePicture(name: Space, sightOf: (moment: Moment) => Sight): MainPicture {
  return {
    name,
    isShown: (run, view) => [name, "both"].includes(spaceOf(run, view)),
    home: (run, view) => (view.simple && centerOf(run, 0) ? SIDE_VIEW : run.scene.camera),
    describe(moment, view) {
      const { run, step } = moment;
      const sight = sightOf(moment);
      const { center } = sight;
      const radius = coneRadius(run, view);
      const isThin = run.scene.frames.reach[sight.original ? 0 : run.frame(step)] < THIN_REACH;
      const framing: Framing =
        view.simple && center
          ? alongF(run, sight, radius, turnTo(center, run.scene.dim))
          : aroundGlobe(run, radius);
      return {
        ...framing,
        caption: lettered(run, captionOf(moment, sight, view)),
        shapes: lettered(run, globeShapes(moment, sight, view)),
        magnified:
          isThin && center ? times(center.point, view.simple ? 0.9 * radius : 1) : undefined,
      };
    },
  };
}

/** Only a method that rescales has two spaces. */
export function spaceOf(run: Run, view: Viewing): Space {
  return run.rescales ? view.space : "rescaled";
}

/** F lies across the picture and fills it, with room behind its tip for x. The scale never moves. */
function alongF(run: Run, { center }: Sight, radius: number, turn: Framing["turn"]): Framing {
  const reach = max(run.company, ({ scene }) => max(scene.frames.reach)) ?? 0;
  const behind = run.scene.ellipsoids ? 1.65 : Math.max(1, hullRoom(run));
  const half = MARGIN + clamp(radius * Math.sin(Math.atan(reach)), behind, radius);
  const length = MARGIN + (radius + behind) / 2;
  return {
    dim: run.scene.dim,
    bounds: [-length, length, -half, half],
    turn,
    pivot: times(center?.point ?? ORIGIN, (radius - behind) / 2),
    focus: times(center?.point ?? ORIGIN, radius / 2),
  };
}

/** One framing for the whole run: the unit ball, F in every frame, and the first ellipsoids. */
function aroundGlobe(run: Run, radius: number): Framing {
  const half = MARGIN + (max(run.company, (each) => enclosing(each, radius).half) ?? 1);
  return {
    dim: run.scene.dim,
    bounds: [-half, half, -half, half],
    turn: undefined,
    pivot: enclosing(run, radius).pivot,
    focus: centerOf(run, 0)?.point,
  };
}

const enclosures = new WeakMap<Run, { radius: number; pivot: Framing["pivot"]; half: number }>();

/** A ball that holds all that is drawn, so that it stays in sight however it is turned. */
function enclosing(run: Run, radius: number) {
  const known = enclosures.get(run);
  if (known?.radius === radius) return known;
  const { frames, ellipsoids } = run.scene;
  const rim = range(frames.lower.length).flatMap((frame) => {
    const center = centerOf(run, frame);
    return center ? (outlinesOf(run, frame).cone?.rays ?? [center.point]) : [];
  });
  const pivot = rim.length > 0 && !ellipsoids ? times(mean(rim), (radius - 1) / 2) : ORIGIN;
  const farthest = max(rim, (ray) => norm(minus(times(ray, radius), pivot))) ?? 0;
  const found = {
    radius,
    pivot,
    half: Math.max(farthest, ellipsoids ? 1.55 : Math.max(1, hullRoom(run) - MARGIN) + norm(pivot)),
  };
  enclosures.set(run, found);
  return found;
}

/** Two lines: which space this is, and the width of F in it. */
function captionOf(moment: Moment, sight: Sight, { simple }: Viewing): string {
  const { run, step } = moment;
  const { slices, refutation, n } = run.scene;
  if (refutation && step === run.last)
    return `Original space\n${slices ? "shadows of " : ""}the cuts${simple ? "" : " Aᵀλ"}`;
  const frame = sight.original ? 0 : frameShown(moment);
  if (simple) {
    const where = slices ? `a slice of ${n} dimensions` : sight.original ? "original space" : "";
    return `Width of F: ${plainWidth(run, frame)}\n${where}`.trim();
  }
  const space = sight.original || !run.rescales ? "Original" : "Rescaled";
  return `${space} ${slices ? "slice" : "space"}\n${widthIn(run, frame)}`;
}
