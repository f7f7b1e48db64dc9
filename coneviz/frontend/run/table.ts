/** The arrays of a scene. */

import { triple, type Triple } from "../draw/vectors";

export type Numbers = Float64Array | Int32Array | Uint8Array;

/** An array of two or more dimensions, read by its first index. */
export class Table {
  private readonly size: number;

  constructor(
    private readonly data: Numbers,
    private readonly shape: readonly number[],
  ) {
    this.size = shape.slice(1).reduce((product, length) => product * length, 1);
  }

  get length(): number {
    return this.shape[0];
  }

  row(index: number): number[] {
    return Array.from(this.data.subarray(index * this.size, (index + 1) * this.size));
  }

  /** A row as it is shaped: a vector, or a list of them. */
  entry(index: number): number[] | Triple[] {
    return this.shape.length > 2 ? this.vectors(index) : this.row(index);
  }

  vector(index: number): Triple {
    return triple(this.data.subarray(index * this.size, (index + 1) * this.size));
  }

  vectors(index: number): Triple[] {
    const { data, size } = this;
    const dim = this.shape[2];
    const found: Triple[] = [];
    for (let at = index * size; at < (index + 1) * size; at += dim) {
      found.push([data[at], data[at + 1], dim === 3 ? data[at + 2] : 0]);
    }
    return found;
  }
}
