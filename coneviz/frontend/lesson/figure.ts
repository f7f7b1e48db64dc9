/** Shows one figure after another in the same place. A widget that two share keeps its view. */

import type { AnyModel } from "@anywidget/types";
import { element } from "../page/dom";
import type { FigureIds } from "../page/header_model";
import "./figure.css";

interface View {
  luminoWidget: { constructor: { attach(widget: unknown, host: HTMLElement): void } };
  remove(): void;
}

/** Jupyter's manager makes views. That of the static site draws a widget by itself. */
interface Views {
  get_model(id: string): Promise<AnyModel>;
  create_view(model: AnyModel): Promise<View>;
  show?(id: string, el: HTMLElement): Promise<void>;
}

/** The heights that the pictures need on a phone, by the number of players among them. */
const PICTURE_PIXELS = [215, 250, 370];

export class FigureView {
  private readonly controls = element("div", { class: "coneviz-figure-controls" });
  private readonly pictures = element("div", { class: "coneviz-figure-pictures" });
  private readonly readout = element("div", { class: "coneviz-figure-readout" });
  readonly root = element(
    "div",
    { class: "coneviz-figure", role: "group", "aria-label": "Figure" },
    this.controls,
    this.pictures,
    this.readout,
  );
  private readonly players = this.pictures.getElementsByClassName("coneviz-player");
  private readonly holders = new Map<string, HTMLElement>();
  private drawing = 0;

  constructor(
    private readonly manager: unknown,
    private readonly signal: AbortSignal,
  ) {}

  /** The height in which the pictures can still be read on a phone, with controls and readout. */
  get leastHeight(): number {
    const pictures = PICTURE_PIXELS[Math.min(this.players.length, 2)];
    return this.controls.offsetHeight + pictures + this.readout.offsetHeight;
  }

  /** Call `listener` whenever `leastHeight` may have changed. */
  onNeeds(listener: () => void): void {
    const watcher = new ResizeObserver(listener);
    for (const part of [this.controls, this.readout]) watcher.observe(part);
    let count = 0;
    new MutationObserver(() => {
      if (count !== this.players.length) listener();
      count = this.players.length;
    }).observe(this.pictures, { childList: true, subtree: true });
  }

  show({ controls, pictures, shares, readout }: FigureIds): void {
    this.fill(this.controls, controls ? [controls] : []);
    this.fill(this.pictures, pictures);
    this.fill(this.readout, readout ? [readout] : []);
    this.pictures.style.setProperty("--shares", shares.map((s) => `minmax(0, ${s}fr)`).join(" "));
  }

  private fill(slot: HTMLElement, ids: string[]): void {
    const fresh = ids.filter((id) => !this.holders.has(id));
    for (const id of fresh) this.holders.set(id, element("div"));
    const wanted = ids.map((id) => this.holders.get(id) as HTMLElement);
    const kept = [...slot.children];
    if (kept.length !== wanted.length || wanted.some((holder, at) => holder !== kept[at])) {
      slot.replaceChildren(...wanted);
    }
    for (const id of fresh) this.draw(id, this.holders.get(id) as HTMLElement);
  }

  private async draw(id: string, holder: HTMLElement): Promise<void> {
    const manager = this.manager as Views;
    this.root.dataset.busy = String(++this.drawing > 0);
    try {
      if (manager.show) return await manager.show(id, holder.appendChild(element("div")));
      const view = await manager.create_view(await manager.get_model(id));
      // A view can be attached only within the page, which the reader may have moved on from.
      if (holder.isConnected) {
        view.luminoWidget.constructor.attach(view.luminoWidget, holder);
        this.signal.addEventListener("abort", () => holder.isConnected && view.remove());
      } else {
        view.remove();
        this.holders.delete(id);
      }
    } finally {
      this.root.dataset.busy = String(--this.drawing > 0);
    }
  }
}
