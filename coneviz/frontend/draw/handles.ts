/** Points on a stage that the pointer or the arrow keys can move. */

import { Hold } from "./hold";
import { ARROW_KEYS } from "./orbit";
import type { Pixel } from "./pixels";
import type { Shape } from "./shapes";
import type { Stage } from "./stage";
import { child } from "./surface";
import type { Role } from "./theme";
import { clamp, cross, norm, plus, type Triple, times, unit } from "./vectors";

export interface Handle {
  id: string;
  at: number[];
  label: string;
  role: Role;
  /** On the "sphere" it keeps its distance from the origin. */
  on: "sphere" | "free";
  shows: "arrow" | "point" | "halfspace";
  name: string;
  legend: string;
}

/** One press of an arrow key, in radians; with Shift, a tenth of it. */
const KEY_ANGLE = Math.PI / 60;
const KEY_PIXELS = 8;

/** What a handle draws. */
export function shapesOf({ id, at, label, role, shows, legend }: Handle): Shape[] {
  if (shows === "point") return [{ kind: "points", points: [at], id, label, role, legend }];
  const arrow: Shape = { kind: "arrow", to: at, id, label, role, legend };
  if (shows === "arrow") return [arrow];
  return [
    { kind: "halfspace", normal: at, role, shade: "none", weight: 0.7, opacity: 0.7 },
    { ...arrow, weight: 0.75 },
  ];
}

export class Handles {
  /** The id of the handle that a pointer or a key holds. */
  held: string | undefined;
  /** Where that handle has been moved to, if it has moved. */
  private movedTo: number[] | undefined;
  private readonly hold = new Hold((isHeld) => isHeld || this.drop());
  private handles: readonly Handle[] = [];
  private readonly knobs = new Map<string, HTMLElement>();

  constructor(
    private readonly stage: Stage,
    private readonly onMove: (id: string, at: number[], done: boolean) => void,
  ) {}

  /** Keep one knob for each handle. Knobs that stay keep their focus and their pointer. */
  show(handles: readonly Handle[]): void {
    this.handles = handles;
    this.stage.knobs = handles.map((handle) => handle.at);
    for (const [id, knob] of this.knobs) {
      if (handles.some((handle) => handle.id === id)) continue;
      knob.remove();
      this.knobs.delete(id);
      if (this.held === id) this.release();
    }
    for (const handle of handles) {
      const knob = this.knobs.get(handle.id) ?? this.createKnob(handle.id);
      const place = handle.at.map((entry) => entry.toFixed(2)).join(", ");
      const name = handle.name || handle.label || handle.id;
      knob.style.color = `var(--cv-${handle.role})`;
      knob.setAttribute("aria-label", `${name}, at (${place}). Drag it, or use the arrow keys.`);
    }
  }

  /** Put the knobs where their handles are drawn. */
  place(): void {
    const { view, surface } = this.stage;
    for (const handle of this.handles) {
      const knob = this.knobs.get(handle.id);
      if (!knob) continue;
      const eye = view.eye(handle.at);
      const [x, y] = view.pixel(eye);
      knob.style.left = `${clamp(x, 0, surface.width)}px`;
      knob.style.top = `${clamp(y, 0, surface.height)}px`;
      knob.dataset.far = String(eye[2] < -1e-9);
    }
  }

  /** End the drag that is under way, if one is. */
  release(): void {
    this.hold.release();
  }

  private grab(id: string, event: PointerEvent | KeyboardEvent): void {
    if (this.held !== id) this.release();
    this.held = id;
    this.hold.press(event);
  }

  private drop(): void {
    const { held, movedTo } = this;
    this.held = this.movedTo = undefined;
    if (held !== undefined && movedTo) this.onMove(held, movedTo, true);
  }

  private createKnob(id: string): HTMLElement {
    const knob = child(this.stage.overlay, "div", "coneviz-handle");
    knob.dataset.id = id;
    knob.tabIndex = 0;
    knob.setAttribute("role", "application");
    knob.setAttribute("aria-roledescription", "movable point");
    this.knobs.set(id, knob);
    this.followPointer(knob, id);
    knob.addEventListener("keydown", (event) => {
      const arrow = ARROW_KEYS[event.key];
      const handle = this.find(id);
      if (!arrow || !handle) return;
      event.preventDefault();
      event.stopPropagation();
      this.grab(id, event);
      this.move(handle, this.nudged(handle, arrow, event.shiftKey ? 0.1 : 1));
    });
    return knob;
  }

  /** The next move starts from here, even if it comes before this one has been drawn. */
  private move(handle: Handle, at: number[]): void {
    this.handles = this.handles.map((one) => (one === handle ? { ...handle, at } : one));
    this.movedTo = at;
    this.onMove(handle.id, at, false);
  }

  private find(id: string): Handle | undefined {
    return this.handles.find((handle) => handle.id === id);
  }

  private followPointer(knob: HTMLElement, id: string): void {
    const { stage } = this;
    let grip: Pixel = [0, 0];
    let side = 1;
    let outside = false;
    knob.addEventListener("pointerdown", (event) => {
      const handle = this.find(id);
      if (!handle || event.button !== 0) return;
      const [x, y] = stage.surface.locate(event);
      const [handleX, handleY] = stage.project(handle.at);
      grip = [handleX - x, handleY - y];
      side = stage.view.eye(handle.at)[2] < -1e-9 ? -1 : 1;
      outside = false;
      this.grab(id, event);
      knob.setPointerCapture(event.pointerId);
    });
    knob.addEventListener("pointermove", (event) => {
      const handle = this.find(id);
      if (!handle || this.held !== id || !this.hold.has(event)) return;
      const { view, surface } = stage;
      const [x, y] = surface.locate(event);
      const under = view.underPixel([
        clamp(x + grip[0], 0, surface.width),
        clamp(y + grip[1], 0, surface.height),
      ]);
      const before = view.eye(handle.at);
      const radius = norm(before);
      // A handle dragged well past the sphere's outline comes back on the near side.
      outside ||= norm(under) > 1.1 * radius;
      if (outside) side = 1;
      const free: Triple = [under[0], under[1], before[2]];
      const after =
        handle.on === "free" ? free : onSphere(under, radius, view.dim === 3 ? side : 0);
      if (handle.on === "sphere" && norm(after) === 0) return;
      this.move(handle, view.world(after));
    });
  }

  private nudged(handle: Handle, [right, down]: Pixel, size: number): number[] {
    const { view } = this.stage;
    const at = view.eye(handle.at);
    if (handle.on === "free") {
      return view.world(plus(at, times([right, -down, 0], (size * KEY_PIXELS) / view.scale)));
    }
    // In 2D, left and up turn counter-clockwise. In 3D the near side moves as the key points.
    const axis: Triple = view.dim === 2 ? [0, 0, -right - down] : [down, right, 0];
    const turned = plus(at, times(cross(axis, at), Math.tan(size * KEY_ANGLE)));
    return view.world(times(unit(turned), norm(at)));
  }
}

/** The point of the sphere seen at `under`: on the near side (1), far side (−1) or outline (0). */
function onSphere(under: Triple, radius: number, side: number): Triple {
  const height = Math.sqrt(Math.max(radius ** 2 - norm(under) ** 2, 0));
  return times(unit([under[0], under[1], side * height]), radius);
}
