/** A widget's model in a site. It begins as it was recorded, and Python may take it over. */

import type { RecordedAnswer } from "./answers";
import type { Path, WidgetData } from "./messages";

export type State = Record<string, unknown>;

export interface RecordedState {
  state: State;
  /** Binary values of the state, in base 64, each with the keys that lead to its place. */
  buffers?: { path: Path; data: string }[];
}

export interface RecordedModel extends RecordedState {
  answers?: RecordedAnswer[];
}

/** Where a model's changes and requests go. Each gets a number, which rises. */
export type Send = (model: Model, data: WidgetData, buffers?: ArrayBuffer[]) => number;

type Listener = (...values: unknown[]) => void;
type Holder = Record<string | number, unknown>;

export function place(state: State, path: Path, bytes: Uint8Array): void {
  const holder = path.slice(0, -1).reduce((inner, key) => inner[key] as Holder, state as Holder);
  holder[path[path.length - 1]] = new DataView(bytes.buffer);
}

/** The state, with its buffers put in their places. */
export function stateOf(recorded: RecordedState): State {
  for (const { path, data } of recorded.buffers?.splice(0) ?? []) {
    const bytes = Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0));
    place(recorded.state, path, bytes);
  }
  return recorded.state;
}

function isSame(a: unknown, b: unknown): boolean {
  if (a === b || typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
  if (a instanceof DataView && b instanceof DataView) {
    const [first, second] = [new Uint8Array(a.buffer), new Uint8Array(b.buffer)];
    return first.length === second.length && first.every((byte, at) => byte === second[at]);
  }
  const keys = Object.keys(a);
  return (
    a.constructor === b.constructor &&
    keys.length === Object.keys(b).length &&
    keys.every((key) => isSame((a as Holder)[key], (b as Holder)[key]))
  );
}

export class Model {
  private readonly state: State;
  private readonly listeners = new Map<string, Set<Listener>>();
  private readonly unsaved = new Set<string>();
  /** For each trait that the page has changed, the number of the last message that said so. */
  private readonly saved = new Map<string, number>();
  private readonly life = new AbortController();
  /** It is aborted when Python closes the widget. */
  readonly signal = this.life.signal;

  constructor(
    readonly model_id: string,
    state: State,
    readonly widget_manager: unknown,
    private readonly post: Send,
  ) {
    this.state = { ...state };
  }

  get name(): string {
    return this.get("_model_name");
  }

  get traits(): string[] {
    return Object.keys(this.state);
  }

  get<Value>(key: string): Value {
    return this.state[key] as Value;
  }

  set(key: string, value: unknown, { silent = false } = {}): void {
    if (isSame(this.state[key], value)) return;
    this.state[key] = value;
    this.unsaved.add(key);
    if (!silent) this.announce([key]);
  }

  save_changes(): void {
    const keys = [...this.unsaved];
    if (keys.length === 0) return;
    this.unsaved.clear();
    const state = Object.fromEntries(keys.map((key) => [key, this.state[key]]));
    const number = this.post(this, { method: "update", state });
    for (const key of keys) this.saved.set(key, number);
  }

  send(content: object, _callbacks?: unknown, buffers?: ArrayBuffer[]): void {
    this.post(this, { method: "custom", content }, buffers);
  }

  /**
   * Take values from Python or the recording, and return the keys to `announce`. A change by the
   * page that Python had not `seen` stays, since Python will take that too.
   */
  take(state: State, seen = Number.POSITIVE_INFINITY): string[] {
    const keys = Object.keys(state).filter(
      (key) => (this.saved.get(key) ?? 0) <= seen && !isSame(this.state[key], state[key]),
    );
    for (const key of keys) this.state[key] = state[key];
    return keys;
  }

  announce(keys: string[]): void {
    for (const key of keys) this.emit(`change:${key}`, this, this.state[key]);
    if (keys.length > 0) this.emit("change", this);
  }

  on(events: string, listener: Listener): void {
    for (const event of events.split(" ")) {
      this.listeners.set(event, (this.listeners.get(event) ?? new Set()).add(listener));
    }
  }

  off(events: string, listener: Listener): void {
    for (const event of events.split(" ")) this.listeners.get(event)?.delete(listener);
  }

  /** One listener's error must not keep the others from hearing. */
  emit(event: string, ...values: unknown[]): void {
    for (const listener of [...(this.listeners.get(event) ?? [])]) {
      try {
        listener(...values);
      } catch (error) {
        reportError(error);
      }
    }
  }

  /** The same model for one view, whose listeners go when `signal` is aborted. */
  until(signal: AbortSignal): Model {
    const on = (events: string, listener: Listener) => {
      this.on(events, listener);
      signal.addEventListener("abort", () => this.off(events, listener));
    };
    return Object.assign(Object.create(this), { on });
  }

  close(): void {
    this.life.abort();
  }
}
