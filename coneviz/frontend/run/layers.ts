/** The things that can be switched on in a picture, beside F, x and the cut. */

export type Layer = "ball" | "trail" | "grid" | "blocks" | "dual" | "margin";
export const USUAL_LAYERS: readonly Layer[] = ["ball", "trail", "grid", "blocks"];

/** The simple view leaves out the usual layers, but draws any other choice of them. */
export function layersOf({ layers, simple }: { layers: readonly Layer[]; simple: boolean }) {
  const isUsual =
    layers.length === USUAL_LAYERS.length && USUAL_LAYERS.every((name) => layers.includes(name));
  return simple && isUsual ? [] : layers;
}
