/** The re-scaled perceptron as three boxes in a loop, in the colours of the player's timeline. */

import { element } from "../page/dom";
import "./loop_diagram.css";

const PHASES = [
  { name: "Search", role: "perceptron", does: "try to hit F" },
  { name: "Aim", role: "improvement", does: "point along F" },
  { name: "Rescale", role: "rescaling", does: "widen F" },
];

/** `marked` is the phase that the step is about, in lower case, or "all". */
export function loopDiagram(marked: string): HTMLElement {
  const boxes = PHASES.map(({ name, role, does }) => {
    const box = element("div", {}, element("b", {}, name), element("span", {}, does));
    box.style.setProperty("--phase", `var(--cv-${role})`);
    box.dataset.marked = String(marked === "all" || marked === name.toLowerCase());
    return box;
  });
  const label = "The loop of the method: Search, then Aim, then Rescale, and then Search again.";
  const back = element("p", {}, element("span", {}, "repeat until Search succeeds"));
  return element(
    "div",
    { class: "coneviz-loop", role: "img", "aria-label": label },
    ...boxes,
    back,
  );
}
