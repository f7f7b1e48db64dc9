/** A set of directions, found by marching squares on samples over the circle or the sphere. */

import { inkOf, Layer, type Picture, strokeOf } from "./picture";
import type { Region, Vec } from "./shapes";
import { flatArc, mean, type Triple, TURN, times, unit } from "./vectors";

/** Small pieces that tile a region of the unit sphere, and the segments of its border. */
interface Tiling {
  tiles: Triple[][];
  border: Triple[][];
}

/** As a share of a full turn. A longer tile could reach round the back, and fold over the front. */
const LONGEST_TILE = 1 / 12;
const tilings = new WeakMap<object, Tiling>();

export function addRegion(picture: Picture, shape: Region): void {
  if (picture.view.dim === 2) addArcs(picture, shape, shape.values as Vec);
  else addPatch(picture, shape, shape.values as readonly Vec[]);
}

function paintRegion(picture: Picture, shape: Region, outlines: Triple[][], alpha: number): void {
  picture.fill(outlines, inkOf(shape), alpha);
  const spacing = Math.round(7 * picture.pen.unit);
  if (shape.hatched) picture.fill(outlines, { hatch: inkOf(shape), spacing }, 0.8);
}

/** The ranges of angle, counter-clockwise, in which the samples are positive. */
function positiveArcs(values: Vec): [number, number][] {
  const count = values.length;
  const outside = Array.from(values).findIndex((value) => !(value > 0));
  if (outside < 0) return [[0, TURN]];
  const arcs: [number, number][] = [];
  let start = 0;
  for (let i = outside; i < outside + count; i++) {
    const [here, next] = [values[i % count], values[(i + 1) % count]];
    if (here > 0 === next > 0) continue;
    const angle = (TURN * (i + here / (here - next))) / count;
    if (next > 0) start = angle;
    else arcs.push([start, angle]);
  }
  return arcs;
}

function addArcs(picture: Picture, shape: Region, values: Vec): void {
  const [inner, outer] = shape.band ?? [0, 1];
  const arcs = positiveArcs(values).sort((a, b) => b[1] - b[0] - (a[1] - a[0]));
  const outlines = arcs.map(([from, to]) => [
    ...flatArc(outer, from, to),
    ...flatArc(inner, to, from),
  ]);
  const ring = outer - inner < 0.3;
  picture.add(shape, Layer.regions, () => {
    paintRegion(picture, shape, outlines, ring && !shape.hatched ? 0.7 : 0.28);
    if (!ring)
      picture.stroke(
        outlines.map((outline) => [...outline, outline[0]]),
        strokeOf(shape, 1.2),
      );
    const { pen, view } = picture;
    if (ring) for (const outline of outlines) pen.clutter.addLine(outline.map(view.pixel));
  });
  const middles = arcs.slice(0, 2).map(([from, to]) => flatArc(1, (from + to) / 2, to)[0]);
  const within = ring
    ? []
    : middles.map((at) => picture.upon(times(at, 0.25 * inner + 0.75 * outer)));
  picture.label(shape, [...within, ...middles.map((at) => picture.beside(times(at, outer)))]);
}

function tile(values: readonly Vec[]): Tiling {
  const columns = values[0].length;
  const point = (row: number, column: number): Triple => {
    const [polar, around] = [(Math.PI * row) / (values.length - 1), (TURN * column) / columns];
    const ring = Math.sin(polar);
    return [ring * Math.cos(around), ring * Math.sin(around), Math.cos(polar)];
  };
  const value = (row: number, column: number) => values[row][column % columns];
  const tiling: Tiling = { tiles: [], border: [] };

  const addPartialCell = (row: number, column: number) => {
    const rows = [row, row + 1, row + 1, row, row];
    const across = [column, column, column + 1, column + 1, column];
    const outline: Triple[] = [];
    const exits: number[] = [];
    for (let i = 0; i < 4; i++) {
      const [here, next] = [value(rows[i], across[i]), value(rows[i + 1], across[i + 1])];
      if (here > 0) outline.push(point(rows[i], across[i]));
      if (here > 0 === next > 0) continue;
      const partWay = (list: number[]) =>
        list[i] + ((list[i + 1] - list[i]) * here) / (here - next);
      if (here > 0) exits.push(outline.length);
      outline.push(point(partWay(rows), partWay(across)));
    }
    if (outline.length > 0) tiling.tiles.push(outline);
    for (const i of exits) tiling.border.push([outline[i], outline[(i + 1) % outline.length]]);
  };

  for (let row = 0; row + 1 < values.length; row++) {
    const covered = (column: number) => value(row, column) > 0 && value(row + 1, column) > 0;
    for (let column = 0; column < columns; ) {
      const limit = Math.min(columns, column + Math.ceil(LONGEST_TILE * columns));
      let end = column;
      while (end < limit && covered(end) && covered(end + 1)) end++;
      if (end === column) {
        addPartialCell(row, column++);
        continue;
      }
      const span = Array.from({ length: end - column + 1 }, (_, i) => column + i);
      const [lower, upper] = [row + 1, row].map((level) => span.map((at) => point(level, at)));
      tiling.tiles.push([...lower, ...upper.reverse()]);
      column = end;
    }
  }
  return tiling;
}

function addPatch(picture: Picture, shape: Region, values: readonly Vec[]): void {
  const tiling = tilings.get(values) ?? tile(values);
  tilings.set(values, tiling);
  const toOutline = (point: Triple) => (point[2] < 0 ? unit([point[0], point[1], 0]) : point);
  const nearSide = (pieces: Triple[][]) =>
    pieces
      .map((piece) => piece.map(picture.view.eye))
      .filter((piece) => piece.some((point) => point[2] > 0))
      .map((piece) => piece.map(toOutline));
  const [tiles, border] = [nearSide(tiling.tiles), nearSide(tiling.border)];
  picture.add(shape, Layer.regions, () => {
    paintRegion(picture, shape, tiles, 0.26);
    picture.stroke(border, strokeOf(shape, 1.3));
  });
  if (!shape.label || tiles.length === 0) return;
  const centres = tiles.map(mean).sort((a, b) => b[2] - a[2]);
  const places = [0.3, 0.15, 0.45, 0.6].map((share) => centres[Math.floor(share * centres.length)]);
  picture.label(
    shape,
    places.map((place) => picture.upon(place)),
  );
}
