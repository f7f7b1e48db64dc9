/** What the parts of the player have in common. */

import { element } from "../page/dom";
import type { Moment } from "./moment";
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

/** Touch the page only if the text is new, since every change costs a layout. */
export function write(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export function mark(target: Element, name: string, value: string | null): void {
  if (target.getAttribute(name) === value) return;
  if (value === null) target.removeAttribute(name);
  else target.setAttribute(name, value);
}
