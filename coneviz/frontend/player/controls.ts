/** Buttons, and the moves that they and the keys make. */

import { element } from "../page/dom";
import { drawing } from "./panel";
import type { Playback } from "./playback";

export const ICONS = {
  play: "M7 4.5v15l13-7.5z",
  pause: "M6 5h4.2v14H6zM13.8 5H18v14h-4.2z",
  one: "M8.5 5.5 10.2 3.8 18.4 12l-8.2 8.2-1.7-1.7L15 12z",
  phase:
    "M4 6.2 5.6 4.6 13 12l-7.4 7.4L4 17.8 9.8 12zM11 6.2l1.6-1.6L20 12l-7.4 7.4-1.6-1.6 5.8-5.8z",
  rescaling: "M5 5.5v13L15 12zM16.5 4h3v16h-3z",
  projector: "M3 3h7v2H5v5H3zM14 3h7v7h-2V5h-5zM3 14h2v5h5v2H3zM19 14h2v7h-7v-2h5z",
};

export interface Move {
  name: string;
  keys: string;
  icon: keyof typeof ICONS;
  direction: 1 | -1;
}

/** In the order of their buttons. Play stands in the middle. */
export const MOVES: readonly Move[] = [
  { name: "Previous rescaling", keys: "Page Up", icon: "rescaling", direction: -1 },
  { name: "Previous phase", keys: "Shift ←", icon: "phase", direction: -1 },
  { name: "Back one", keys: "←", icon: "one", direction: -1 },
  { name: "Forward one", keys: "→", icon: "one", direction: 1 },
  { name: "Next phase", keys: "Shift →", icon: "phase", direction: 1 },
  { name: "Next rescaling", keys: "Page Down", icon: "rescaling", direction: 1 },
];

export function move(playback: Playback, by: Move["icon"], direction: 1 | -1): void {
  const { run, step } = playback;
  const landmarks = by === "phase" ? run.phaseStarts : run.rescalings;
  const target = by === "one" ? step + direction : run.neighbour(landmarks, step, direction);
  if (direction > 0 || by === "rescaling") playback.arrive(target);
  else playback.go(target);
}

export function icon(name: keyof typeof ICONS): SVGElement {
  const path = drawing("path");
  const picture = drawing("svg", path);
  picture.setAttribute("viewBox", "0 0 24 24");
  picture.setAttribute("aria-hidden", "true");
  path.setAttribute("d", ICONS[name]);

  return picture;
}

export function control(action: () => unknown, ...content: (Node | string)[]): HTMLButtonElement {
  const made = element("button", { type: "button" }, ...content);
  made.addEventListener("click", action);
  return made;
}

/** Whether steps may go on passing for as long as this press lasts. */
export function holdsStep(event: PointerEvent | KeyboardEvent): boolean {
  const target = event.target as HTMLElement;
  if (!("key" in event)) return target.matches(".coneviz-player-transport input");
  const isOnButton = event.key === "Enter" && target.matches("button[data-by]");
  return isOnButton || /^(Arrow|Page)/.test(event.key);
}

/** Carry out a key. False if the key is not ours, or belongs to the field that has the focus. */
export function pressKey(playback: Playback, event: KeyboardEvent, project: () => void): boolean {
  const target = event.target as HTMLElement;
  if (event.ctrlKey || event.metaKey || event.altKey) return false;
  if (target.matches("select, input[type=number], input[type=radio]")) return false;
  const by = event.shiftKey ? "phase" : "one";
  const actions: Record<string, (() => void) | undefined> = {
    " ": target.matches("button, summary, [type=checkbox]") ? undefined : () => playback.toggle(),
    k: () => playback.toggle(),
    f: project,
    ArrowLeft: () => move(playback, by, -1),
    ArrowRight: () => move(playback, by, 1),
    PageUp: () => move(playback, "rescaling", -1),
    PageDown: () => move(playback, "rescaling", 1),
    Home: () => playback.go(0),
    End: () => playback.go(playback.run.last),
  };
  actions[event.key]?.();
  return actions[event.key] !== undefined;
}
