/** The check of Lemma 4.1 at a rescaling. */

import type { Run } from "../../run/run";
import { check, type Fact, ROUNDING } from "../../run/telling";
import { number, widthIn } from "../../run/words";

export function lemmaFacts(run: Run, frame: number): Fact[] {
  const { lower, upper, bound } = run.scene.frames;
  const promised = bound[frame + 1];
  if (!(promised > 0)) return [{ text: "No point of F is known, so there is no width to check." }];
  const formula = [
    { text: "It promises a new width of at least" },
    { text: `(1 − σ)τ/(√(1 + 3σ²)‖ẑ‖) = ${number(promised)}` },
  ];
  const measured = `measured ${widthIn(run, frame + 1)}`;
  const slack = promised * (1 - ROUNDING);
  let outcome: Fact = { text: `${measured}: too open a bracket to compare` };
  if (lower[frame + 1] >= slack) outcome = check(`${measured}, which meets it`, true);
  if (upper[frame + 1] < slack) outcome = check(`${measured}, which is below it`, false);
  const text = "Condition I was presumed, so the bound is no guarantee";
  const presumed = run.isPresumed(run.rescalings[frame] - 2);
  return [...formula, outcome, ...(presumed ? [{ text, verdict: "presumed" } as const] : [])];
}
