/** Sets a step's figure up as the kernel did when coneviz/site/steps.py recorded it. */

import { onPythonState, pythonState } from "../page/host";
import { type Model, type RecordedState, stateOf } from "./model";

export interface RecordedSteps {
  header: string;
  /** For each step, its model and those of its tasks whose answer changes the figure. */
  revealing: Record<string, [model: string, tasks: string[]]>;
  places: Record<string, [model: string, trait: string, value: number][]>;
  values: RecordedState[];
}

export function replaySteps(steps: RecordedSteps, find: (id: string) => Model | undefined) {
  const header = find(steps.header);
  const applied = new Map<string, number>();
  if (!header) return;

  const setUp = () => {
    if (pythonState() === "ready") return applied.clear();
    const name = header.get<string>("step");
    const place = `${name}/${header.get("line")}`;
    const [step, tasks] = steps.revealing[name];
    const tried = find(step)?.get<string[]>("tried") ?? [];
    const answered = 1 + tasks.findLastIndex((task) => tried.includes(task));
    for (const [id, trait, index] of steps.places[`${place}/${answered}`] ?? []) {
      if (applied.get(id + trait) === index) continue;
      applied.set(id + trait, index);
      const model = find(id);
      model?.announce(model.take(stateOf(steps.values[index])));
    }
    header.announce(header.take({ reached: place }));
  };
  // The step and the line change one after the other, and only the two together mean something.
  header.on("change:step change:line", () => queueMicrotask(setUp));
  for (const [step] of Object.values(steps.revealing)) find(step)?.on("change:tried", setUp);
  onPythonState(setUp, header.signal);
}
