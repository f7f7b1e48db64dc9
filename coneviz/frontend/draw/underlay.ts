/** The backdrop of a picture. While the view stays still, it is copied and not drawn again. */

import type { Pen } from "./pen";

export class Underlay {
  private key: readonly unknown[] = [];
  private copy: { restore: () => void; clutter: Uint8Array } | undefined;

  /** Put on a wiped medium what `paint` draws. It must draw the same whenever `given` is the same. */
  show(pen: Pen, given: readonly unknown[], paint: () => void): void {
    const key = [pen.medium, pen.width, pen.height, pen.em, ...given];
    const same = key.length === this.key.length && key.every((part, i) => part === this.key[i]);
    this.key = key;
    if (same && this.copy) {
      this.copy.restore();
      pen.clutter.cells.set(this.copy.clutter);
      return;
    }
    paint();
    // A view that has just changed will probably change again, so it is not worth a copy yet.
    this.copy = same
      ? { restore: pen.medium.keep(), clutter: pen.clutter.cells.slice() }
      : undefined;
  }
}
