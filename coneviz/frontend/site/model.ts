/** Stands in for a widget's model where there is no kernel, with the state that was recorded. */

import { type RecordedAnswer, recordedReply } from "./answers";

export interface RecordedState {
  state: Record<string, unknown>;
  /** Binary values of the state, in base 64, each with the keys that lead to its place. */
  buffers?: { path: (string | number)[]; data: string }[];
}

export interface RecordedModel extends RecordedState {
  model_name: string;
  /** The kernel's replies to the requests that could be foreseen. */
  answers: RecordedAnswer[];
}

type Listener = (...values: unknown[]) => void;
type Holder = Record<string | number, unknown>;

/** The state, with its buffers put in their places. */
export function stateOf({ state, buffers = [] }: RecordedState): Record<string, unknown> {
  for (const { path, data } of buffers) {
    const bytes = Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0));
    const holder = path.slice(0, -1).reduce((inner, key) => inner[key] as Holder, state as Holder);
    holder[path[path.length - 1]] = new DataView(bytes.buffer);
  }
  return state;
}

export class StandIn {
  readonly name: string;
  private readonly state: Record<string, unknown>;
  private readonly listeners = new Map<string, Set<Listener>>();

  constructor(
    private readonly recorded: RecordedModel,
    readonly widget_manager: unknown,
    private readonly onUnanswered: () => void,
  ) {
    this.name = recorded.model_name;
    this.state = stateOf(recorded);
  }

  get<Value>(key: string): Value {
    return this.state[key] as Value;
  }

  set(key: string, value: unknown): void {
    if (JSON.stringify(this.state[key]) !== JSON.stringify(value)) this.replace(key, value);
  }

  /** For a value that may differ only in its buffers. */
  replace(key: string, value: unknown): void {
    this.state[key] = value;
    this.emit(`change:${key}`);
  }

  on(events: string, listener: Listener): void {
    for (const event of events.split(" ")) {
      this.listeners.set(event, (this.listeners.get(event) ?? new Set()).add(listener));
    }
  }

  off(event: string, listener: Listener): void {
    this.listeners.get(event)?.delete(listener);
  }

  save_changes(): void {}

  send(request: object): void {
    const reply = recordedReply(this.recorded.answers, request);
    if (reply) this.emit("msg:custom", reply, []);
    else this.onUnanswered();
  }

  private emit(event: string, ...values: unknown[]): void {
    for (const listener of [...(this.listeners.get(event) ?? [])]) listener(...values);
  }
}
