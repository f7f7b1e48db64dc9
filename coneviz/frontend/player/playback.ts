/** Where a run stands, and the clock that moves it. It never needs the kernel. */

import { clamp } from "../draw/vectors";
import { AT_REST, momentAt } from "../run/moment";
import type { Moment, Run } from "../run/run";

const GLIDE_SECONDS = 1.8;
/** A step that is shown for less than this is a blur, and is drawn more quietly. */
const HURRIED_SECONDS = 0.14;
/** With reduced motion, play shows a new picture only this often. */
const CALM_MILLISECONDS = 400;

const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

/** Who moved the playback: the user, the clock, Python, or a player kept in step. */
export type Cause = "user" | "clock" | "program" | "partner";

export class Playback {
  step = 0;
  /** How much of the step's turn has passed. */
  progress = AT_REST;
  playing = false;
  /** The reader holds the timeline or a key, so this step may only be passing. */
  held = false;
  /** A rescaling morphs by itself, outside play. */
  gliding = false;
  speed = 1;
  private request = 0;
  private lastTick = 0;

  constructor(
    public run: Run,
    private readonly changed: (cause: Cause) => void,
  ) {}

  get moment(): Moment {
    const { run, step, playing } = this;
    const progress = reducedMotion.matches ? AT_REST : this.progress;
    const hurried = playing && run.duration(step) / this.speed < HURRIED_SECONDS;
    return { ...momentAt(run, step, progress), playing, hurried };
  }

  /** `progress`, if the picture stands still before the end of a rescaling. */
  get pausedAt(): number | null {
    const { run, step, playing, gliding, progress } = this;
    const isUnfinished = run.kind(step) === "rescaling" && momentAt(run, step, progress).morph < 1;
    return isUnfinished && !playing && !gliding ? progress : null;
  }

  /** Show a step at once, and pause. */
  go(step: number, cause: Cause = "user"): void {
    this.place(step, AT_REST, false, cause);
  }

  /** Show a step, and let it morph if it is a rescaling. */
  arrive(step: number): void {
    const { run } = this;
    const target = clamp(step, 0, run.last);
    if (reducedMotion.matches || run.kind(target) !== "rescaling") {
      this.go(target);
      return;
    }
    this.place(target, 0, false, "user", true);
    this.animate((elapsed) => {
      this.progress = Math.min(this.progress + elapsed / GLIDE_SECONDS, AT_REST);
      this.gliding = this.progress < AT_REST;
      return this.gliding;
    });
  }

  /** Stand anywhere. With `playing` or `gliding`, it is for someone else to move the playback on. */
  place(step: number, progress: number, playing: boolean, cause: Cause, gliding = false): void {
    this.halt();
    this.step = clamp(Math.round(step), 0, this.run.last);
    this.progress = progress;
    this.playing = playing;
    this.gliding = gliding;
    this.changed(cause);
  }

  play(cause: Cause = "user"): void {
    const { run } = this;
    const [step, progress] = this.step === run.last ? [0, 0] : [this.step, this.progress];
    this.place(step, progress, true, cause);
    this.animate((elapsed) => {
      const time = run.timeOf(this.step, this.progress) + elapsed * this.speed;
      [this.step, this.progress] = run.stepAt(time);
      this.playing = this.step < run.last;
      return this.playing;
    });
  }

  pause(cause: Cause = "user"): void {
    this.place(this.step, Math.min(this.progress, AT_REST), false, cause);
  }

  hold(held: boolean, cause: Cause = "user"): void {
    if (held === this.held) return;
    this.held = held;
    this.changed(cause);
  }

  toggle(): void {
    if (this.playing) this.pause();
    else this.play();
  }

  /** Stop the clock, and tell nobody. */
  halt(): void {
    cancelAnimationFrame(this.request);
  }

  /** Call `advance` with the seconds since the last picture, for as long as it returns true. */
  private animate(advance: (elapsed: number) => boolean): void {
    this.lastTick = performance.now();
    const tick = (now: number) => {
      const elapsed = now - this.lastTick;
      this.request = requestAnimationFrame(tick);
      if (elapsed <= (reducedMotion.matches ? CALM_MILLISECONDS : 0)) return;
      this.lastTick = now;
      // A hidden tab gets no ticks, and should not leap ahead when it is back.
      if (!advance(Math.min(elapsed / 1000, 0.5))) this.halt();
      this.changed("clock");
    };
    this.request = requestAnimationFrame(tick);
  }
}
