/** The page's state in its address. The format is that of coneviz/course/links.py, which reads it. */

import type { AnyModel } from "@anywidget/types";
import { strToU8, zlibSync } from "fflate";
import type { HeaderModel } from "./header_model";
import {
  baseUrl,
  inSite,
  inVoila,
  managerOf,
  onPythonState,
  PYTHON_ENDS,
  pathBeside,
  pythonState,
} from "./host";

/** Browsers refuse a page that rewrites its address many times a second. */
const WRITE_MILLISECONDS = 350;

/** The browser's own compression must be awaited, and Safari then refuses to copy the link. */
export function compressed(text: string): string {
  const bytes = zlibSync(strToU8(text));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** The settings of a recording are not the reader's, and must not replace those of their link. */
const isShowingRecording = () => inSite() && pythonState() !== "ready";

function wordIn(part: string, parameter: string): string | null {
  return new URLSearchParams(part.slice(1)).get(parameter);
}

/** The state that the browser's address holds now, or "" if it holds none. */
export function linkInAddress(parameter = "state"): string {
  return wordIn(location.hash, parameter) ?? wordIn(location.search, parameter) ?? "";
}

export class Address {
  private readonly pictures = new Map<string | null, AnyModel>();
  private readonly heard = new Set<string>();
  private timer: number | undefined;
  private path: string;

  constructor(
    private readonly model: HeaderModel,
    private readonly signal: AbortSignal,
  ) {
    this.path = model.get("course").page.file;
    if (inVoila()) return;
    pathBeside(managerOf(model), this.path).then((path) => {
      this.path = path;
    });
  }

  /** The state that the page was opened with. JupyterLab keeps its state in the kernel instead. */
  opening(): string {
    return inVoila() ? linkInAddress(this.parameter) : "";
  }

  /** From now on, keep the address in step with the settings and the tracked pictures. */
  follow(): void {
    for (const trait of ["settings", "tracked", "step", "line", "memory"]) {
      this.model.on(`change:${trait}`, this.schedule);
    }
    this.model.on("change:tracked", () => this.findViews());
    this.findViews();
    onPythonState(this.schedule, this.signal);
    document.addEventListener(PYTHON_ENDS, () => this.write(), { signal: this.signal });
    // Going to a link that differs only after the # does not load the page again by itself.
    const reload = () =>
      inVoila() && wordIn(location.hash, this.parameter) !== null && location.reload();
    window.addEventListener("hashchange", reload, { signal: this.signal });
  }

  /** A link to the page as it is now, or null if the state is too long for one. */
  link(hidden: string[]): string | null {
    const url = this.pageUrl();
    if (!this.place(this.word(hidden), url)) return null;
    const launch = this.model.get("launch_link");
    const base = baseUrl();
    const relative = url.href.slice(base.href.length);
    if (launch) return url.hash ? null : `${launch}?urlpath=${encodeURIComponent(relative)}`;
    if (!this.model.get("on_hub")) return url.href;
    // On JupyterHub the link must lead to the server of whoever opens it.
    return base.origin + base.pathname.replace(/\/user\/.*$/, "/hub/user-redirect/") + relative;
  }

  /** Put the state into the browser's address, so that a reload keeps it. */
  write(): void {
    if (!inVoila() || !this.model.get("ready") || isShowingRecording()) return;
    const word = this.word(this.model.get("hidden"));
    const url = new URL(location.href);
    this.place(word, url);
    history.replaceState(history.state, "", url);
  }

  private get parameter(): string {
    return this.model.get("link_format").parameter;
  }

  /** Put `word` into the query, or after the # if servers might refuse it. False: it is too long. */
  private place(word: string | null, url: URL): boolean {
    const { parameter, maxQuery, maxLength } = this.model.get("link_format");
    url.searchParams.delete(parameter);
    url.hash = "";
    if (word === null || word.length > maxLength) return false;
    if (word.length <= maxQuery) url.searchParams.set(parameter, word);
    else url.hash = `${parameter}=${word}`;
    return true;
  }

  private readonly schedule = () => {
    if (!this.model.get("ready")) return;
    this.timer ??= window.setTimeout(() => {
      this.timer = undefined;
      this.write();
    }, WRITE_MILLISECONDS);
  };

  private async findViews(): Promise<void> {
    for (const { model: id, traits } of Object.values(this.model.get("tracked"))) {
      if (id === null) continue;
      const model: AnyModel = await this.model.widget_manager.get_model(id);
      this.pictures.set(id, model);
      for (const trait of traits.filter((trait) => !this.heard.has(id + trait))) {
        this.heard.add(id + trait);
        model.on(`change:${trait}`, this.schedule);
        this.signal.addEventListener("abort", () => model.off(`change:${trait}`, this.schedule));
      }
    }
  }

  word(hidden: string[]): string | null {
    const settings = this.model.get("settings");
    if (settings === null || isShowingRecording()) return null;
    const read = (model: Pick<AnyModel, "get">, traits: string[]) =>
      Object.fromEntries(traits.map((trait) => [trait, model.get(trait)]));
    const views: Record<string, object> = {};
    for (const [name, { model, traits, waiting }] of Object.entries(this.model.get("tracked"))) {
      const picture = this.pictures.get(model);
      views[name] = { ...(picture && read(picture, traits)), ...waiting };
    }
    if (this.model.get("steps").length > 0) {
      views.lesson = read(this.model as AnyModel, ["step", "line", "memory"]);
    }
    const data = compressed(JSON.stringify({ settings, views, hidden }));
    return `${this.model.get("link_format").version}.${data}`;
  }

  /** This page as a dashboard, without the access token or anything else of this visit. */
  private pageUrl(): URL {
    if (inVoila()) return new URL(location.pathname, location.href);
    return new URL(`voila/render/${this.path.replace(/^\//, "")}`, baseUrl());
  }
}
