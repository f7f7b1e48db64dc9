/**
 * The Python of a live page. Until it has run the notebook, the widgets' messages wait here. It
 * obeys them in order, as a slow kernel would, and its first batch takes over the recorded models.
 */

import { linkInAddress } from "../page/address";
import { PYTHON_ENDS, pythonState, setPythonState } from "../page/host";
import type { Manager } from "./manager";
import type { Batch, Ending, FromKernel, FromWorker, LiveSettings, Progress } from "./messages";
import type { Start, ToKernel } from "./messages";
import { type Model, place, type Send, type State } from "./model";
import type { Outputs } from "./outputs";

/** A cell that has not heeded Stop by then is ended together with its Python. */
const STOP_MILLISECONDS = 2000;
const CRASH = "Does a function call itself without end?";
/** The traits in which the page tells Python of the student's work, and of their place. */
const OF_THE_STUDENT = ["tried", "solved", "step", "line"];

export interface Observer {
  progress(progress: Progress): void;
  failure(reason: string): void;
}

/** Without JSPI, Python hears nothing while it computes. */
export const canInterrupt = () => "Suspending" in (globalThis.WebAssembly ?? {});

function obstacle(): string | null {
  if (location.protocol === "file:") {
    return "Python cannot start in a file that is opened from disk. Open the site from a web server.";
  }
  const needs = ["WebAssembly", "Worker", "DecompressionStream"];
  return needs.every((name) => name in globalThis) ? null : "This browser is too old for Python.";
}

export class Python {
  /** How many Pythons the page has had. A new one knows nothing of what a lab's cells defined. */
  starts = 0;
  private worker: Worker | undefined;
  /** Null once Python listens. */
  private waiting: (ToKernel & { number: number })[] | null = [];
  private numbered = 0;
  private hasBegun = false;
  private running: { cell: number; end(ending: Ending): void } | undefined;
  private lastRun: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly settings: LiveSettings,
    private readonly manager: Manager,
    private readonly outputs: Outputs,
    private readonly observer: Observer,
  ) {
    manager.toPython = this.send;
  }

  /** Also to start again, after a failure or in place of a Python that does not answer. */
  start(): void {
    const reason = obstacle();
    if (reason) {
      this.fail(reason);
      return;
    }
    if (this.starts++ > 0) this.beginAgain();
    this.observer.progress({ stage: "Downloading Python", share: 0 });
    try {
      this.worker = new Worker(this.settings.worker, { type: "module" });
    } catch {
      this.fail("The page around this one does not allow Python to start.");
      return;
    }
    this.worker.onmessage = ({ data }) => this.hear(data);
    this.worker.onerror = (event) => {
      event.preventDefault();
      this.fail(
        event.message ? `Python has stopped: ${event.message}` : "Python could not be downloaded.",
      );
    };
    const sources = Object.keys(this.manager.recording.sources);
    const start: Start = {
      ...this.settings,
      base: location.href,
      start: this.starts,
      sources,
      canInterrupt: canInterrupt(),
    };
    this.worker.postMessage(start);
  }

  /** Run `source` among the notebook's names, after any earlier run, and show it under `cell`. */
  run(cell: number, source: string): Promise<Ending> {
    const run = () =>
      new Promise<Ending>((end) => {
        if (pythonState() === "failed") return end("stopped");
        this.running = { cell, end };
        this.post({ source });
      });
    this.lastRun = this.lastRun.then(run);
    return this.lastRun as Promise<Ending>;
  }

  stop(): void {
    const { running } = this;
    if (!running) return;
    if (this.waiting) {
      this.waiting = this.waiting.filter((message) => !("source" in message));
      this.endRun("stopped");
      return;
    }
    this.post({ stop: true });
    const restart = () =>
      this.running === running && this.restart(running.cell, "Stopped.", "stopped");
    setTimeout(restart, canInterrupt() ? STOP_MILLISECONDS : 0);
  }

  private restart(cell: number, cause: string, ending: Ending): void {
    this.outputs.show(cell, [{ error: `${cause} Python had to be started again.` }]);
    this.start();
    this.endRun(ending);
  }

  private endRun(ending: Ending): void {
    this.running?.end(ending);
    this.running = undefined;
  }

  private readonly send: Send = (model, data, buffers) => {
    const isSolution = data.method === "custom" && Object.keys(data.content).join() === "index";
    // A link may hide the solutions, and only Python reads all of it.
    if (isSolution && this.waiting && !linkInAddress()) this.manager.answer(model, data);
    return this.post({ id: model.model_id, data, buffers });
  };

  private post(message: ToKernel): number {
    const numbered = { ...message, number: ++this.numbered };
    if (!this.waiting) this.worker?.postMessage(numbered);
    else {
      // Steps that were only passed, and turns of a camera, need not all be gone through again.
      const [before, now] = [changeIn(this.waiting.at(-1)), changeIn(numbered)];
      if (before && now && before.id === now.id) {
        Object.assign(now.state, { ...before.state, ...now.state });
        this.waiting.pop();
      }
      this.waiting.push(numbered);
    }
    return numbered.number;
  }

  private hear(message: FromWorker): void {
    if ("progress" in message) this.observer.progress(message.progress);
    else if ("failure" in message) this.fail(message.failure);
    else if ("loaded" in message) this.catchUp();
    else this.take(JSON.parse(message.batch), message.buffers);
  }

  /** A cell waits until the widgets are taken over, so that it can be stopped. */
  private catchUp(): void {
    for (const model of this.manager.models.values()) model.save_changes();
    const waiting = this.waiting ?? [];
    this.waiting = null;
    for (const message of waiting) if (!("source" in message)) this.worker?.postMessage(message);
    this.post({ caught_up: true });
    for (const message of waiting) if ("source" in message) this.post(message);
  }

  private take({ seen, sources, states, messages }: Batch, buffers: Uint8Array[]): void {
    const first = messages.find((message) => "beginning" in message)?.beginning;
    // After a restart, a lab's cells show what the student's code has made.
    if (first && !this.hasBegun && !this.outputs.areAsRecorded(first)) {
      this.fail("In the browser, the notebook makes another page than was recorded.");
      return;
    }
    Object.assign(this.manager.recording.sources, sources);
    const whole = Object.entries(states).map(([id, { state, buffers: places }]) => {
      for (const { path, index } of places) place(state, path, buffers[index]);
      return [id, state];
    });
    // From here on the recording must not set a step up, so the state changes before the models.
    if (first) document.documentElement.dataset.python = "ready";
    this.manager.take(Object.fromEntries(whole), seen);
    if (first && !this.hasBegun) this.outputs.begin(first);
    this.hasBegun ||= Boolean(first);
    if (first) setPythonState("ready");
    for (const message of messages) this.deliver(message, buffers);
  }

  private deliver(message: FromKernel, buffers: Uint8Array[]): void {
    if ("closed" in message) this.manager.close(message.closed);
    else if ("content" in message) {
      const attached = message.buffers.map((index) => new DataView(buffers[index].buffer));
      this.manager.find(message.id)?.emit("msg:custom", message.content, attached);
    } else if ("ending" in message && this.running) {
      this.outputs.show(this.running.cell, message.outputs);
      this.endRun(message.ending);
    }
  }

  private endWorker(): void {
    document.dispatchEvent(new Event(PYTHON_ENDS));
    this.worker?.terminate();
    [this.worker, this.waiting] = [undefined, []];
  }

  /** The new Python is told what the old one knew: the work, and the settings in the address. */
  private beginAgain(): void {
    this.endWorker();
    setPythonState("starting");
    for (const model of this.manager.models.values()) {
      const state = studentsPart(model);
      if (Object.keys(state).length > 0) this.send(model, { method: "update", state });
      if (model.get("course")) model.send({ open: linkInAddress() });
    }
  }

  /** The page becomes the recording again, and that answers what still waits. */
  private fail(reason: string): void {
    if (this.running && pythonState() === "ready") {
      this.restart(this.running.cell, `${reason}\n${CRASH}`, "error");
      return;
    }
    const { manager, waiting } = this;
    this.endWorker();
    if (pythonState() === "ready") {
      const states = Object.entries(manager.recordedStates());
      const restored = states.map(([id, state]) => [
        id,
        { ...state, ...studentsPart(manager.find(id)) },
      ]);
      manager.take(Object.fromEntries(restored));
    }
    this.observer.failure(reason);
    setPythonState("failed");
    this.endRun("stopped");
    for (const message of waiting ?? []) {
      const model = "id" in message && manager.find(message.id);
      if (model) manager.answer(model, message.data);
    }
  }
}

function changeIn(message: ToKernel | undefined): { id: string; state: State } | undefined {
  if (!message || !("id" in message) || message.data.method !== "update") return undefined;
  return { id: message.id, state: message.data.state };
}

/** A player has a `step` too, but only a header has a `course`. */
function studentsPart(model: Model | undefined): State {
  const keys = model?.get("course") || model?.get("tried") ? OF_THE_STUDENT : [];
  const values = keys.map((key) => [key, model?.get(key)]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}
