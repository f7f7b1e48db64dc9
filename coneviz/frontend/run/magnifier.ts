/** Where the magnifier looks: a small window on the plane ⟨z̄, p⟩ = 1, with one scale both ways. */

import { between, dot, ORIGIN, times, type Triple } from "../draw/vectors";
import type { Center, Cone } from "./sight";

/** Outlines are cut off this many windows from the middle, which is well out of sight. */
const CLIP = 6;
/** A ray that misses the plane is taken to meet it very far away. */
const HORIZON = 1e-12;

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
