/** The view of each method. A run chooses here, once, and nothing else asks which method it has. */

import { type MethodView, Run } from "../run/run";
import { readScene, type Wire } from "../run/scene";
import { CLASSICAL } from "./classical";
import { ELLIPSOID } from "./ellipsoid";
import { FUNCTION } from "./function";
import { MULTIRANK } from "./multirank";
import { RESCALED } from "./rescaled";

const VIEWS: Record<string, MethodView> = {
  rescaled: RESCALED,
  classical: CLASSICAL,
  ellipsoid: ELLIPSOID,
  multirank: MULTIRANK,
  function: FUNCTION,
};

export function runOf(wire: Wire): Run {
  const scene = readScene(wire);
  return new Run(scene, VIEWS[scene.method]);
}
