/** The multi-rank method's certificates: the weights of y, the ellipsoid, and the volume. */

import type { Run } from "../../run/run";
import { check, type Fact, type Facts } from "../../run/telling";
import { number, whole } from "../../run/words";
import { cutsAt, type Hulls, volumeFloor } from "./hulls";
import { powerOfTwo } from "./sentences";

const SLACK = 1e-9;
const MOST_TERMS = 4;

/** Null for a step whose certificate is the same for every method. */
export function hullFacts(run: Run, hulls: Hulls, step: number): Facts | null {
  const frame = run.frame(step);
  const { g, gain, center, shortest, longest, volume } = hulls.enclosures;
  switch (run.kind(step)) {
    case "carry":
      return { title: "The cuts, carried over", facts: nearestFacts(run, hulls, step) };
    case "enclosure": {
      const epsilon = number(run.scene.steps.length[step]);
      const holdsCenter = `F’s centre is in it: z̄ᵀRz̄ = ${number(center[frame])} ≤ 1`;
      const facts = [
        { text: "R = (I + gΣwᵢdᵢdᵢᵀ)/(1 + g‖y‖)" },
        { text: `g = ${number(g[frame], 4)}, ‖y‖ = ${epsilon}` },
        check(`det R = ${powerOfTwo(gain[frame])} ≥ 2`, gain[frame] >= 1 - SLACK),
        ...(Number.isNaN(center[frame]) ? [] : [check(holdsCenter, center[frame] <= 1 + SLACK)]),
        { text: `Semi-axes from ${number(shortest[frame])} to ${number(longest[frame])}` },
      ];
      return { title: "The ellipsoid uᵀRu ≤ 1", facts };
    }
    case "rescaling": {
      const [fall, floor] = [volume[frame] - volume[frame + 1], volumeFloor(run)];
      const facts = [
        check(`it falls by a factor of ${powerOfTwo(fall)} ≥ √2`, fall >= 0.5 - SLACK),
      ];
      if (floor === null) {
        facts.push({ text: "No point of F is known, so it has no known floor." });
      } else {
        const left = `log₂ of it is ${number(volume[frame + 1])}, and F’s ball needs ${number(floor)}`;
        facts.push(check(left, volume[frame + 1] >= floor));
        facts.push({
          text: `So at most ${whole(Math.floor(-2 * floor))} rescalings are possible.`,
        });
      }
      return { title: "Check of the volume", facts };
    }
    default:
      return null;
  }
}

/** y is nearest if its weights are positive and it has the same ⟨d, y⟩ with every kept cut. */
export function nearestFacts(run: Run, hulls: Hulls, step: number): Fact[] {
  const terms = cutsAt(run, hulls, step)
    .filter((cut) => cut.weight > 0)
    .toSorted((a, b) => b.weight - a.weight)
    .slice(0, MOST_TERMS)
    .map(({ name, weight }) => `${number(weight, 2)}\u00a0${name}`);
  const more = hulls.count[step] > terms.length ? [`… (${whole(hulls.count[step])} cuts)`] : [];
  const error = hulls.error[step];
  return [
    { text: `y = ${[...terms, ...more].join(" + ")}` },
    check(`nearest: each ⟨dᵢ, y⟩ = ‖y‖², with error ${number(error, 1)}`, error < 1e-6),
  ];
}
