/** Copies of recorded widgets that Python cannot take over. They are called ID@STEP, or ID@. */

import { type RecordedModel, type State, stateOf } from "./model";
import type { RecordedSteps } from "./steps";

type Recording = { models: Record<string, RecordedModel>; steps: RecordedSteps[] };

export const isStill = (id: string) => id.includes("@");

/** The widget as it was recorded at that step, with its controls greyed and its parts still too. */
export function stillState(name: string, { models, steps }: Recording): State | undefined {
  const [id, step] = name.split("@");
  if (!isStill(name) || !models[id]) return undefined;
  const state = { ...stateOf(models[id]) };
  for (const { places, values } of steps) {
    const changes = (places[`${step}/0/0`] ?? []).filter(([model]) => model === id);
    Object.assign(state, ...changes.map(([, , index]) => stateOf(values[index])));
  }
  return {
    ...state,
    disabled: true,
    fields: (state.fields as object[] | undefined)?.map((field) => ({ ...field, enabled: false })),
    children: (state.children as string[] | undefined)?.map((child) => `${child}@${step}`),
    _dom_classes: [...((state._dom_classes as string[]) ?? []), "coneviz-still"],
  };
}
