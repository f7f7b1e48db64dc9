/** The picture of the rescaled or the original space: how it is framed, and its caption. */

import { max, range } from "d3-array";
import { type Camera, type Framing, View } from "../draw/camera";
import type { Drawing } from "../draw/drawing";
import { between, mean, minus, norm, ORIGIN, times, type Triple, unit } from "../draw/vectors";
import { lettered } from "../run/inner_letters";
import { frameShown } from "../run/moment";
import type { Moment, Run } from "../run/run";
import type { Sight } from "../run/sight";
import { centerOf, outlinesOf, turnTo } from "../run/step_geometry";
import type { Space, Viewing } from "../run/viewing";
import { plainWidth, widthIn } from "../run/words";
import { coneRadius, mainShapes } from "./main_shapes";

/** Up to this reach, a small square on F fairly stands for the magnifier's window. */
const THIN_REACH = 0.15;
const MARGIN = 0.1;
/** The simple view turns the centre of F onto the second axis, and looks at it from the side. */
const SIDE_VIEW: Camera = { azimuth: 0.42, elevation: -0.16, zoom: 1 };

export interface MainPicture {
  name: string;
  isShown(run: Run, view: Viewing): boolean;
  /** The camera, where the user has not moved it. */
  home(run: Run, view: Viewing): Camera;
  /** `magnified` is the point that the section looks at, if that is too small to see here. */
  describe(
    moment: Moment,
    view: Viewing,
  ): Omit<Drawing, "camera"> & { magnified?: Triple | undefined };
}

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
        shapes: lettered(run, mainShapes(moment, sight, view)),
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
  const { behind } = run.method.room(run);
  const { dim } = run.scene;
  const middle = (radius - behind) / 2;
  const [x, y] = new View({ dim }, SIDE_VIEW, 1, 1).eye(dim === 3 ? [0, middle, 0] : [middle, 0]);
  const [left, up] = [0, 1].map((i) => radius * (max(run.company, (each) => spread(each)[i]) ?? 0));
  const length = MARGIN + Math.max(radius - x, left + x);
  const half = MARGIN + Math.max(behind, up + Math.abs(y));
  return {
    dim,
    bounds: [-length, length, -half, half],
    turn,
    pivot: times(center?.point ?? ORIGIN, middle),
    focus: times(center?.point ?? ORIGIN, radius / 2),
  };
}

const spreads = new WeakMap<Run, number[]>();

/** How far F, cut off at length 1, ever reaches in the simple view: to the left, and up or down. */
function spread(run: Run): number[] {
  const known = spreads.get(run);
  if (known) return known;
  const { dim, frames, slices } = run.scene;
  const seen = range(slices?.outlined.length ?? frames.lower.length).flatMap((i) => {
    const center = centerOf(run, slices ? run.frame(slices.outlined[i]) : i);
    const rays = slices?.rays.vectors(i) ?? outlinesOf(run, i).cone?.rays;
    if (!center || !rays) return [];
    const { eye } = new View({ dim, turn: turnTo(center, dim) }, SIDE_VIEW, 1, 1);
    return (dim === 3 ? rimThrough(rays) : rays).map(eye);
  });
  const found = [max(seen, ([x]) => -x) ?? 0, max(seen, ([, y]) => Math.abs(y)) ?? 0];
  spreads.set(run, found);
  return found;
}

/** The rays, and more on the arcs between those that are far apart. */
function rimThrough(rays: Triple[]): Triple[] {
  return rays.flatMap((ray, i) => {
    const next = rays[(i + 1) % rays.length];
    const count = Math.ceil(8 * norm(minus(next, ray))) || 1;
    return range(count).map((k) => unit(between(ray, next, k / count)));
  });
}

/** One framing for the whole run: the unit ball, F in every frame, and the method's shapes. */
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
  const [{ frames }, { around, isCentred }] = [run.scene, run.method.room(run)];
  const rim = range(frames.lower.length).flatMap((frame) => {
    const center = centerOf(run, frame);
    return center ? (outlinesOf(run, frame).cone?.rays ?? [center.point]) : [];
  });
  const pivot = rim.length > 0 && !isCentred ? times(mean(rim), (radius - 1) / 2) : ORIGIN;
  const farthest = max(rim, (ray) => norm(minus(times(ray, radius), pivot))) ?? 0;
  const found = {
    radius,
    pivot,
    half: Math.max(farthest, around + norm(pivot)),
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
