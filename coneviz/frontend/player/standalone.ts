/** The player in an exported file, which holds its run and has no kernel. */

import type { Wire } from "../run/scene";
import { DEFAULT_SETTINGS, type Position, Session, type Settings } from "./session";
import { PlayerView } from "./view";

/** What `coneviz.scenes.page` puts into the file. */
export interface Exported {
  scene: Wire;
  inner: Record<string, Wire | undefined>;
  view: Partial<Settings & Position>;
}

export function showExported(parent: HTMLElement, { scene, inner, view }: Exported): Session {
  const innerRun = async (step: number, index: number) => {
    const found = inner[`${step}/${index}`];
    if (found) return found;
    const steps = [...new Set(Object.keys(inner).map((name) => name.split("/")[0]))];
    const held = steps.length > 0 ? `only those of steps ${steps.join(", ")}` : "no inner runs";
    throw new Error(`This file holds ${held}.`);
  };
  const { step = 0, inner: opened = null, paused_at = null, ...settings } = view;
  const session = new Session(scene, { ...DEFAULT_SETTINGS, ...settings }, { innerRun });
  const outer = step < 0 ? session.run.last + 1 + step : step;
  session.go({ step: outer, inner: opened, paused_at }, "program");
  new PlayerView(parent, session, new AbortController().signal);
  return session;
}
