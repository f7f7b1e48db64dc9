/** The problem's own picture at one step: Python's backdrop, and its tracks filled in. */

import { validCamera } from "../draw/camera";
import { ALL_DIGITS, formatNumber } from "../draw/numbers";
import type { Shape } from "../draw/shapes";
import { legendOf } from "../draw/swatches";
import type { Role } from "../draw/theme";
import { type Own, PLACES, type Track } from "../run/own_data";
import type { Moment } from "../run/run";
import { Table } from "../run/table";
import type { Viewing } from "../run/viewing";
import type { OwnDrawing } from "./drawing";
import { liftDrawing } from "./lift";

export const PLACE_ROLES: Record<OwnDrawing["place"], Role> = {
  outside: "ink",
  inside: "good",
  nowhere: "warn",
};
const SHOWN_VALUES = 4;
const LONGEST_NAME = 12;

export function ownDrawing(own: Own, moment: Moment, view: Viewing): OwnDrawing {
  const { run, step, hurried } = moment;
  if (own.lift && view.lift > 0) return liftDrawing(own.lift, view.lift, view.lift_camera, step);
  const tracks = own.tracks.filter((track) => !(hurried && track.flickers));
  const looksBack = run.method.looksBack(run, step) && !hurried;
  const moving = [
    ...(looksBack ? tracks.flatMap((track) => filled(track, track.echoes, step - 1)) : []),
    ...tracks.flatMap((track) => filled(track, track.shapes, step)),
  ];
  const templates = own.tracks.flatMap((track) => [...track.shapes, ...track.echoes]);
  return {
    dim: own.dim,
    bounds: own.bounds,
    focus: Array.from(own.focus),
    camera: validCamera({ ...own.camera, ...view.own_camera }),
    title: own.title,
    framed: true,
    // Labels are placed in this order, and those of the backdrop should never have to move.
    shapes: [...own.backdrop, ...moving],
    place: PLACES[own.place[step]],
    verdict: own.texts[own.said[step]],
    values: valuesAt(own, step),
    key: legendOf([...own.backdrop, ...templates]),
    note: own.note,
  };
}

function filled({ shown, fields, chosen }: Track, shapes: Shape[], step: number): Shape[] {
  if (!shown[step]) return [];
  const values = Object.fromEntries(
    Object.entries(fields).map(([name, rows]) => [
      name,
      rows instanceof Table ? rows.entry(step) : rows[step],
    ]),
  );
  const bits = chosen?.row(step);
  const isChosen = (_: unknown, i: number) => !bits || (bits[i >> 3] >> (i & 7)) & 1;
  return shapes.map((shape) =>
    bits && shape.kind === "points"
      ? { ...shape, points: shape.points.filter(isChosen) }
      : { ...shape, ...values },
  );
}

/** Such as "x = 1.25, y = −3", or nothing if the iterate has no such values. */
function valuesAt({ names, values, place }: Own, step: number): string {
  const row = values.row(step);
  if (!row.every(Number.isFinite)) return "";
  // Python has rounded a solution, to digits with which it is one still.
  const usual = names.length > 2 ? 4 : 6;
  const digits = PLACES[place[step]] === "inside" ? ALL_DIGITS : usual;
  const short = (name: string) =>
    name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
  const parts = names.map((name, i) =>
    i < SHOWN_VALUES ? `${short(name)} = ${formatNumber(row[i], digits)}` : "…",
  );
  return parts.join(", ");
}
