/** Turning and zooming a stage with a mouse, fingers, keys or buttons. */

import type { Camera } from "./camera";
import { child } from "./surface";

export interface Orbitable {
  readonly dim: 2 | 3;
  readonly interactive: boolean;
  readonly camera: Camera;
  readonly home: Camera;
  /** Move the camera on the user's behalf. */
  steer(camera: Camera): void;
  tap(event: PointerEvent): void;
}

const RADIANS_PER_PIXEL = 0.008;
const KEY_PIXELS = 15;
const ZOOM_STEP = 1.25;
/** A press that moves no further than this many pixels is a click. */
const TAP_PIXELS = 5;
export const ARROW_KEYS: Record<string, readonly [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

function turn(stage: Orbitable, right: number, down: number): void {
  const { azimuth, elevation, zoom } = stage.camera;
  stage.steer({
    azimuth: azimuth - right * RADIANS_PER_PIXEL,
    elevation: elevation + down * RADIANS_PER_PIXEL,
    zoom,
  });
}

function zoom(stage: Orbitable, factor: number): void {
  stage.steer({ ...stage.camera, zoom: stage.camera.zoom * factor });
}

export function attachOrbit(stage: Orbitable, canvas: HTMLCanvasElement): void {
  followPointers(stage, canvas);
  followKeys(stage, canvas);
  // The wheel scrolls the page as usual until the picture has been clicked, or Ctrl is held.
  const onWheel = (event: WheelEvent) => {
    if (!stage.interactive || !(event.ctrlKey || canvas.matches(":focus"))) return;
    event.preventDefault();
    zoom(stage, Math.exp(-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY) / 100, 0.2)));
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
  canvas.addEventListener("pointerleave", () => canvas.matches(":focus-visible") || canvas.blur());
}

function followPointers(stage: Orbitable, canvas: HTMLCanvasElement): void {
  const pointers = new Map<number, PointerEvent>();
  const distance = (a: PointerEvent, b: PointerEvent) =>
    Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
  let travelled = 0;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    travelled = pointers.size > 0 ? Number.POSITIVE_INFINITY : 0;
    pointers.set(event.pointerId, event);
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    pointers.set(event.pointerId, event);
    travelled += distance(before, event);
    if (!stage.interactive || travelled <= TAP_PIXELS) return;
    const other = [...pointers.values()].find((pointer) => pointer !== event);
    if (other) zoom(stage, distance(event, other) / (distance(before, other) || 1));
    else if (stage.dim === 3) {
      turn(stage, event.clientX - before.clientX, event.clientY - before.clientY);
    }
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travelled <= TAP_PIXELS) stage.tap(event);
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
}

function followKeys(stage: Orbitable, canvas: HTMLCanvasElement): void {
  // After a click, the arrow keys still belong to whatever holds the picture, such as a player.
  let clicked = false;
  canvas.addEventListener("pointerdown", () => {
    clicked = true;
  });
  canvas.addEventListener("blur", () => {
    clicked = false;
  });
  canvas.addEventListener("keydown", (event) => {
    if (!stage.interactive || event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = stage.dim === 3 && !clicked ? ARROW_KEYS[event.key] : undefined;
    if (arrow) turn(stage, arrow[0] * KEY_PIXELS, arrow[1] * KEY_PIXELS);
    else if (event.key === "+" || event.key === "=") zoom(stage, ZOOM_STEP);
    else if (event.key === "-") zoom(stage, 1 / ZOOM_STEP);
    else if (event.key === "0") stage.steer(stage.home);
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
}

/** Buttons to zoom and to reset the view. */
export function addCameraButtons(stage: Orbitable, parent: HTMLElement): HTMLElement {
  const bar = child(parent, "div", "coneviz-camera");
  const add = (symbol: string, name: string, action: () => void) => {
    const button = child(bar, "button");
    button.type = "button";
    button.textContent = symbol;
    button.title = name;
    button.setAttribute("aria-label", name);
    button.addEventListener("click", action);
  };
  add("+", "Zoom in", () => zoom(stage, ZOOM_STEP));
  add("−", "Zoom out", () => zoom(stage, 1 / ZOOM_STEP));
  add("↺", "Reset view", () => stage.steer(stage.home));
  return bar;
}
