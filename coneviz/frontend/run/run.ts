/** A scene with an index, so that anything about a step is found without reading the others. */

import { bisectLeft, bisectRight, range } from "d3-array";
import { clamp } from "../draw/vectors";
import type { ViewOf } from "./method_view";
import { EVIDENCE, type Kind, KINDS, type Phase, PHASES, type Scene } from "./scene";

export interface Evidence {
  kind: (typeof EVIDENCE)[number];
  block: number;
  numbers: number[];
}

/** What is to be drawn. */
export interface Moment {
  run: Run;
  step: number;
  /** How far a rescaling has got, from 0 to 1. It is 0 at any other step. */
  morph: number;
  playing: boolean;
  hurried: boolean;
}

export type MethodView = ViewOf<Run, Moment>;

export class Run {
  readonly last: number;
  /** The steps that are rescalings. */
  readonly rescalings: number[] = [];
  /** The first step of each phase. A rescaling and the stop are phases of one step. */
  readonly phaseStarts: number[] = [];
  /** The steps with an answer that is presumed, and those with an inner run. */
  readonly presumed: number[];
  readonly nested: number[];
  /** The runs that are drawn to one scale with this one: itself, and those kept in step. */
  company: readonly Run[] = [this];
  /** The most rescalings that any of them shows now, counting part of one that is under way. */
  lead = (): number => 0;

  constructor(
    readonly scene: Scene,
    readonly method: MethodView,
  ) {
    this.last = scene.steps.kind.length - 1;
    for (let step = 0; step <= this.last; step++) {
      if (this.kind(step) === "rescaling") this.rescalings.push(step);
      if (method.startsPhase(this, step)) this.phaseStarts.push(step);
    }
    const { step, kind } = scene.evidence;
    const stepsWith = (wanted: Evidence["kind"]) => [
      ...new Set(step.filter((_, row) => EVIDENCE[kind[row]] === wanted)),
    ];
    this.presumed = stepsWith("presumed");
    this.nested = stepsWith("run");
  }

  /** The length of the whole run in play, at the usual speed. */
  get seconds(): number {
    return this.scene.steps.clock[this.last + 1];
  }

  get rescales(): boolean {
    return this.method.rescales(this);
  }

  kind(step: number): Kind {
    return KINDS[this.scene.steps.kind[step]];
  }

  phase(step: number): Phase {
    return PHASES[this.scene.steps.phase[step]];
  }

  frame(step: number): number {
    return this.scene.steps.frame[step];
  }

  isUpdate(step: number): boolean {
    return this.method.updates.includes(this.kind(step));
  }

  hasCut(step: number): boolean {
    return this.scene.steps.block[step] >= 0;
  }

  isPresumed(step: number): boolean {
    return this.presumed[bisectLeft(this.presumed, step)] === step;
  }

  /** The first and the last step of the phase that a step belongs to. */
  phaseAround(step: number): [number, number] {
    const next = bisectRight(this.phaseStarts, step);
    return [this.phaseStarts[next - 1] ?? 0, (this.phaseStarts[next] ?? this.last + 1) - 1];
  }

  /** The same for the phase that made x, so that a rescaling and the stop look back. */
  searchAround(step: number): [number, number] {
    const looksBack = this.kind(step) === "rescaling" || step === this.last;
    return this.phaseAround(looksBack ? Math.max(step - 1, 0) : step);
  }

  frameStart(frame: number): number {
    return frame > 0 ? this.rescalings[frame - 1] + 1 : 0;
  }

  /** The nearest of some ascending steps after (+1) or before (−1) a step, or the run's end. */
  neighbour(steps: readonly number[], step: number, direction: 1 | -1): number {
    if (direction > 0) return steps[bisectRight(steps, step)] ?? this.last;
    return steps[bisectLeft(steps, step) - 1] ?? 0;
  }

  duration(step: number): number {
    const { clock } = this.scene.steps;
    return clock[step + 1] - clock[step];
  }

  timeOf(step: number, progress: number): number {
    return this.scene.steps.clock[step] + progress * this.duration(step);
  }

  /** The step that is shown at a time, and how much of its turn has passed. */
  stepAt(time: number): [number, number] {
    const { clock } = this.scene.steps;
    const step = clamp(bisectRight(clock, time) - 1, 0, this.last);
    return [step, clamp((time - clock[step]) / this.duration(step), 0, 1)];
  }

  evidence(step: number): Evidence[] {
    const table = this.scene.evidence;
    return range(bisectLeft(table.step, step), bisectRight(table.step, step)).map((row) => ({
      kind: EVIDENCE[table.kind[row]],
      block: table.block[row],
      numbers: table.numbers.row(row),
    }));
  }
}
