/** Making the player as tall as the window allows, and filling the screen for a projector. */

const LEAST_HEIGHT = 480;
const GAP_BELOW = 10;
/** What a notebook's own bars take of the window, when the player is further down a page. */
const CHROME = 150;

/** The height that keeps the whole player on the first screen, or else on one screen. */
export function fittingHeight(root: HTMLElement): number {
  let top = root.getBoundingClientRect().top;
  for (let around = root.parentElement; around; around = around.parentElement) {
    top += around.scrollTop;
  }
  const notebook = root.closest(".jp-WindowedPanel-outer")?.getBoundingClientRect();
  const room = (notebook?.bottom || window.innerHeight) - top - GAP_BELOW;
  const height = room >= LEAST_HEIGHT - 100 ? room : window.innerHeight - CHROME;
  return Math.floor(
    Math.max(Math.min(height, Math.max(0.62 * root.clientWidth, 620)), LEAST_HEIGHT),
  );
}

/** Where the browser has no full screen, as on some phones, the player still covers the page. */
export class Projector {
  constructor(
    private readonly root: HTMLElement,
    signal: AbortSignal,
  ) {
    const follow = () => this.set(document.fullscreenElement === root);
    root.addEventListener("fullscreenchange", follow, { signal });
    root.addEventListener("keydown", (event) => event.key === "Escape" && this.leave(), { signal });
  }

  readonly toggle = (): void => {
    if (this.root.dataset.projector) {
      this.leave();
      return;
    }
    this.set(true);
    this.root.focus();
    this.root.requestFullscreen?.().catch(() => undefined);
  };

  private leave(): void {
    this.set(false);
    if (document.fullscreenElement === this.root) document.exitFullscreen();
  }

  private set(on: boolean): void {
    if (on) this.root.dataset.projector = "true";
    else delete this.root.dataset.projector;
  }
}
