/** What the page kit uses of Voila and JupyterLab, which share one widget manager. */

import type { AnyModel } from "@anywidget/types";
import { element } from "./dom";

interface Signal {
  connect(slot: () => void): void;
  disconnect(slot: () => void): void;
}

export interface Kernel {
  status: string;
  connectionStatus: string;
  isDisposed: boolean;
  statusChanged: Signal;
  connectionStatusChanged: Signal;
  disposed: Signal;
}

interface Renderers {
  latexTypesetter: { typeset(node: HTMLElement): void } | null;
  markdownParser: unknown;
  resolver: { resolveUrl(url: string): Promise<string> } | null;
  linkHandler: { handleLink(node: HTMLElement, path: string): void } | null;
  createModel(options: { data: Record<string, string>; trusted: boolean }): unknown;
  createRenderer(type: string): { node: HTMLElement; renderModel(model: unknown): Promise<void> };
}

interface Manager {
  /** marimo and Colab have no such member, although Python is there. */
  kernel?: Kernel | null;
  rendermime?: Renderers;
}

export function managerOf(model: Pick<AnyModel, "widget_manager">): Manager {
  return model.widget_manager as Manager;
}

export const NEEDS_KERNEL = "That needs a Python kernel, and this page is a recording.";

/** Why a message would not reach the widget's Python side, as far as the host tells. */
export function whyNoPython(model: Pick<AnyModel, "widget_manager">): string | null {
  if (isRecording()) return NEEDS_KERNEL;
  const manager = managerOf(model);
  const { kernel } = manager;
  // `renderMime` marks the manager that shows a saved notebook's widgets on a plain web page.
  const isConnected =
    kernel === undefined
      ? !("renderMime" in manager)
      : kernel !== null && kernel.status !== "dead" && kernel.connectionStatus === "connected";
  if (!isConnected) return "This needs a running kernel, and the page has none.";
  // A widget that comes from a saved notebook is unknown to a new kernel, and so is its layout.
  const isOrphan = (model as AnyModel).get("layout")?.comm_live === false;
  return isOrphan ? "This needs the kernel that made it, which has ended." : null;
}

export function inVoila(): boolean {
  return document.body.dataset.voila !== undefined;
}

/** Whether this is a page of an exported site, live or not. */
export function inSite(): boolean {
  return document.body.dataset.voila === "recorded";
}

/** A page of a live site begins with "starting". Any other has no state. */
export type PythonState = "starting" | "ready" | "failed";

/** Sent while the models still hold what a Python has left, just before it is ended. */
export const PYTHON_ENDS = "coneviz-python-ends";

export function pythonState(): PythonState | undefined {
  return document.documentElement.dataset.python as PythonState | undefined;
}

export function setPythonState(state: PythonState): void {
  document.documentElement.dataset.python = state;
  document.dispatchEvent(new Event("coneviz-python"));
}

export function onPythonState(listener: () => void, signal: AbortSignal): void {
  document.addEventListener("coneviz-python", listener, { signal });
}

/** Whether this is a page of a site that has no Python, and will get none. */
export function isRecording(): boolean {
  return inSite() && (pythonState() ?? "failed") === "failed";
}

/** The address of the server, with any prefix that Binder or JupyterHub gives it. */
export function baseUrl(): URL {
  const config = document.getElementById("jupyter-config-data")?.textContent ?? "{}";
  return new URL(JSON.parse(config).baseUrl ?? "/", location.href);
}

/** The path of a notebook beside this one, as JupyterLab knows it. */
export async function pathBeside(manager: Manager, file: string): Promise<string> {
  return (await manager.rendermime?.resolver?.resolveUrl(file)) ?? file;
}

/** A link to a notebook beside this one. JupyterLab opens it in a tab of its own. */
export function notebookLink(manager: Manager, file: string, attributes = {}): HTMLElement {
  const href = encodeURIComponent(inSite() ? file.replace(/ipynb$/, "html") : file);
  const link = element("a", { href, ...attributes });
  if (!inVoila()) {
    pathBeside(manager, file).then((path) =>
      manager.rendermime?.linkHandler?.handleLink(link, path),
    );
  }
  return link;
}

/** Show Markdown with the host's own parser, sanitiser and typesetter, or else as plain text. */
export async function showMarkdown(manager: Manager, target: HTMLElement, source: string) {
  const renderers = manager.rendermime;
  if (!renderers?.markdownParser) {
    target.textContent = source;
    return;
  }
  const renderer = renderers.createRenderer("text/markdown");
  const data = { "text/markdown": source };
  await renderer.renderModel(renderers.createModel({ data, trusted: false }));
  target.replaceChildren(renderer.node);
  document.dispatchEvent(new Event("coneviz-markdown"));
  if (!source.includes("$")) return;
  // The typesetter measures the text, so it must wait until the text is on the page.
  // Text near the screen goes first. The rest follows once the page has opened, for printing.
  const typeset = () => {
    watcher.disconnect();
    clearTimeout(later);
    renderers.latexTypesetter?.typeset(renderer.node);
  };
  const watcher = new IntersectionObserver(
    (sightings) => sightings.some((sighting) => sighting.isIntersecting) && typeset(),
    { rootMargin: "400px" },
  );
  const later = setTimeout(() => renderer.node.offsetParent && typeset(), 3000);
  watcher.observe(renderer.node);
}
