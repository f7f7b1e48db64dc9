/** The page's state in its address. The format is that of coneviz/links.py, which reads it. */

import type { AnyModel } from "@anywidget/types";
import { baseUrl, inVoila, managerOf, pathBeside } from "./host";

export interface Listed {
  file: string;
  heading: string;
  paper: string;
}

export type HeaderModel = AnyModel<{
  course: { page: Listed; before: Listed | null; after: Listed | null; pages: Listed[] };
  link_format: { parameter: string; version: number; maxQuery: number; maxLength: number };
  launch_link: string;
  on_hub: boolean;
  settings: Record<string, unknown> | null;
  tracked: Record<string, { model: string; traits: string[] }>;
  labels: Record<string, string>;
  hidden: string[];
  notice: string;
  ready: boolean;
}>;

/** Browsers refuse a page that rewrites its address many times a second. */
const WRITE_MILLISECONDS = 350;

async function compressed(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export class Address {
  private readonly views = new Map<string, { model: AnyModel; traits: string[] }>();
  private timer: number | undefined;

  constructor(
    private readonly model: HeaderModel,
    private readonly signal: AbortSignal,
  ) {}

  /** The state that the page was opened with. JupyterLab keeps its state in the kernel instead. */
  opening(): string {
    if (!inVoila()) return "";
    return this.wordIn(location.hash) ?? this.wordIn(location.search) ?? "";
  }

  /** From now on, keep the address in step with the settings and the tracked pictures. */
  follow(): void {
    this.model.on("change:settings", this.schedule);
    this.model.on("change:tracked", () => this.findViews());
    this.findViews();
    // Going to a link that differs only after the # does not load the page again by itself.
    const reload = () => inVoila() && this.wordIn(location.hash) !== null && location.reload();
    window.addEventListener("hashchange", reload, { signal: this.signal });
  }

  /** A link to the page as it is now, or null if the state is too long for one. */
  async link(hidden: string[]): Promise<string | null> {
    const url = await this.pageUrl();
    if (!this.place(await this.word(hidden), url)) return null;
    const launch = this.model.get("launch_link");
    const base = baseUrl();
    const relative = url.href.slice(base.href.length);
    if (launch) return url.hash ? null : `${launch}?urlpath=${encodeURIComponent(relative)}`;
    if (!this.model.get("on_hub")) return url.href;
    // On JupyterHub the link must lead to the server of whoever opens it.
    return base.origin + base.pathname.replace(/\/user\/.*$/, "/hub/user-redirect/") + relative;
  }

  /** Put the state into the browser's address, so that a reload keeps it. */
  async write(): Promise<void> {
    if (!inVoila() || !this.model.get("ready")) return;
    const word = await this.word(this.model.get("hidden"));
    const url = new URL(location.href);
    this.place(word, url);
    history.replaceState(history.state, "", url);
  }

  private wordIn(part: string): string | null {
    return new URLSearchParams(part.slice(1)).get(this.model.get("link_format").parameter);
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
    for (const [name, { model: id, traits }] of Object.entries(this.model.get("tracked"))) {
      const model: AnyModel = await this.model.widget_manager.get_model(id);
      if (this.views.get(name)?.model === model) continue;
      this.views.set(name, { model, traits });
      for (const trait of traits) {
        model.on(`change:${trait}`, this.schedule);
        this.signal.addEventListener("abort", () => model.off(`change:${trait}`, this.schedule));
      }
    }
  }

  private async word(hidden: string[]): Promise<string | null> {
    const settings = this.model.get("settings");
    if (settings === null) return null;
    const views: Record<string, Record<string, unknown>> = {};
    for (const [name, { model, traits }] of this.views) {
      views[name] = Object.fromEntries(traits.map((trait) => [trait, model.get(trait)]));
    }
    const data = await compressed(JSON.stringify({ settings, views, hidden }));
    return `${this.model.get("link_format").version}.${data}`;
  }

  /** This page as a dashboard, without the access token or anything else of this visit. */
  private async pageUrl(): Promise<URL> {
    if (inVoila()) return new URL(location.pathname, location.href);
    const path = await pathBeside(managerOf(this.model), this.model.get("course").page.file);
    return new URL(`voila/render/${path.replace(/^\//, "")}`, baseUrl());
  }
}
