/**
 * Messages to the kernel, one at a time. While one is unanswered, a newer move of the same handle
 * replaces the older, so the kernel never works through a queue of positions long since left.
 */

export type Message =
  | { type: "drag"; id: string; at: number[]; done: boolean }
  | { type: "click"; at: number[]; shift: boolean };

const REST_MILLISECONDS = 150;

export class Outbox {
  private waiting: Message[] = [];
  private sent: { message: Message; ticket: string } | undefined;

  constructor(private readonly send: (message: Message & { ticket: string }) => void) {}

  get busy(): boolean {
    return this.sent !== undefined;
  }

  /** Whether the kernel has yet to hear, or to answer, a move of this handle. */
  owes(id: string): boolean {
    return [this.sent?.message, ...this.waiting].some((message) => moves(message, id));
  }

  post(message: Message): void {
    if (message.type === "drag") {
      this.waiting = this.waiting.filter((older) => !moves(older, message.id));
    }
    this.waiting.push(message);
    if (!this.sent) this.sendNext();
  }

  /** Take note of an answer. It may be meant for another view of the same widget. */
  answered(ticket: unknown): void {
    if (ticket === this.sent?.ticket) this.sendNext();
  }

  /** Send all that waits, for a view that will hear no more answers. */
  flush(): void {
    while (this.waiting.length > 0) this.sendNext();
  }

  private sendNext(): void {
    const message = this.waiting.shift();
    this.sent = message && { message, ticket: Math.random().toString(36) };
    if (this.sent) this.send({ ...this.sent.message, ticket: this.sent.ticket });
  }
}

/** Saves a model's changes once they have rested, as a camera does when it has been turned. */
export function savingAtRest(model: { save_changes(): void }): () => void {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(() => model.save_changes(), REST_MILLISECONDS);
  };
}

function moves(message: Message | undefined, id: string): boolean {
  return message?.type === "drag" && message.id === id;
}
