/** The geometry of one moment, in the rescaled or in the original space. */

import { range } from "d3-array";
import { between, cross, dot, minus, times, type Triple, unit } from "../draw/vectors";
import { apply, type LinearMap, mapOf, onNormals, product, withNormOne } from "./maps";
import type { Moment, Run } from "./run";
import type { Outline } from "./scene";
import type { Center, Cone, Sight } from "./sight";

const TRAIL_STEPS = 40;

export function rescaledSight({ run, step, morph }: Moment): Sight {
  const still = stillSight(run, step);
  if (run.kind(step) !== "rescaling") return still;
  const squeeze = run.method.squeeze(run, step, 0, morph);
  return {
    ...mapped(still, squeeze),
    center: still.center && movingCenter(run, step, still.center, morph),
    stretch: squeeze,
  };
}

export function originalSight({ run, step, morph }: Moment): Sight {
  const { frames, slices, dim } = run.scene;
  const still = stillSight(run, step);
  const along = unit(still.x);
  const before = mapOf(slices?.basis.vectors(step) ?? frames.basis.vectors(run.frame(step)));
  const B = withNormOne(product(before, run.method.squeeze(run, step, morph, 0)), dim, along);
  const seen = {
    ...mapped(still, product(B, run.method.squeeze(run, step, 0, morph))),
    original: true,
  };
  if (!slices) return { ...seen, ...outlinesOf(run, 0), center: centerOf(run, 0), stretch: B };
  const center =
    run.frame(step) > 0 && still.center ? { ...still.center, radius: 0 } : still.center;
  return { ...seen, center, stretch: B };
}

export function centerOf(run: Run, frame: number): Center | null {
  const { center, axes, lower } = run.scene.frames;
  const point = center.vector(frame);
  return Number.isNaN(point[0]) ? null : { point, axes: axes.vectors(frame), radius: lower[frame] };
}

/** The rotation that takes a centre to the right of the simple view, and its first axis up. */
export function turnTo({ point, axes }: Center, dim: number): LinearMap {
  return dim === 2
    ? mapOf([point, [-point[1], point[0], 0]])
    : [cross(point, axes[0]), point, axes[0]];
}

export function outlinesOf(run: Run, frame: number): Pick<Sight, "cone" | "blocks" | "dual"> {
  const { outlines } = run.scene;
  const read = (outline: Outline | null | undefined) =>
    outline ? { rays: outline.rays.vectors(frame), inside: outline.inside.vector(frame) } : null;
  return {
    cone: read(outlines?.cone),
    blocks: outlines?.blocks.map(read) ?? [],
    dual: read(outlines?.dual),
  };
}

/** F as it was at the start and before each of the last `count` rescalings, the oldest first. */
export function earlierCones({ run, step, morph }: Moment, count: number) {
  const { slices } = run.scene;
  const newest = run.frame(step) - (morph > 0 ? 0 : 1);
  const recent = range(Math.max(newest - count + 1, 1), newest + 1);
  // Each step has a slice of its own, so only the F that is being rescaled belongs in it.
  const frames = newest < 0 ? [] : slices ? [newest].filter(() => morph > 0) : [0, ...recent];
  return frames.flatMap((frame) => {
    const center = centerOf(run, frame);
    const { cone } = slices ? stillSight(run, step) : outlinesOf(run, frame);
    return center && cone ? [{ cone, center, frame, age: newest - frame }] : [];
  });
}

/** A step in its own frame, before any morph. */
export function stillSight(run: Run, step: number): Sight {
  const { steps, slices } = run.scene;
  const [start] = run.searchAround(step);
  const trail = range(Math.max(start, step - TRAIL_STEPS), step + 1).map((earlier) => {
    const x = steps.x.vector(earlier);
    // Earlier iterates are not in this slice. Turned about the centre, they keep their angle to it.
    if (!slices || earlier === step) return x;
    const across = Math.sqrt(Math.max(steps.length[earlier] ** 2 - x[2] ** 2, 0));
    return [across, 0, x[2]] as Triple;
  });
  const center = centerOf(run, run.frame(step));
  const sight: Sight = {
    ...outlinesOf(run, run.frame(step)),
    original: false,
    borrowed: false,
    center,
    at: slices?.at.vector(step) ?? steps.x.vector(run.isUpdate(step) ? step - 1 : step),
    x: steps.x.vector(step),
    d: run.hasCut(step) ? steps.d.vector(step) : null,
    trail,
    stretch: null,
  };
  if (!slices || !center) return sight;
  const row = slices.outline[step];
  const cone = { rays: slices.rays.vectors(row), inside: center.point };
  return { ...sight, cone, borrowed: slices.outlined[row] !== step };
}

function mapped(sight: Sight, map: LinearMap): Sight {
  const normals = onNormals(map);
  const moved = (cone: Cone | null, by: LinearMap) =>
    cone && {
      rays: cone.rays.map((ray) => unit(apply(by, ray))),
      inside: unit(apply(by, cone.inside)),
    };
  return {
    ...sight,
    cone: moved(sight.cone, map),
    blocks: sight.blocks.map((block) => moved(block, map)),
    dual: moved(sight.dual, normals),
    at: apply(map, sight.at),
    x: apply(map, sight.x),
    d: sight.d && unit(apply(normals, sight.d)),
    trail: sight.trail.map((point) => apply(map, point)),
  };
}

/** Between the measured centres of two frames. The next frame's centre is not in a slice. */
function movingCenter(run: Run, step: number, from: Center, morph: number): Center {
  const squeeze = run.method.squeeze(run, step, 0, morph);
  const to = run.scene.slices ? null : centerOf(run, run.frame(step) + 1);
  const carried = unit(apply(squeeze, from.point));
  const awaited = to ? unit(apply(run.method.squeeze(run, step, 1, morph), to.point)) : carried;
  const point = unit(between(carried, awaited, morph));
  const unchanged = morph === 0 ? from.radius : 0;
  const radius = to ? from.radius * (to.radius / from.radius) ** morph : unchanged;
  if (run.scene.dim === 2) return { point, radius, axes: [[-point[1], point[0], 0]] };
  const leaning =
    run.method.blendsAxes && to
      ? between(from.axes[0], to.axes[0], morph)
      : apply(squeeze, from.axes[0]);
  const first = unit(minus(leaning, times(point, dot(leaning, point))));
  return { point, radius, axes: [first, cross(point, first)] };
}
