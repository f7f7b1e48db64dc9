/** An editor's requests. The newest replaces any that waits, and its error is shown. */

import { element, write } from "../page/dom";
import { isRecording, onPythonState } from "../page/host";
import { Requests } from "../page/requests";

import type { AnyModel } from "@anywidget/types";

export interface Answers {
  error: string;
  error_line: number;
}

type Model = Pick<AnyModel<Answers>, "on" | "off" | "send"> & {
  get<Key extends keyof Answers>(key: Key): Answers[Key];
};

export class Edits {
  /** The error of the last request, for the widget to place. */
  readonly message = element("p", { class: "coneviz-problem-error", role: "alert" });
  private readonly requests: Requests<object>;

  constructor(
    model: Model,
    private readonly root: HTMLElement,
    onIdle: () => void,
    signal: AbortSignal,
  ) {
    model.on("change:error", () => this.complain(model.get("error")));
    this.requests = new Requests(model, () => {
      this.complain(model.get("error"));
      root.dataset.busy = String(!this.idle);
      if (this.idle) onIdle();
    });
    this.complain(model.get("error"));
    root.inert = isRecording();
    onPythonState(() => {
      root.inert = isRecording();
      root.dataset.busy = String(!this.idle && !isRecording());
    }, signal);
  }

  get idle(): boolean {
    return !this.requests.busy;
  }

  send(content: object, buffers: ArrayBuffer[] = []): void {
    this.requests.post(content, { buffers, replaces: () => true });
    this.root.dataset.busy = "true";
  }

  complain(text: string): void {
    write(this.message, text);
  }
}
