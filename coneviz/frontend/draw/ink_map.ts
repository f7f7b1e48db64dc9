/** A coarse map of where ink has gone, so that labels can keep off it. */

import type { Box, Pixel } from "./pixels";

const CELL = 5;

export class Clutter {
  private readonly columns: number;
  private readonly rows: number;
  readonly cells: Uint8Array;

  constructor(width: number, height: number) {
    this.columns = Math.ceil(width / CELL);
    this.rows = Math.ceil(height / CELL);
    this.cells = new Uint8Array(this.columns * this.rows);
  }

  addLine(line: readonly Pixel[], amount = 1): void {
    const longest = 2 * (this.columns + this.rows);
    for (let i = 1; i < line.length; i++) {
      const [x, y] = line[i - 1];
      const [across, down] = [line[i][0] - x, line[i][1] - y];
      const steps = Math.min(Math.ceil((Math.abs(across) + Math.abs(down)) / CELL), longest) || 1;
      for (let k = 0; k <= steps; k++) {
        this.mark(x + (across * k) / steps, y + (down * k) / steps, amount);
      }
    }
  }

  /** Covering a marker or an arrowhead is worse than crossing a line. */
  addSpot(x: number, y: number, radius: number, amount = 4): void {
    for (let across = -radius; across <= radius; across += CELL) {
      for (let down = -radius; down <= radius; down += CELL)
        this.mark(x + across, y + down, amount);
    }
  }

  /** How much ink lies under a box. */
  under(box: Box): number {
    const right = Math.min(Math.floor((box.left + box.width) / CELL), this.columns - 1);
    const bottom = Math.min(Math.floor((box.top + box.height) / CELL), this.rows - 1);
    let sum = 0;
    for (let row = Math.max(Math.floor(box.top / CELL), 0); row <= bottom; row++) {
      for (let column = Math.max(Math.floor(box.left / CELL), 0); column <= right; column++) {
        sum += this.cells[row * this.columns + column];
      }
    }
    return sum;
  }

  private mark(x: number, y: number, amount: number): void {
    const [column, row] = [Math.floor(x / CELL), Math.floor(y / CELL)];
    if (column < 0 || column >= this.columns || row < 0 || row >= this.rows) return;
    const index = row * this.columns + column;
    this.cells[index] = Math.max(this.cells[index], amount);
  }
}
