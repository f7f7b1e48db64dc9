/** What the parts of the player have in common. */

import { element } from "../page/dom";
import type { Moment } from "../run/run";
import type { Settings } from "./session";

export interface Panel {
  readonly element: HTMLElement;
  show(moment: Moment, settings: Settings): void;
  destroy?(): void;
}

export function box(name: string, ...children: (Node | string)[]): HTMLElement {
  return element("div", { class: `coneviz-player-${name}` }, ...children);
}

export function drawing(tag: "svg" | "path", ...children: Node[]): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  made.append(...children);
  return made;
}
