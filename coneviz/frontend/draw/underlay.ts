/** A copy of a stage's backdrop. While the view stays still, it is copied and not drawn again. */

import type { Pen } from "./pen";

export class Underlay {
  private key: readonly unknown[] = [];
  private copy: { image: OffscreenCanvas; clutter: Uint8Array } | undefined;

  /** Put on a wiped canvas what `paint` draws. It must draw the same whenever `key` is the same. */
  show(pen: Pen, key: readonly unknown[], paint: () => void): void {
    const { context, clutter, density } = pen;
    const { width, height } = context.canvas;
    const same = key.length === this.key.length && key.every((part, i) => part === this.key[i]);
    this.key = key;
    if (same && this.copy) {
      context.globalAlpha = 1;
      context.drawImage(this.copy.image, 0, 0, width / density, height / density);
      clutter.cells.set(this.copy.clutter);
      return;
    }
    paint();
    this.copy = undefined;
    // A view that has just changed will probably change again, so it is not worth a copy yet.
    if (!same) return;
    const image = new OffscreenCanvas(width, height);
    image.getContext("2d")?.drawImage(context.canvas, 0, 0);
    this.copy = { image, clutter: clutter.cells.slice() };
  }
}
