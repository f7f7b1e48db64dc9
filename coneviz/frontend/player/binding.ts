/** A session tied to its Python `Player`. Play sends the kernel nothing, unless Python observes. */

import type { AnyModel } from "@anywidget/types";

import { keepInStep, type Partnership, regroup, shareScale } from "./partner";
import { kernelServices } from "./requests";
import type { Wire } from "./scene";
import { DEFAULT_SETTINGS, Session, type Settings } from "./session";

export type PlayerModel = AnyModel<
  Settings & {
    step: number;
    playing: boolean;
    /** A long run is only announced, and must be asked for. */
    _scene: Wire | { announced: string };
    _held: boolean;
    _observed: boolean;
    _partnership: Partnership | null;
  }
>;

export const LOADING = "Loading the run…";
const SAVE_MILLISECONDS = 100;
const SETTINGS = Object.keys(DEFAULT_SETTINGS) as (keyof Settings)[];

export async function bind(model: PlayerModel, signal: AbortSignal): Promise<Session> {
  const settings = () =>
    Object.fromEntries(SETTINGS.map((name) => [name, model.get(name)])) as unknown as Settings;
  const services = kernelServices(model as AnyModel);
  let latest = model.get("_scene");
  const first = "announced" in latest ? await services.longRun() : latest;
  const session = new Session(first, settings(), services);
  const { playback } = session;
  playback.go(model.get("step"), "program");

  // `writing` and `reading` keep a change from echoing back to where it came from.
  let [writing, reading, unsaved, loading] = [false, false, false, false];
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
    if (reading || loading || what === "notice" || what === "run") return;
    const { playing, held } = playback;
    const state = { step: session.outer?.step ?? playback.step, playing, _held: held };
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

  let arrived: Wire | null = null;
  const fetchLatest = async () => {
    const wanted = latest;
    const wire = await services.longRun();
    if (wanted !== latest) return;
    [arrived, loading] = [wire, false];
    read();
  };

  const read = () => {
    if (writing) return;
    if (latest !== model.get("_scene")) {
      latest = model.get("_scene");
      [arrived, loading] = "announced" in latest ? [null, true] : [latest, false];
      if (loading) session.attempt(LOADING, fetchLatest);
    }
    if (loading) return;
    reading = true;
    const [step, playing] = [model.get("step"), model.get("playing")];
    const changed = Object.entries(settings()).filter(
      ([name, value]) => session.settings[name as keyof Settings] !== value,
    );
    if (arrived) session.load(arrived, step);
    arrived = null;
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
  shareScale(session, () => model.get("_partnership"), signal);
  model.on("change:_partnership", regroup);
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
