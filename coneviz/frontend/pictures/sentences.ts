/** What is said: a headline that holds for a whole phase, and one sentence for each step. */

import type { Moment, Run } from "../run/run";
import type { Headline } from "../run/telling";
import { counted, noneWider, whole } from "../run/words";

const ENDINGS = {
  solved: { tag: "Solved", role: "good" },
  infeasible: { tag: "Infeasible", role: "bad" },
  undecided: { tag: "Undecided", role: "warn" },
} as const;

/** Where a step stands in its run, for a figure, which has no timeline to show that. */
export function stepTitle(run: Run, step: number): string {
  const kind = run.kind(step);
  const doing = run.method.doing(run, step) ?? run.scene.status;
  const title = `Step ${whole(step)}: ${doing}`;
  const rescalings = counted(run.frame(step) + Number(kind === "rescaling"), "rescaling");
  return run.rescales ? `${title} · ${rescalings}` : title;
}

/** Above three unknowns, what the picture is a picture of. */
export function sliceNote(run: Run, step: number): string {
  const { slices, n, refutation } = run.scene;
  if (!slices) return "";
  if (refutation && step === run.last)
    return `The cuts of the certificate, projected from ${n} dimensions to 3.`;
  const outlined = outlinedAt(run, step);
  const borrowed = outlined === step ? "" : ` The outline of F is that of step ${whole(outlined)}.`;
  return run.method.sliceNote(run, step) + borrowed;
}

/** The same, where there is no room for sentences. */
export function shortSliceNote(run: Run, step: number): string {
  const borrowed = outlinedAt(run, step) === step ? "" : ", with an earlier F";
  return run.scene.slices ? `3 of ${run.scene.n} dimensions${borrowed}` : "";
}

/** The step whose outline of F is shown. A long run does not have one for every slice. */
function outlinedAt({ scene: { slices } }: Run, step: number): number {
  return slices?.outlined[slices.outline[step]] ?? step;
}

export function headline(run: Run, step: number): Headline {
  if (step < run.last) return run.method.headline(run, step);
  return { ...ENDINGS[run.scene.status], text: ending(run) };
}

export function headlineInPlay(run: Run, step: number): Headline {
  return (step < run.last && run.method.headlineInPlay(run, step)) || headline(run, step);
}

export function sentence(run: Run, step: number): string {
  return run.method.sentence(run, step);
}

/** What the simple view says: one sentence, with no symbol but F and the iterate. */
export function simpleCaption(moment: Moment): Headline {
  return moment.run.method.caption(moment, headline(moment.run, moment.step));
}

function ending(run: Run): string {
  const { status, refutation } = run.scene;
  if (refutation?.proved) return "F has no interior: some of its cuts add up to zero.";
  if (refutation) return `Not proved: there is ${noneWider(refutation)}.`;
  if (status === "undecided") return "The run ended before it had an answer.";
  return run.method.success(run);
}
