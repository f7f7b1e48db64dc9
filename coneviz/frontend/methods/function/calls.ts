/** Reading a function's part of a scene. `coneviz/methods/function/scene.py` explains each field. */

import type { Role } from "../../draw";
import type { Run } from "../../run/run";
import type { Numbers, Table } from "../../run/table";

export interface Calls {
  source: { name: string; first_line: number; lines: string[] }[];
  listing: Numbers;
  line: Numbers;
  threshold: Numbers;
  begins: Numbers;
  move: Numbers;
  maps: Record<"axes" | "factors" | "turn", Table> &
    Record<"least" | "most" | "along_x" | "turns", Numbers>;
}

export const MOVES = ["none", "same", "added", "subtracted", "projected", "other"] as const;

export const callsOf = (run: Run) => run.scene.method_data.calls as Calls;

export const moveAt = (run: Run, step: number) => MOVES[callsOf(run).move[step]];

/** Which oracle a step asked, if any. */
export function oracleAt(run: Run, step: number): "plain" | "deep" | null {
  const kind = run.kind(step);
  if (kind === "outside" || kind === "inside") return "plain";
  return kind === "deep" || kind === "near" ? "deep" : null;
}

/** Only what the function hands over is seen. At the start, for one, there is no x yet. */
export function hasPoint(run: Run, step: number): boolean {
  return oracleAt(run, step) !== null || run.scene.steps.length[step] > 0;
}

/** The colours of Table 1's phases that use the same oracle. */
export function roleAt(run: Run, step: number): Role {
  const oracle = oracleAt(run, step);
  if (oracle) return oracle === "plain" ? "perceptron" : "improvement";
  return run.kind(step) === "rescaling" ? "rescaling" : "muted";
}
