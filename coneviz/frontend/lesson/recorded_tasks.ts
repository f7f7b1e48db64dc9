/** Which tasks can be done on a page with no Python. frontend/site/recorded.ts lists them. */

import type { AnyModel } from "@anywidget/types";
import type { Outline } from "../page/header_model";
import { inSite, isRecording } from "../page/host";
import { attemptAt, isDone, type Work } from "./work";

/** A "try" task among them has a player, and the steps of its run at which the task is done. */
type RecordedTasks = Map<string, { id: string; steps: number[] } | null>;

let recorded: RecordedTasks | undefined;

function recordedTasks(): RecordedTasks {
  recorded ??= new Map(JSON.parse(document.body.dataset.recordedTasks ?? "[]"));
  return recorded;
}

/** On a live page, the sentence that names the package which this task lacks. */
export function whatItLacks(name: string): string | undefined {
  const blocked = isRecording() ? [] : JSON.parse(document.body.dataset.blockedTasks ?? "[]");
  return new Map<string, string>(blocked).get(name);
}

export function canBeDone(name: string): boolean {
  return isRecording() ? recordedTasks().has(name) : !whatItLacks(name);
}

/** Those of `names` that count towards the progress in `page`. */
export function counted(work: Work, page: string, names: string[]): string[] {
  return names.filter((name) => canBeDone(name) || isDone(attemptAt(work, page, name)));
}

/**
 * In a recording, call `onDone` when the task's player comes to rest where the task is done.
 * Returns a function that gives the player's position, for a request.
 */
export function followPlayer(
  tasks: Pick<AnyModel, "widget_manager">,
  outline: Outline | undefined,
  name: string,
  onDone: () => unknown,
): () => { step?: number } {
  const goal = inSite() && recordedTasks().get(name);
  if (!goal) return () => ({});
  const models: { player?: AnyModel; header?: AnyModel } = {};
  // Steps share their players, and in another step this one may have another run.
  const isHere = () => !outline || models.header?.get("reached").startsWith(`${outline.name}/`);
  const position = () => (isRecording() && isHere() ? { step: models.player?.get("step") } : {});
  const look = () => {
    const isMoving = models.player?.get("playing") || models.player?.get("_held");
    if (!isMoving && goal.steps.includes(position().step)) onDone();
  };
  (async () => {
    if (outline) models.header = await tasks.widget_manager.get_model(outline.header);
    models.player = await tasks.widget_manager.get_model(goal.id);
    for (const trait of ["step", "playing", "_held"]) {
      models.player?.on(`change:${trait}`, () => queueMicrotask(look));
    }
  })();
  return position;
}
