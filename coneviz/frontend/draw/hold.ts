/** Whether a pointer or a key is still down. It is let go however the press ends. */

export class Hold {
  /** The ids of the pointers, and the codes of the keys. */
  private readonly down = new Set<number | string>();
  private listening: AbortController | undefined;

  constructor(private readonly changed: (held: boolean) => void) {}

  press(event: PointerEvent | KeyboardEvent): void {
    this.down.add(sourceOf(event));
    if (this.listening) return;
    this.listening = new AbortController();
    const { signal } = this.listening;
    // The window hears of the end even if the pressed element has left the page.
    for (const type of ["pointerup", "pointercancel", "lostpointercapture", "keyup"] as const) {
      window.addEventListener(type, (end) => this.lift(end), { signal, capture: true });
    }
    window.addEventListener("blur", () => this.release(), { signal });
    this.changed(true);
  }

  has(event: PointerEvent): boolean {
    return this.down.has(sourceOf(event));
  }

  release(): void {
    if (!this.listening) return;
    this.listening.abort();
    this.listening = undefined;
    this.down.clear();
    this.changed(false);
  }

  private lift(event: PointerEvent | KeyboardEvent): void {
    this.down.delete(sourceOf(event));
    if (this.down.size === 0) this.release();
  }
}

function sourceOf(event: PointerEvent | KeyboardEvent): number | string {
  return "pointerId" in event ? event.pointerId : event.code;
}
