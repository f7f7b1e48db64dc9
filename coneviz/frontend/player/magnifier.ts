/** Where the magnifier looks: a small window on the plane ⟨z̄, p⟩ = 1, with one scale both ways. */

import { between, dot, ORIGIN, type Triple, times } from "../draw/vectors";
import type { Moment } from "./playback";
import type { Run } from "./run";
import type { Center, Cone } from "./sight";

/** Outlines are cut off this many windows from the middle, which is well out of sight. */
const CLIP = 6;
/** A ray that misses the plane is taken to meet it very far away. */
const HORIZON = 1e-12;
const ROOM = 1.14;

const windows = new WeakMap<Run, number[]>();

/** Half the side of the window. It stays still while F grows, and draws back in between. */
export function windowAt({ run, step, pull }: Moment): number {
  const sizes = windowsOf(run);
  const rescaling = run.kind(step) === "rescaling";
  const to = run.frame(step) + Number(rescaling);
  const from = Math.max(to - 1, 0);
  return pull === 1 ? sizes[to] : sizes[from] * (sizes[to] / sizes[from]) ** pull;
}

/** A window has room for two rescalings (the first for one), and is kept while the next fits. */
function windowsOf(run: Run): number[] {
  let sizes = windows.get(run);
  if (sizes) return sizes;
  const { reach } = run.scene.frames;
  // Where F never grows, the room goes to watching x come near.
  const room = run.scene.method === "rescaled" ? ROOM : 2 * ROOM;
  const needed = (frame: number, ahead: number) =>
    room * Math.max(...reach.subarray(frame, frame + ahead + 1));
  let size = 0;
  sizes = Array.from(reach, (own, frame) => {
    if (needed(frame, 1) > 1.05 * size || own < size / 8) size = needed(frame, frame > 0 ? 2 : 1);
    return size;
  });
  windows.set(run, sizes);
  return sizes;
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
  const kept = sides.reduce(
    (polygon, side) =>
      polygon.flatMap((corner, i) => {
        const next = polygon[(i + 1) % polygon.length];
        const [here, there] = [dot(side, corner), dot(side, next)];
        const own = here >= 0 ? [corner] : [];
        if (here >= 0 === there >= 0) return own;
        // Measuring from the corner that is kept loses no digits to a far one.
        if (here >= 0) return [corner, between(corner, next, here / (here - there))];
        return [between(next, corner, there / (there - here))];
      }),
    corners,
  );
  return kept.map(([across, up, along]) => [across / along, up / along, 0]);
}
