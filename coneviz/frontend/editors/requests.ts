/** Requests to an editor's Python side. One is out at a time, and the newest of the rest waits. */

import type { AnyModel } from "@anywidget/types";
import { element, uniqueName } from "../page/dom";

export interface Answers {
  error: string;
  error_line: number;
  answered: string;
}

type Model = Pick<AnyModel<Answers>, "on" | "send"> & {
  get<Key extends keyof Answers>(key: Key): Answers[Key];
};

export class Requests {
  /** The error of the last request, for the widget to place. */
  readonly message = element("p", { class: "coneviz-problem-error", role: "alert" });
  private sent: string | null = null;
  private waiting: [content: object, buffers: ArrayBuffer[]] | null = null;

  constructor(
    private readonly model: Model,
    private readonly root: HTMLElement,
    onAnswer: () => void = () => {},
  ) {
    model.on("change:error", () => this.complain(model.get("error")));
    model.on("change:answered", () => {
      if (model.get("answered") !== this.sent) return;
      this.sent = null;
      this.complain(model.get("error"));
      this.flush();
      if (this.idle) onAnswer();
    });
    this.complain(model.get("error"));
  }

  get idle(): boolean {
    return this.sent === null;
  }

  send(content: object, buffers: ArrayBuffer[] = []): void {
    this.waiting = [content, buffers];
    this.flush();
  }

  complain(text: string): void {
    if (this.message.textContent !== text) this.message.textContent = text;
  }

  private flush(): void {
    if (this.waiting && this.idle) {
      const [content, buffers] = this.waiting;
      [this.sent, this.waiting] = [uniqueName(), null];
      this.model.send({ ...content, id: this.sent }, undefined, buffers);
    }
    this.root.dataset.busy = String(!this.idle);
  }
}
