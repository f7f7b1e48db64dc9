/** The geometry of one moment as data. `step_geometry.ts` works it out. */

import type { Triple } from "../draw/vectors";
import type { LinearMap } from "./maps";

export interface Cone {
  rays: Triple[];
  inside: Triple;
}

/** The centre of F, and the axes of the cross-section there. */
export interface Center {
  point: Triple;
  axes: Triple[];
  /** The radius of the inscribed ball, or 0 where it does not belong in the picture. */
  radius: number;
}

export interface Sight {
  original: boolean;
  cone: Cone | null;
  /** Whether `cone` belongs to an earlier step's slice. */
  borrowed: boolean;
  blocks: (Cone | null)[];
  dual: Cone | null;
  center: Center | null;
  at: Triple;
  x: Triple;
  /** The unit normal of the cut. */
  d: Triple | null;
  trail: Triple[];
  /** The map whose ellipsoid is shown: the rescaling under way, or B in the original space. */
  stretch: LinearMap | null;
}
