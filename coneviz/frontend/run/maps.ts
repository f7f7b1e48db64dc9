/** Linear maps of the picture's space, by their rows. In the plane, the third row is (0, 0, 1). */

import { cross, dot, norm, plus, type Triple, times, unit } from "../draw/vectors";

export type LinearMap = readonly [Triple, Triple, Triple];

export const IDENTITY: LinearMap = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function mapOf(rows: readonly Triple[]): LinearMap {
  return [rows[0], rows[1], rows[2] ?? [0, 0, 1]];
}

export function apply(map: LinearMap, v: Triple): Triple {
  return [dot(map[0], v), dot(map[1], v), dot(map[2], v)];
}

export function transposed([a, b, c]: LinearMap): LinearMap {
  return [
    [a[0], b[0], c[0]],
    [a[1], b[1], c[1]],
    [a[2], b[2], c[2]],
  ];
}

export function product(first: LinearMap, second: LinearMap): LinearMap {
  const columns = transposed(second);
  return mapOf(first.map((row) => apply(columns, row)));
}

/** I + (factor − 1)uuᵀ: lengths along the unit vector u are multiplied by `factor`. */
export function scalingAlong(u: Triple, factor: number): LinearMap {
  return mapOf(IDENTITY.map((row, i) => plus(row, times(u, (factor - 1) * u[i]))));
}

/** The rotation about the vector `turn`, by its length. */
export function rotation(turn: Triple): LinearMap {
  const [axis, angle] = [unit(turn), norm(turn)];
  const turned = (v: Triple) => {
    const along = times(axis, dot(axis, v) * (1 - Math.cos(angle)));
    return plus(along, plus(times(v, Math.cos(angle)), times(cross(axis, v), Math.sin(angle))));
  };
  return transposed(mapOf(IDENTITY.map(turned)));
}

/** The inverse transpose, up to a positive factor: what the map does to the normals of planes. */
export function onNormals([a, b, c]: LinearMap): LinearMap {
  const sign = dot(a, cross(b, c)) < 0 ? -1 : 1;
  return mapOf([cross(b, c), cross(c, a), cross(a, b)].map((row) => times(row, sign)));
}

/** The map divided by its norm, which a few rounds of the power method find well enough. */
export function withNormOne(map: LinearMap, dim: number, guess: Triple): LinearMap {
  const back = transposed(map);
  let v = plus(guess, [0.31, 0.23, dim === 3 ? 0.17 : 0]);
  for (let round = 0; round < 16; round++) v = unit(apply(back, apply(map, v)));
  const size = norm(apply(map, v)) || 1;
  return mapOf(map.slice(0, dim).map((row) => times(row, 1 / size)));
}
