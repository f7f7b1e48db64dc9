/**
 * Requests to a widget's kernel side, which is `Widget.obey` in coneviz/widgets/base.py.
 *
 * Each request has an id, and gets exactly one answer with that id, after any change of state that
 * it caused. One is out at a time. A newer request may replace those that wait, so that the kernel
 * never works through positions or texts that were left long ago.
 */

import { uniqueName } from "./dom";
import { whyNoPython } from "./host";

import type { AnyModel } from "@anywidget/types";

type Model = Pick<AnyModel, "send" | "on" | "off">;
type Buffers = DataView<ArrayBuffer>[];

/** What waits when the reader goes to another step belongs to the old one, and is sent first. */
export const LEAVING_STEP = "coneviz-leaving-step";

export interface Answer {
  request?: string;
  error?: string;
}

interface Posting<Request> {
  buffers?: ArrayBuffer[];
  replaces?(older: Request): boolean;
}

export class Requests<Request extends object> {
  private sent: { request: Request; id: string } | null = null;
  private queue: { request: Request; buffers: ArrayBuffer[] }[] = [];

  /** By the time of `onAnswer`, the next request is out. */
  constructor(
    private readonly model: Model,
    private readonly onAnswer: (answer: Answer, buffers: Buffers) => void,
  ) {
    model.on("msg:custom", this.hear);
  }

  get busy(): boolean {
    return this.sent !== null;
  }

  get waiting(): Request[] {
    return this.queue.map(({ request }) => request);
  }

  /** What the kernel has yet to hear or to answer, the oldest first. */
  get unanswered(): Request[] {
    return this.sent ? [this.sent.request, ...this.waiting] : [];
  }

  post(request: Request, { buffers = [], replaces }: Posting<Request> = {}): void {
    this.queue = this.queue.filter((older) => !replaces?.(older.request));
    this.queue.push({ request, buffers });
    if (this.sent) document.addEventListener(LEAVING_STEP, this.sendAll);
    else this.sendNext();
  }

  /** Send all that waits, and hear no more answers. */
  close(): void {
    this.model.off("msg:custom", this.hear as () => void);
    this.sendAll();
  }

  private readonly sendAll = () => {
    while (this.queue.length > 0) this.sendNext();
  };

  /** An answer may be meant for another view of the same widget. */
  private readonly hear = (answer: Answer, buffers: DataView[]) => {
    if (!this.sent || answer.request !== this.sent.id) return;
    this.sendNext();
    this.onAnswer(answer, buffers as Buffers);
  };

  private sendNext(): void {
    const [next, id] = [this.queue.shift(), uniqueName()];
    if (this.queue.length === 0) document.removeEventListener(LEAVING_STEP, this.sendAll);
    this.sent = next ? { request: next.request, id } : null;
    if (next) this.model.send({ ...next.request, request: id }, undefined, next.buffers);
  }
}

/** One request by itself. It resolves to the answer, or fails with a message for the user. */
export function ask<Reply>(model: AnyModel, question: object) {
  return new Promise<[Reply, Buffers]>((resolve, reject) => {
    const obstacle = whyNoPython(model);
    if (obstacle) throw new Error(obstacle);
    const requests = new Requests(model, (answer, buffers) => {
      requests.close();
      if (answer.error) reject(new Error(answer.error));
      else resolve([answer as Reply, buffers]);
    });
    model.save_changes();
    requests.post(question);
  });
}
