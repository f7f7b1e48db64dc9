/** One player's state. Every view of that player draws from it, and changes it. */

import { runOf } from "../methods";
import { USUAL_LAYERS } from "../run/layers";
import { AT_REST } from "../run/moment";
import type { Run } from "../run/run";
import type { Wire } from "../run/scene";
import { PANELS, type Viewing } from "../run/viewing";
import { type Cause, Playback } from "./playback";

/** The traits of Python's `Player` that say where a run stands. */
export interface Position {
  step: number;
  /** Which inner run of that step is open, and at which of its own steps. */
  inner: { run: number; step: number } | null;
  paused_at: number | null;
}

/** The traits of Python's `Player` that say how a run is shown. */
export interface Settings extends Viewing {
  speed: number;
  compact: boolean;
  height: number | null;
  title: string;
}

export const DEFAULT_SETTINGS: Settings = {
  speed: 1,
  space: "rescaled",
  camera: {},
  layers: USUAL_LAYERS,
  panels: PANELS,
  compact: false,
  simple: false,
  own: "beside",
  own_camera: {},
  lift: 0,
  lift_camera: {},
  height: null,
  title: "",
};

/** What only the page around the player can do. Each may fail with a message for the user. */
export interface Services {
  innerRun(step: number, index: number): Promise<Wire>;
  download?(figure: string, format: string, session: Session): Promise<void>;
  /** The formats that only an installed coneviz could make, and this page cannot. */
  missingFormats?(): string[];
}

export interface Change {
  /** The lift counts as a camera: it changes no layout. */
  what: "moment" | "run" | "camera" | "settings" | "notice";
  cause: Cause;
}

export class Session {
  readonly playback: Playback;
  /** While an inner run is open: the run and the step that it was opened from, and its number. */
  outer: { run: Run; step: number; opened: number } | null = null;
  notice = "";
  /** A position whose inner run is on its way. */
  private awaited: Position | null = null;
  private readonly listeners = new Set<(change: Change) => void>();

  constructor(
    wire: Wire,
    public settings: Settings,
    readonly services: Services,
  ) {
    this.playback = new Playback(runOf(wire), (cause) => {
      if (this.playback.step !== this.awaited?.step) this.awaited = null;
      this.tell("moment", cause);
    });
    this.playback.speed = settings.speed;
  }

  get run(): Run {
    return this.playback.run;
  }

  get position(): Position {
    const { outer, playback } = this;
    const inner = outer && { run: outer.opened, step: playback.step };
    return this.awaited ?? { step: (outer ?? playback).step, inner, paused_at: playback.pausedAt };
  }

  /** Returns the function that stops the listening. */
  listen(listener: (change: Change) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  set(changes: Partial<Settings>, cause: Cause = "user"): void {
    this.settings = { ...this.settings, ...changes };
    this.playback.speed = this.settings.speed;
    this.tell(
      Object.keys(changes).every((name) => name.endsWith("camera") || name === "lift")
        ? "camera"
        : "settings",
      cause,
    );
  }

  load(wire: Wire, step: number): void {
    this.outer = this.awaited = null;
    this.swap(runOf(wire), step, "program");
  }

  /** Pause at a position, opening or closing an inner run as needed. */
  go(position: Position, cause: Cause): void {
    const { step, inner, paused_at } = position;
    const isOpen = this.outer?.step === step && this.outer.opened === inner?.run;
    this.awaited = null;
    if (!isOpen) this.closeInner(cause);
    if (inner && !isOpen) this.fetchInner(position, inner, cause);
    else this.playback.place(inner?.step ?? step, paused_at ?? AT_REST, false, cause);
  }

  openInner(run: number): void {
    this.go({ step: this.playback.step, inner: { run, step: 0 }, paused_at: null }, "user");
  }

  closeInner(cause: Cause = "user"): void {
    if (!this.outer) return;
    const { run, step } = this.outer;
    this.outer = null;
    this.swap(run, step, cause);
  }

  /** Say what is being waited for, and then what went wrong, if anything did. */
  async attempt(waiting: string, work: () => Promise<void>): Promise<void> {
    this.say(waiting);
    try {
      await work();
      this.say("");
    } catch (error) {
      this.say(error instanceof Error ? error.message : String(error));
    }
  }

  say(notice: string): void {
    this.notice = notice;
    this.tell("notice", "user");
  }

  private fetchInner(position: Position, inner: NonNullable<Position["inner"]>, cause: Cause) {
    const { step } = position;
    this.awaited = position;
    this.playback.go(step, cause);
    this.attempt("Opening the inner run…", async () => {
      try {
        const wire = await this.services.innerRun(step, inner.run);
        if (this.awaited !== position) return;
        this.outer = { run: this.run, step, opened: inner.run };
        this.swap(runOf(wire), inner.step, cause);
        this.go(position, cause);
      } catch (error) {
        if (this.awaited !== position) return;
        this.go({ step, inner: null, paused_at: null }, cause);
        throw error;
      }
    });
  }

  private swap(run: Run, step: number, cause: Cause): void {
    this.playback.run = run;
    this.playback.step = 0;
    this.notice = "";
    this.tell("run", cause);
    this.playback.go(step, cause);
  }

  private tell(what: Change["what"], cause: Cause): void {
    for (const listener of this.listeners) listener({ what, cause });
  }
}
