/** A session tied to its Python `Player`. Play sends the kernel nothing, unless Python observes. */

import type { AnyModel } from "@anywidget/types";
import { element } from "../page/dom";
import { managerOf } from "../page/host";
import { keepInStep, type Partnership } from "./partner";
import type { Wire } from "./scene";
import { DEFAULT_SETTINGS, type Services, Session, type Settings } from "./session";

export type PlayerModel = AnyModel<
  Settings & {
    step: number;
    playing: boolean;
    _scene: Wire;
    _observed: boolean;
    _partnership: Partnership | null;
  }
>;

interface Reply {
  request: string;
  error?: string;
  filename?: string;
  scene?: Wire;
}

const SAVE_MILLISECONDS = 100;
const SETTINGS = Object.keys(DEFAULT_SETTINGS) as (keyof Settings)[];

export function bind(model: PlayerModel, signal: AbortSignal): Session {
  const settings = () =>
    Object.fromEntries(SETTINGS.map((name) => [name, model.get(name)])) as unknown as Settings;
  let shown = model.get("_scene");
  const session = new Session(shown, settings(), kernelServices(model));
  const { playback } = session;
  playback.go(model.get("step"), "program");

  // `writing` and `reading` keep a change from echoing back to where it came from.
  let [writing, reading, unsaved] = [false, false, false];
  const save = throttled(() => {
    unsaved = false;
    model.save_changes();
  }, signal);
  // The model keeps an unsaved step for its next message, even after Python has set another.
  const replaceUnsaved = () => {
    const setSilently = model.set as (name: string, value: unknown, options: object) => void;
    for (const value of [null, model.get("step")])
      setSilently.call(model, "step", value, { silent: true });
    save();
  };
  session.listen(({ what }) => {
    if (reading || what === "notice" || what === "run") return;
    const state = { step: session.outer?.step ?? playback.step, playing: playback.playing };
    const changed = Object.entries({ ...session.settings, ...state }).filter(
      ([name, value]) => model.get(name as keyof Settings) !== value,
    );
    writing = true;
    for (const [name, value] of changed) model.set(name as keyof Settings, value);
    writing = false;
    unsaved ||= changed.length > 0;
    const isQuiet = playback.playing && !model.get("_observed");
    if (changed.some(([name]) => name !== "step" || !isQuiet)) save();
  });

  const read = () => {
    if (writing) return;
    reading = true;
    const [step, playing] = [model.get("step"), model.get("playing")];
    const changed = Object.entries(settings()).filter(
      ([name, value]) => session.settings[name as keyof Settings] !== value,
    );
    if (shown !== model.get("_scene")) {
      shown = model.get("_scene");
      session.load(shown, step);
    }
    if (changed.length > 0) session.set(Object.fromEntries(changed), "program");
    if (step !== (session.outer?.step ?? playback.step)) {
      session.closeInner("program");
      playback.go(step, "program");
    }
    if (playing && !playback.playing) playback.play("program");
    if (!playing && playback.playing) playback.pause("program");
    reading = false;
    if (unsaved) queueMicrotask(replaceUnsaved);
  };
  for (const name of [...SETTINGS, "step", "playing", "_scene"]) model.on(`change:${name}`, read);
  read();

  keepInStep(session, () => model.get("_partnership"), signal);
  signal.addEventListener("abort", () => playback.halt());
  return session;
}

/** Call `action` now, or else once when it has not been called for a while. */
function throttled(action: () => void, signal: AbortSignal): () => void {
  let [waiting, wanted] = [false, false];
  const call = () => {
    wanted = waiting;
    if (waiting || signal.aborted) return;
    waiting = true;
    action();
    setTimeout(() => {
      waiting = false;
      if (wanted) call();
    }, SAVE_MILLISECONDS);
  };
  return call;
}

function kernelServices(model: PlayerModel): Services {
  const pending = new Map<string, (reply: Reply, buffers: DataView[]) => void>();
  model.on("msg:custom", (reply: Reply, buffers) => pending.get(reply.request)?.(reply, buffers));

  const ask = (question: object) =>
    new Promise<[Reply, DataView[]]>((resolve, reject) => {
      const kernel = managerOf(model).kernel;
      if (!kernel || kernel.status === "dead" || kernel.connectionStatus !== "connected") {
        reject(new Error("This needs a running kernel, and the page has none."));
        return;
      }
      const request = Math.random().toString(36).slice(2);
      pending.set(request, (reply, buffers) => {
        pending.delete(request);
        if (reply.error) reject(new Error(reply.error));
        else resolve([reply, buffers]);
      });
      model.save_changes();
      model.send({ ...question, request });
    });

  return {
    async innerRun(step, index) {
      const [reply, buffers] = await ask({ inner: index, step });
      const restore = (key: string, value: unknown) =>
        key === "data" ? buffers[value as number] : value;
      return JSON.parse(JSON.stringify(reply.scene), restore);
    },
    async download(figure, format) {
      const [reply, buffers] = await ask({ figure, format });
      const href = URL.createObjectURL(new Blob(buffers as DataView<ArrayBuffer>[]));
      element("a", { href, download: reply.filename ?? "" }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    },
  };
}
