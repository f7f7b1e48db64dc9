/** A function in the main picture: the x that it asks about, the cut, and the morph for any M. */

import type { Shape } from "../../draw";
import { norm, times } from "../../draw/vectors";
import { IDENTITY, type LinearMap, product, rotation, scalingAlong } from "../../run/maps";
import type { Moment, Run } from "../../run/run";
import type { Sight } from "../../run/sight";
import type { Viewing } from "../../run/viewing";
import { number } from "../../run/words";
import { pointShapes } from "../common/shapes";
import { type Squeeze, stretchShapes } from "../common/stretch";
import { callsOf, hasPoint, moveAt } from "./calls";

/** A reflection passes through a flat space, which could not be undone. It skips the flattest part. */
const FLATTEST = 0.02;
const MOVE_LABELS: Record<string, string | undefined> = {
  added: "+ previous d",
  subtracted: "− previous d",
  projected: "projected",
};

/** A share of a rescaling is that share of its stretch, and then that share of its rotation. */
export function morphBetween(run: Run, step: number, from: number, to: number): LinearMap {
  if (from === to) return IDENTITY;
  const [frame, { maps }] = [run.frame(step), callsOf(run)];
  const factors = maps.factors.row(frame);
  const stretch = maps.axes
    .vectors(frame)
    .map((axis, i) => scalingAlong(axis, partOf(factors[i], to) / partOf(factors[i], from)))
    .reduce(product);
  const turn = maps.turn.vector(frame);
  return product(rotation(times(turn, to)), product(stretch, rotation(times(turn, -from))));
}

function partOf(factor: number, share: number): number {
  const flip = factor > 0 ? 1 : 1 - 2 * share;
  return Math.abs(factor) ** share * (flip < 0 ? -1 : 1) * Math.max(Math.abs(flip), FLATTEST);
}

export function callShapes(moment: Moment, sight: Sight, view: Viewing): Shape[] {
  const { run, step } = moment;
  const under = stretchShapes(moment, sight, view, strongestSqueeze(run, step));
  if (!hasPoint(run, step)) return under;
  const over = view.simple || sight.original ? [] : moveShapes(moment, sight);
  return pointShapes(moment, sight, view, { under, over });
}

/** Arrows are drawn only where they tell the whole story: one axis is squeezed, and nothing turns. */
function strongestSqueeze(run: Run, step: number): Squeeze | null {
  if (run.kind(step) !== "rescaling") return null;
  const [frame, { maps }] = [run.frame(step), callsOf(run)];
  const [factor, next] = maps.factors.row(frame).toReversed();
  if (maps.turns[frame] || factor > 0.95 || next < 0.999) return null;
  return { along: maps.axes.vectors(frame)[run.scene.dim - 1], factor, words: number(factor, 2) };
}

/** The x of the call before, if it fits into this picture. Each slice has only its own x. */
function moveShapes({ run, step, hurried }: Moment, sight: Sight): Shape[] {
  const [{ steps, slices }, move] = [run.scene, moveAt(run, step)];
  if (hurried || slices || move === "none" || move === "same") return [];
  const [start, to] = [steps.x.vector(step - 1), sight.x].map((x) =>
    times(x, 1 / steps.scale[step]),
  );
  if (norm(start) === 0 || norm(start) > 1.25) return [];
  const label = MOVE_LABELS[move];
  return [
    { kind: "arrow", to: start, label: "previous x", id: "at", opacity: 0.5, weight: 0.7 },
    { kind: "arrow", start, to, role: "muted", label, id: "update", dashed: true, weight: 0.7 },
  ];
}
