/** Where the magnifier looks: a small window on the plane ⟨z̄, p⟩ = 1, with one scale both ways. */

import { max, min, range } from "d3-array";
import { between, clamp, dot, ORIGIN, type Triple, times } from "../draw/vectors";
import type { Moment } from "./moment";
import type { Run } from "./run";
import type { Scene } from "./scene";
import type { Center, Cone } from "./step_geometry";

/** Outlines are cut off this many windows from the middle, which is well out of sight. */
const CLIP = 6;
/** A ray that misses the plane is taken to meet it very far away. */
const HORIZON = 1e-12;
/** The shares of the window that F takes at the start of a long run, and at its end. */
const FIRST_SHARE = 0.2;
const LAST_SHARE = 0.86;
/** The window grows by at most this power of what F grows, so that F always gains on it. */
const LAG = 0.94;
/** A cone that starts as wide as this can be seen without the magnifier. */
const VISIBLE_WIDTH = 0.004;

export function needsMagnifier({ company }: Run): boolean {
  return company.some(
    ({ scene: { frames } }) => frames.lower[0] > 0 && frames.upper[0] < VISIBLE_WIDTH,
  );
}

/** Half the side of the window. It changes only during a rescaling, and always by less than F. */
export function windowAt(moment: Moment): number {
  return zoomAt(moment).now;
}

/** The window before, during and after the rescaling that is shown here or by a run in step. */
export function zoomAt({ run, step, morph }: Moment): Record<"before" | "now" | "after", number> {
  const sizes = windowsOf(run.company);
  const place = Math.min(Math.max(run.frame(step) + morph, run.lead()), sizes.length - 1);
  const to = Math.ceil(place);
  const [before, after] = [sizes[place > run.frame(step) ? to - 1 : to], sizes[to]];
  return { before, now: after * (before / after) ** (to - place), after };
}

const windows = new WeakMap<readonly Run[], number[]>();

/** One window for each frame. Runs in step share it, and it follows whichever F is the smaller. */
function windowsOf(company: readonly Run[]): number[] {
  const known = windows.get(company);
  if (known) return known;
  const all = company.map((run) => run.scene.frames);
  const reaches = range(max(all, ({ reach }) => reach.length) ?? 0).map(
    (frame) => min(all, ({ reach }) => reach[frame] || undefined) ?? 1,
  );
  const [first, largest] = [reaches[0], max(reaches) ?? 1];
  // Where F never grows, the room goes to watching x come near.
  const firstShare = clamp((LAST_SHARE * first) / largest, FIRST_SHARE, LAST_SHARE / 2);
  const sizes = [first / firstShare];
  for (const frame of range(1, reaches.length)) {
    const progress = clamp(Math.log(reaches[frame] / first) / Math.log(largest / first) || 0, 0, 1);
    const wanted = reaches[frame] / (firstShare * (LAST_SHARE / firstShare) ** progress);
    const before = sizes[frame - 1];
    const growth = min(all, (frames) => growthSeen(frames, frame, before)) ?? 1;
    // It zooms in only on an F that is narrowing out of sight, and then too by less than F.
    const least = reaches[frame] < (FIRST_SHARE / 2) * before ? Math.min(growth, 1) ** 0.5 : 1;
    sizes.push(before * clamp(wanted / before, least, Math.max(growth ** LAG, least)));
  }
  windows.set(company, sizes);
  return sizes;
}

/** By how much F grew into a frame: across, or along its length if both ends are in the window. */
function growthSeen({ lower, reach }: Scene["frames"], frame: number, size: number) {
  if (!(lower[frame] > 0 && lower[frame - 1] > 0)) return undefined;
  return Math.min(lower[frame] / lower[frame - 1], reach[frame] / Math.min(reach[frame - 1], size));
}

export class Magnifier {
  constructor(
    private readonly center: Center,
    readonly size: number,
    private readonly dim: 2 | 3,
  ) {}

  /** Where the ray through p meets the plane, or null if it points away from it. */
  point(p: Triple): Triple | null {
    const [across, up, along] = this.local(p);
    return along > 0 ? [across / along, up / along, 0] : null;
  }

  /** The way that one would have to look to see p. */
  heading(p: Triple): number {
    const [across, up] = this.local(p);
    return Math.atan2(up, across);
  }

  /** The part of a cone that is in the window. In the plane it is seen from the side. */
  outline({ rays, inside }: Cone): Triple[] {
    if (this.dim === 3) return this.polygon(rays);
    const far = [rays[0], inside, rays[1]].map((ray) => times(ray, 100));
    return clipped([ORIGIN, ...far].map((p) => this.sideways(p)));
  }

  /** The part of the way round some rays, or of the line between two, that is in the window. */
  polygon(rays: readonly Triple[]): Triple[] {
    const local = rays.map((ray) => this.local(ray));
    return clipped(local.map(([across, up, along]) => [across, up, Math.max(along, HORIZON)]));
  }

  /** The plane ⟨d, p⟩ = 0 as the line ⟨normal, q⟩ = offset of the window. */
  line(d: Triple): { normal: Triple; offset: number } {
    const [across, up, along] = this.local(d);
    const [first, second] = [across * this.size, this.dim === 3 ? up * this.size : along];
    const length = Math.hypot(first, second);
    return { normal: [first / length, second / length, 0], offset: -along / this.size / length };
  }

  /** The point of the plane that stands at (across, up) in the window. */
  ray(across: number, up: number): Triple {
    const { point, axes } = this.center;
    const entry = (i: number) => point[i] + this.size * (across * axes[0][i] + up * axes[1][i]);
    return [entry(0), entry(1), entry(2)];
  }

  /** (across, up, along the centre), the first two in windows. */
  private local(p: Triple): Triple {
    const { point, axes } = this.center;
    if (this.dim === 2) return [-dot(axes[0], p) / this.size, 0, dot(point, p)];
    return [dot(axes[0], p) / this.size, dot(axes[1], p) / this.size, dot(point, p)];
  }

  private sideways(p: Triple): Triple {
    const [across, , along] = this.local(p);
    return [across, (along - 1) / this.size, 1];
  }
}

/** Cut a polygon in homogeneous coordinates down to the window, one side at a time. */
function clipped(corners: Triple[]): Triple[] {
  const sides: Triple[] = [
    [1, 0, CLIP],
    [-1, 0, CLIP],
    [0, 1, CLIP],
    [0, -1, CLIP],
  ];
  const kept = sides.reduce(cutAt, corners);
  return kept.map(([across, up, along]) => [across / along, up / along, 0]);
}

/** The part of a polygon where ⟨side, corner⟩ ≥ 0. */
function cutAt(polygon: Triple[], side: Triple): Triple[] {
  if (polygon.every((corner) => dot(side, corner) >= 0)) return polygon;
  return polygon.flatMap((corner, i) => {
    const next = polygon[(i + 1) % polygon.length];
    const [here, there] = [dot(side, corner), dot(side, next)];
    if (here >= 0 === there >= 0) return here >= 0 ? [corner] : [];
    // Measuring from the corner that is kept loses no digits to a far one.
    if (here >= 0) return [corner, between(corner, next, here / (here - there))];
    return [between(next, corner, there / (there - here))];
  });
}
