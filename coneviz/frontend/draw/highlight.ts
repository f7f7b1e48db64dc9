/** Lighting up what a word in the text stands for. Bundles share the light through the page. */

import type { Style } from "./shapes";

/** The things of this role, or `only` those among them with such a label or id. */
export interface Light {
  role: string;
  only: readonly string[];
}

const EVENT = "coneviz-light";
/** Just faint enough to lose its label. */
const DIMMED = 0.14;
const BOLDER = 1.6;
const BACKDROPS = ["globe", "axes", "scalebar"];

export function shine(light: Light | null): void {
  const { dataset } = document.documentElement;
  const wanted = light ? JSON.stringify([light.role, light.only]) : "";
  if (wanted === (dataset.cvLight ?? "")) return;
  dataset.cvLight = wanted;
  document.dispatchEvent(new Event(EVENT));
}

/** Call `listener` when the light changes. Returns the function that stops this. */
export function onLight(listener: () => void): () => void {
  document.addEventListener(EVENT, listener);
  return () => document.removeEventListener(EVENT, listener);
}

/** `things` with those in the light bolder and the rest faint. `picture` notes how many are lit. */
export function spotlit<Thing extends Style & { kind: string }>(
  things: readonly Thing[],
  roleOf: (thing: Thing) => string,
  picture: HTMLElement,
): readonly Thing[] {
  const [role, only] = JSON.parse(document.documentElement.dataset.cvLight || '["", []]');
  const isLit = (thing: Thing) =>
    roleOf(thing) === role &&
    (only.length === 0 || only.includes(thing.label) || only.includes(thing.id));
  const count = role ? things.filter(isLit).length : 0;
  if (picture.dataset.lit !== String(count)) picture.dataset.lit = String(count);
  if (count === 0) return things;
  return things.map((thing) => {
    if (isLit(thing)) return { ...thing, weight: BOLDER * (thing.weight ?? 1) };
    if (BACKDROPS.includes(thing.kind)) return thing;
    return { ...thing, opacity: DIMMED * (thing.opacity ?? 1) };
  });
}
