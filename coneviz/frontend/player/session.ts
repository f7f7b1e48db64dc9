/** One player's state. Every view of that player draws from it, and changes it. */

import type { Camera } from "../draw";
import type { Shown } from "../print/sheet";
import { type Layer, USUAL_LAYERS } from "./layers";
import { type Cause, Playback } from "./playback";
import { Run } from "./run";
import { readScene, type Wire } from "./scene";

export type Space = "rescaled" | "original" | "both";
export type { Layer };
export const PANELS = [
  "section",
  "algorithm",
  "sentence",
  "certificate",
  "width",
  "potential",
  "export",
] as const;
export type PanelName = (typeof PANELS)[number];

/** The traits of Python's `Player` that say how a run is shown. */
export interface Settings {
  speed: number;
  space: Space;
  camera: Partial<Camera>;
  layers: readonly Layer[];
  panels: readonly PanelName[];
  compact: boolean;
  simple: boolean;
  own: "beside" | "alone" | "off";
  own_camera: Partial<Camera>;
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
  height: null,
  title: "",
};

/** What only the page around the player can do. Each may fail with a message for the user. */
export interface Services {
  innerRun(step: number, index: number): Promise<Wire>;
  /** Python knows the figures of a run by name. Any other is sent to it, as it is `shown`. */
  download?(figure: string, format: string, shown?: Shown): Promise<void>;
}

export interface Change {
  what: "moment" | "run" | "camera" | "settings" | "notice";
  cause: Cause;
}

export class Session {
  readonly playback: Playback;
  /** While an inner run is open: the run and the step that it was opened from. */
  outer: { run: Run; step: number } | null = null;
  notice = "";
  private readonly listeners = new Set<(change: Change) => void>();

  constructor(
    wire: Wire,
    public settings: Settings,
    readonly services: Services,
  ) {
    this.playback = new Playback(new Run(readScene(wire)), (cause) => this.tell("moment", cause));
    this.playback.speed = settings.speed;
  }

  get run(): Run {
    return this.playback.run;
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
      Object.keys(changes).every((name) => name.endsWith("camera")) ? "camera" : "settings",
      cause,
    );
  }

  load(wire: Wire, step: number): void {
    this.outer = null;
    this.swap(new Run(readScene(wire)), step, "program");
  }

  async openInner(index: number): Promise<void> {
    const { run, step } = this.playback;
    this.playback.pause();
    await this.attempt("Opening the inner run…", async () => {
      const inner = new Run(readScene(await this.services.innerRun(step, index)));
      if (this.run !== run) return;
      this.outer = { run, step };
      this.swap(inner, 0, "user");
    });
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
