/** A session tied to its Python `Player`. Play sends the kernel nothing, unless Python observes. */

import type { AnyModel } from "@anywidget/types";

import { keepInStep, type Partnership, regroup, shareScale } from "./partner";
import { kernelServices } from "./kernel_services";
import type { Wire } from "../run/scene";
import { DEFAULT_SETTINGS, type Position, Session, type Settings } from "./session";

export type PlayerModel = AnyModel<
  Settings &
    Position & {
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
/** For this long a message to the kernel may cross one that comes from it. */
const CROSSING_MILLISECONDS = 1000;
const SETTINGS = Object.keys(DEFAULT_SETTINGS) as (keyof Settings)[];
const POSITION: readonly string[] = ["step", "inner", "paused_at"] satisfies (keyof Position)[];

const isSame = (a: unknown, b: unknown) => a === b || JSON.stringify(a) === JSON.stringify(b);

export async function bind(model: PlayerModel, signal: AbortSignal): Promise<Session> {
  const traits = <Some>(names: readonly string[]) =>
    Object.fromEntries(names.map((name) => [name, model.get(name as keyof Settings)])) as Some;
  const services = kernelServices(model as AnyModel);
  let latest = model.get("_scene");
  const first = "announced" in latest ? await services.longRun() : latest;
  const session = new Session(first, traits<Settings>(SETTINGS), services);
  const { playback } = session;

  // `writing` and `reading` keep a change from echoing back to where it came from.
  let [writing, reading, unsaved, loading] = [false, false, false, false];
  let savedAt = Number.NEGATIVE_INFINITY;
  const save = throttled(() => {
    [unsaved, savedAt] = [false, performance.now()];
    model.save_changes();
  }, signal);
  // A position that is unsaved, or on its way, would overrule one that Python has set since.
  const confirmPosition = () => {
    const setSilently = model.set as (name: string, value: unknown, options: object) => void;
    writing = true;
    for (const [name, value] of Object.entries(traits<Position>(POSITION))) {
      for (const each of [undefined, value]) setSilently.call(model, name, each, { silent: true });
    }
    writing = false;
    save();
  };
  session.listen(({ what }) => {
    if (reading || loading || what === "notice" || what === "run") return;
    const { playing, held } = playback;
    const state = { ...session.settings, ...session.position, playing, _held: held };
    const changed = Object.entries(state).filter(
      ([name, value]) => !isSame(model.get(name as keyof Settings), value),
    );
    writing = true;
    for (const [name, value] of changed) model.set(name as keyof (Settings & Position), value);
    writing = false;
    unsaved ||= changed.length > 0;
    const isQuiet = playing && !model.get("_observed");
    if (changed.some(([name]) => !(isQuiet && POSITION.includes(name)))) save();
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
    const [position, playing] = [traits<Position>(POSITION), model.get("playing")];
    const mayCross = performance.now() - savedAt < CROSSING_MILLISECONDS;
    if (unsaved || (mayCross && !isSame(position, session.position))) confirmPosition();
    if (latest !== model.get("_scene")) {
      latest = model.get("_scene");
      [arrived, loading] = "announced" in latest ? [null, true] : [latest, false];
      if (loading) session.attempt(LOADING, fetchLatest);
    }
    if (loading) return;
    reading = true;
    const changed = Object.entries(traits<Settings>(SETTINGS)).filter(
      ([name, value]) => !isSame(session.settings[name as keyof Settings], value),
    );
    if (arrived) session.load(arrived, position.step);
    arrived = null;
    if (changed.length > 0) session.set(Object.fromEntries(changed), "program");
    if (!isSame(position, session.position)) session.go(position, "program");
    const isOpening = position.inner && !session.outer;
    if (playing && !playback.playing && !isOpening) playback.play("program");
    reading = false;
    // Python does not know how far into a rescaling its pause falls.
    if (!playing && playback.playing) playback.pause("program");
  };
  // The model announces the parts of one message in turn, and takes no answer until it has done.
  const readSoon = () => writing || queueMicrotask(read);
  for (const name of [...SETTINGS, ...POSITION, "playing", "_scene"]) {
    model.on(`change:${name}`, readSoon);
  }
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
