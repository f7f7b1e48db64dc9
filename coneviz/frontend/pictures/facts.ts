/** The certificate of a step in the terms of its cone, and the checks that Python made of it. */

import { bisectLeft, min } from "d3-array";
import { ALL_DIGITS } from "../draw/numbers";
import { lettered } from "../run/inner_letters";
import type { Evidence, Run } from "../run/run";
import type { CutTable, Refutation } from "../run/scene";
import { check, type Fact, type Facts, ROUNDING } from "../run/telling";
import {
  blockName,
  counted,
  depthWanted,
  listed,
  noneWider,
  number,
  vector,
  whole,
} from "../run/words";

/** The weights of a cut that an inner run found are that run's unknown, w. */
export function factsOf(run: Run, step: number): Facts {
  const { title, facts } = lettered(run, certificate(run, step));
  if (!facts.some((fact) => "innerRun" in fact)) return { title, facts };
  return { title, facts: facts.map((fact) => ({ ...fact, text: fact.text.replaceAll("λ", "w") })) };
}

function certificate(run: Run, step: number): Facts {
  const { scene } = run;
  const table = scene.cuts[scene.steps.block[step]];
  const own = run.method.facts(run, step);
  if (own) return own;
  if (table) {
    const owner = scene.blocks.length > 1 ? `, ${blockName(run, scene.steps.block[step])}` : "";
    const title = `Certificate${owner}`;
    const more = run.method.afterCut(run, step) ?? evidenceFacts(run, step);
    return { title, facts: [...cutFacts(run, step, table), ...more] };
  }
  switch (run.kind(step)) {
    case "near": {
      const title = run.isPresumed(step) ? "Condition I, presumed" : "Certificate of Condition I";
      return { title, facts: evidenceFacts(run, step) };
    }
    case "inside":
    case "stop":
      if (scene.refutation) {
        const title = scene.refutation.proved ? "Proof of infeasibility" : "A bound on the width";
        return { title, facts: refutationFacts(scene.refutation) };
      }
      if (scene.status === "solved") return { title: "The answer", facts: answerFacts(run) };
      return { title: "Certificate", facts: [{ text: "There is none: the run is undecided." }] };
    default: {
      const text =
        "A cut is a unit vector d with all of F on its positive side. Each comes with a proof: " +
        "a λ in K* such that d\u00a0=\u00a0Aᵀλ/‖Aᵀλ‖.";
      return { title: "Certificate", facts: [{ text }] };
    }
  }
}

function cutFacts(run: Run, step: number, table: CutTable): Fact[] {
  const entry = bisectLeft(table.steps, step);
  const residual = table.columns.residual[entry];
  const source = table.terms === "row" ? "the unit row" : "Aᵀλ/‖Aᵀλ‖";
  const agrees = check(`d = ${source}, with error ${number(residual, 1)}`, residual < ROUNDING);
  return [...inOwnTerms(run, step, table, entry), agrees, depthCheck(run, step)];
}

function inOwnTerms({ scene, method }: Run, step: number, table: CutTable, entry: number): Fact[] {
  const [{ columns }, { iterate }] = [table, method];
  if (table.terms === "row") {
    const d = vector(scene.steps.d.row(step).slice(0, scene.n));
    return [{ text: `Row ${columns.row[entry]} of A${scene.slices ? "" : ` gives d = ${d}`}` }];
  }
  const inDual = columns.margin[entry] > -ROUNDING;
  if (table.terms === "semidefinite") {
    const rank = columns.rank[entry];
    const lambda = rank === 1 ? "λ = vvᵀ" : `λ has rank ${rank}, and its main eigenvector v`;
    return [
      { text: `Eigenvalues of A${iterate}: ${listed(columns.eigenvalues.row(entry))}` },
      check(`${lambda} ${rank === 1 ? "with v " : ""}= ${vector(columns.v.row(entry))}`, inDual),
    ];
  }
  const lambda = `λ = ${vector(columns.multiplier.row(entry))}`;
  if (table.terms === "general") {
    return [
      { text: `⟨λ, A${iterate}⟩ = ${number(columns.product[entry])}` },
      check(`${lambda} ∈ K*`, inDual),
    ];
  }
  const [length, bound] = columns.image_norms.row(entry);
  const [ownLength, ownBound] = columns.multiplier_norms.row(entry);
  return [
    { text: `A${iterate}: norm ${number(length)} ≥ bound ${number(bound)}` },
    { text: lambda },
    check(`λ ∈ K*: norm ${number(ownLength)} ≤ bound ${number(ownBound)}`, inDual),
  ];
}

function depthCheck(run: Run, step: number): Fact {
  const [depth, x] = [run.scene.steps.depth[step], run.method.iterate];
  const threshold = run.method.threshold(run, step);
  if (Number.isNaN(depth)) return check(`⟨d, ${x}⟩ = 0 at the origin`, true);
  const text = `depth −⟨d, ${x}⟩/‖${x}‖ = ${number(depth)}`;
  if (!threshold) {
    return check(`${text}${depth < 0 ? ", which is 0 to rounding" : " ≥ 0"}`, depth > -ROUNDING);
  }
  return check(
    `${text} ≥ ${depthWanted(run, step)}`,
    depth >= (threshold.value / 2) * (1 - ROUNDING),
  );
}

function evidenceFacts(run: Run, step: number): Fact[] {
  let innerRuns = 0;
  const { letter = "", value = 0 } = run.method.threshold(run, step) ?? {};
  return run.evidence(step).flatMap((item): Fact[] => {
    if (item.kind === "run") return innerRunFacts(item, innerRuns++);
    const fact = evidenceFact(run, item, value);
    if (run.hasCut(step)) return [{ text: fact.text }];
    const owner =
      run.scene.blocks.length > 1
        ? `${run.scene.inner ? blockName(run, item.block) : `Block ${item.block}`}: `
        : "";
    const limit = item.kind === "inside" || item.kind === "presumed" ? "" : limitOf(item, letter);
    return [{ ...fact, text: `${owner}${fact.text}${limit}` }];
  });
}

const limitOf = ({ kind }: Evidence, t: string) =>
  kind === "projection" ? `, within ${t}‖x‖` : ` ≥ −${t}`;

/** What a block's evidence says, and whether that is enough for Condition I. */
function evidenceFact({ scene }: Run, { kind, numbers }: Evidence, t: number): Fact {
  const most = t * (1 + ROUNDING);
  const [first, second, ...y] = numbers;
  switch (kind) {
    case "rows":
      return check(`worst row ${first}, cosine ${number(second)}`, second >= -most);
    case "eigenvalue":
      return check(`the lowest eigenvalue of Ax over ‖A‖‖x‖ is ${number(first)}`, first >= -most);
    case "projection": {
      const point = vector(y.slice(0, scene.n), scene.n > 3);
      return check(`nearest y = ${point} is ${number(first)}‖x‖ away`, first <= most);
    }
    case "presumed":
      return { text: "no deep cut was found, but there may be one", verdict: "presumed" };
    default:
      return check("x satisfies this block", true);
  }
}

function innerRunFacts({ numbers }: Evidence, index: number): Fact[] {
  const [L, delta, iterations, allowed, spent] = numbers;
  const paper = `T̂ = ${whole(iterations)} iterations (L = ${number(L)}, δ = ${number(delta)})`;
  const text = `${counted(spent, "call")} spent of ${whole(allowed)}; the paper allows ${paper.replaceAll(" = ", "\u00a0=\u00a0")}`;
  return [{ text, innerRun: index }];
}

function answerFacts({ scene }: Run): Fact[] {
  const values = scene.answer.map(([name, value]) => `${name} = ${number(value, ALL_DIGITS)}`);
  const slack = min(scene.answer_slacks) ?? 0;
  return [
    { text: [...values.slice(0, 6), ...(values.length > 6 ? ["…"] : [])].join(", ") },
    check(`inside the original F, by ${number(slack)}`, slack > 0),
  ];
}

function refutationFacts(refutation: Refutation): Fact[] {
  const { proved, residual } = refutation;
  const small = check(
    `Aᵀλ = 0, to a relative error of ${number(residual, 2)}`,
    residual < ROUNDING,
  );
  if (!proved) {
    const text = `A small error is no proof. It shows that there is ${noneWider(refutation)}.`;
    return [small, { text, verdict: "presumed" }];
  }
  return [
    { text: "A nonzero λ in K* has Aᵀλ = 0. An x inside F would give 0 = ⟨λ, Ax⟩ > 0." },
    small,
    check("an exact solution in K* lies beside this λ", proved),
  ];
}
