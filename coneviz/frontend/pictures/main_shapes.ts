/** The main picture: what a sight looks like in the drawing kit's shapes. */

import { max } from "d3-array";
import type { Shape } from "../draw";
import { radiusAround } from "../draw/cone";
import { minus, norm, ORIGIN } from "../draw/vectors";
import { type Layer, layersOf } from "../run/layers";
import { apply, product, transposed } from "../run/maps";
import { frameShown } from "../run/moment";
import type { Moment, Run } from "../run/run";
import type { Refutation } from "../run/scene";
import type { Sight } from "../run/sight";
import { earlierCones, outlinesOf, stillSight, turnTo } from "../run/step_geometry";
import { SIMPLE_RADIUS, type Viewing } from "../run/viewing";
import { blockName } from "../run/words";

/** A cone thinner than this is a line in the picture, with no room for its ball. */
const VISIBLE_WIDTH = 0.02;
const EARLIER_CONES = 6;

/** How far out F is drawn, in every frame: past the largest ball, which stands one unit out. */
export function coneRadius({ company }: Run, { simple }: Viewing): number {
  const widest = max(company, ({ scene }) => max(scene.frames.lower)) ?? 0;
  if (widest === 0) return 1;
  return simple ? SIMPLE_RADIUS : Math.max(1.4, radiusAround(widest));
}

export function mainShapes(moment: Moment, sight: Sight, view: Viewing): Shape[] {
  const { run, step } = moment;
  const { refutation } = run.scene;
  const [{ simple }, layers] = [view, layersOf(view)];
  if (refutation && step === run.last) return refutationShapes(run, refutation, layers);
  const radius = coneRadius(run, view);
  return [
    simple && sight.center
      ? { kind: "points", points: [ORIGIN], weight: 0.6, id: "origin" }
      : { kind: "globe", names: axisNames(moment, sight), axes: !simple },
    ...(simple ? growthRings(moment, sight, radius) : formerCone(moment, sight, radius)),
    ...coneShapes(moment, sight, layers, radius),
    ...run.method.shapes(moment, sight, view),
  ];
}

/** The user's names get a prime once a rescaling has changed what the coordinates measure. */
function unknownNames({ scene }: Run, rescaled: boolean): string[] {
  const own = scene.axes.map((name) => (rescaled ? `${name}′` : name));
  const names = own.length > 0 ? own : ["x₁", "x₂", "x₃"];
  return scene.n === 1 ? [names[0], "unused"] : names;
}

function axisNames(moment: Moment, sight: Sight): string[] {
  const { scene, method } = moment.run;
  if (!scene.slices) return unknownNames(moment.run, !sight.original && frameShown(moment) > 0);
  return [...method.sliceAxes, sight.center ? "" : "last unknown"];
}

function blockShapes(run: Run, blocks: Sight["blocks"]): Shape[] {
  return blocks.flatMap((block, index): Shape[] => {
    const [role, label] = [run.method.blockRole(index), blockName(run, index)];
    const id = `block ${index}`;
    if (!block) return [];
    // A block as thin as F lies under it, and is named in the magnifier instead.
    const isThin = block.rays.every((ray) => norm(minus(ray, block.inside)) < VISIBLE_WIDTH);
    return [
      { kind: "cone", ...block, fill: false, role, label: isThin ? "" : label, id, weight: 0.8 },
    ];
  });
}

/** The earlier cones, each turned so that its centre lies on that of F. */
function growthRings(moment: Moment, { center: now, original }: Sight, radius: number): Shape[] {
  const { dim } = moment.run.scene;
  if (!now || original) return [];
  const back = transposed(turnTo(now, dim));
  return earlierCones(moment, EARLIER_CONES).map(({ cone, center, frame, age }) => {
    const turn = product(back, turnTo(center, dim));
    const rays = cone.rays.map((ray) => apply(turn, ray));
    const shape = { kind: "cone", rays, inside: now.point, radius } as const;
    if (frame > 0) return { ...shape, weight: 0.55, opacity: 0.45, id: `earlier ${age}` };
    const isApart = now.radius > Math.max(3 * center.radius, VISIBLE_WIDTH);
    return {
      ...shape,
      role: "ink",
      weight: 0.5,
      opacity: 0.7,
      label: isApart ? "F at first" : "",
      id: "original",
    };
  });
}

/** During a rescaling, where F was when it began. */
function formerCone({ run, step, morph }: Moment, sight: Sight, radius: number): Shape[] {
  const isWide = (sight.center?.radius ?? 0) >= VISIBLE_WIDTH;
  const before = morph > 0 && isWide && !sight.original ? stillSight(run, step).cone : null;
  return before
    ? [{ kind: "cone", ...before, radius, fill: false, dashed: true, role: "muted" }]
    : [];
}

function coneShapes({ run }: Moment, sight: Sight, layers: readonly Layer[], radius: number) {
  const { cone, dual, center } = sight;
  const shapes = layers.includes("blocks") ? blockShapes(run, sight.blocks) : [];
  if (dual && layers.includes("dual")) {
    shapes.push({ kind: "cone", ...dual, role: "dual", label: "F*", id: "dual", opacity: 0.8 });
  }
  const isWide = (center?.radius ?? 0) >= VISIBLE_WIDTH;
  if (cone) {
    shapes.push({ kind: "cone", ...cone, radius, label: "F", id: "F", dashed: sight.borrowed });
  }
  if (center && center.radius > 0 && layers.includes("ball")) {
    const label = isWide ? "ball at z̄" : undefined;
    shapes.push({ kind: "ball", center: center.point, radius: center.radius, label, id: "ball" });
    shapes.push({ kind: "points", points: [center.point], role: "ball", weight: 0.55 });
  }
  return shapes;
}

/** The cuts of the certificate, in the original space, each with the plane that it stands on. */
function refutationShapes(run: Run, { parts, names }: Refutation, layers: readonly Layer[]) {
  const shapes: Shape[] = [
    { kind: "globe", names: unknownNames(run, false), axes: !run.scene.slices },
  ];
  if (layers.includes("blocks")) shapes.push(...blockShapes(run, outlinesOf(run, 0).blocks));
  names.forEach((label, index) => {
    const to = parts.vector(index);
    if (run.scene.dim === 2) shapes.push({ kind: "halfspace", normal: to, opacity: 0.45 });
    shapes.push({ kind: "arrow", to, role: "cut", label, id: `part ${index}` });
  });
  return shapes;
}
