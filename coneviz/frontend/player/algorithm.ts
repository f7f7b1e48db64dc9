/** The algorithm in a few lines, with the current one lit. The numbers are those of Table 1. */

import { HULL_LINES, hullLine } from "../hull/sentences";
import { element } from "../page/dom";
import { lettered } from "./inner_letters";
import type { Moment } from "./moment";
import { box, mark, type Panel, write } from "./panel";
import type { Run } from "./run";
import type { Phase } from "./scene";
import { number, whole } from "./words";

type Line = readonly [name: string, phase: Phase, text: string];

const TITLES = {
  rescaled: "The re-scaled perceptron",
  classical: "The classical perceptron",
  ellipsoid: "The ellipsoid method",
  multirank: "Multi-rank rescaling",
};

function linesOf({ scene }: Run): readonly Line[] {
  if (scene.hulls) return HULL_LINES;
  if (scene.method === "classical") {
    return [
      ["a", "perceptron", "Start from x = 0."],
      ["b", "perceptron", "While a cut d has $⟨d, x⟩ ≤ 0$: $x ← x + d$."],
      ["c", "stop", "x is inside F: output it."],
    ];
  }
  if (scene.method === "ellipsoid") {
    return [
      ["a", "ellipsoid", "Start from the unit ball, with centre x = 0."],
      ["b", "ellipsoid", "While a cut d has $⟨d, x⟩ ≤ 0$: halve the ellipsoid, and wrap d’s half."],
      ["c", "stop", "The centre x is inside F: output it."],
    ];
  }
  const cut = scene.oracle === "plain" ? "the plain d" : "d";
  return [
    ["1", "stop", `Set B = I and σ = ${number(scene.sigma)}.`],
    ["2a", "perceptron", "Search. Start from x = 0."],
    ["2b", "perceptron", `Add up to ${whole(scene.perceptron_cap)} cuts: $x ← x + d$.`],
    ["3", "perceptron", "If x is inside F, output Bx."],
    ["4a", "improvement", "Aim. Take a random unit x."],
    ["4b", "improvement", `While ${cut} is deep: $x ← x − ⟨d, x⟩d$.`],
    ["4c", "improvement", "If that fails, go back to 4a."],
    ["5", "improvement", "If x is inside F, output Bx."],
    ["6", "rescaling", "Rescale. Multiply A and B by $I + xxᵀ/‖x‖²$, and go back to 2a."],
  ];
}

/** The name of the line that a step carries out. A run that fails ends on none. */
function lineAt(run: Run, step: number): string | null {
  const kind = run.kind(step);
  if (kind === "stop") return run.scene.status === "solved" ? lineAt(run, step - 1) : null;
  if (run.scene.hulls) return hullLine(run, step);
  if (run.scene.method !== "rescaled")
    return kind === "start" ? "a" : kind === "inside" ? "c" : "b";
  const searching = run.phase(step) === "perceptron";
  if (kind === "start") return searching ? "2a" : "4a";
  if (kind === "inside" || kind === "outside") return searching ? "3" : "5";
  if (kind === "rescaling") return "6";
  return kind === "restart" ? "4c" : searching ? "2b" : "4b";
}

export class Algorithm implements Panel {
  private readonly title = box("heading");
  private readonly list = element("ol");
  readonly element = box("algorithm", this.title, this.list);
  private run: Run | undefined;

  show({ run, step }: Moment): void {
    if (run !== this.run) this.list.replaceChildren(...lettered(run, linesOf(run)).map(item));
    this.run = run;
    write(this.title, TITLES[run.scene.method]);
    const current = lineAt(run, step);
    for (const line of this.list.querySelectorAll("li")) {
      mark(line, "aria-current", line.dataset.line === current ? "step" : null);
    }
  }
}

/** The headline's word for a phase stands out, and a $formula$ is kept on one line. */
function item([name, phase, text]: Line): HTMLElement {
  const [, lead = "", rest] = /^([A-Z][a-z]+\.)?(.*)$/.exec(text) ?? [];
  const parts = rest.split("$").map((part, i) => (i % 2 ? element("span", {}, part) : part));
  const words = element("span", {}, element("b", {}, lead), ...parts);
  const attributes = { "data-line": name, "data-phase": phase };
  return element("li", attributes, element("span", {}, name), words);
}
