/** Table 1 in a few lines, with the paper's numbers. */

import type { Run } from "../../run/run";
import type { AlgorithmText } from "../../run/telling";
import { number, whole } from "../../run/words";
import { linesOf, untilStop } from "../common/sentences";

export function tableOne({ scene }: Run): AlgorithmText {
  const cut = scene.oracle === "plain" ? "the plain d" : "d";
  const lines = linesOf(
    ["1", "muted", `Set B = I and σ = ${number(scene.sigma)}.`],
    ["2a", "perceptron", "Search. Start from x = 0."],
    ["2b", "perceptron", `Add up to ${whole(scene.perceptron_cap)} cuts: $x ← x + d$.`],
    ["3", "perceptron", "If x is inside F, output Bx."],
    ["4a", "improvement", "Aim. Take a random unit x."],
    ["4b", "improvement", `While ${cut} is deep: $x ← x − ⟨d, x⟩d$.`],
    ["4c", "improvement", "If that fails, go back to 4a."],
    ["5", "improvement", "If x is inside F, output Bx."],
    ["6", "rescaling", "Rescale. Multiply A and B by $I + xxᵀ/‖x‖²$, and go back to 2a."],
  );
  return { title: "The re-scaled perceptron", lines };
}

export const lineAt = untilStop((run, step) => {
  const kind = run.kind(step);
  const searching = run.phase(step) === "perceptron";
  if (kind === "start") return searching ? "2a" : "4a";
  if (kind === "inside" || kind === "outside") return searching ? "3" : "5";
  if (kind === "rescaling") return "6";
  return kind === "restart" ? "4c" : searching ? "2b" : "4b";
});
