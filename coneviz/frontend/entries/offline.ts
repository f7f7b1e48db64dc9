/**
 * The service worker of a live site. It saves the whole site when a page asks it to.
 *
 * Files under python/ come from the saved copy. Any other comes from the server, so that a new
 * export shows at once, and from the copy only if the server has nothing usable.
 */

import type { OfflineState } from "../site/offline";
import * as copy from "../site/offline_copy";
import {
  addressOf,
  type Download,
  download,
  isPythonFile,
  pathOf,
  pythonFilesIn,
} from "../site/offline_files";

/** The files of this export. site/offline.py writes them ahead of the bundle. */
declare const EXPORTED: copy.Contents;

// TypeScript's declarations for workers cannot be loaded beside those for pages.
interface Tab {
  id: string;
  url: string;
  postMessage(state: OfflineState): void;
}
interface Lasting {
  waitUntil(work: Promise<unknown>): void;
}
interface Fetching extends Lasting {
  request: Request;
  clientId: string;
  resultingClientId: string;
  respondWith(response: Promise<Response>): void;
}
interface Events {
  install: Lasting;
  activate: Lasting;
  fetch: Fetching;
  message: Lasting & { source: Tab };
}
declare const self: {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void>; matchAll(): Promise<Tab[]> };
  skipWaiting(): Promise<void>;
  addEventListener<Name extends keyof Events>(name: Name, on: (event: Events[Name]) => void): void;
};

/** How long the server may be silent before the saved copy is shown. */
const PATIENCE = 3000;
/** Some hosts answer 403 for a file that they do not have. */
const MISSING = [403, 404, 410];

/** The tabs whose page came from the saved copy, and whose pictures therefore do too. */
const tabsOnCopy = new Set<string>();
let saving: Promise<void> | undefined;

self.addEventListener("install", (event) => event.waitUntil(self.skipWaiting()));
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("message", (event) => event.waitUntil(saveFor(event.source)));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const path = fileAt(request.url);
  if (request.method !== "GET" || path === undefined) return;
  // The copy may be of an earlier export, with other pages and pictures than this one.
  const mayBeSaved =
    EXPORTED.has(path) || path.endsWith(".html") || request.destination === "image";
  if (isPythonFile(path)) {
    event.respondWith(copy.savedPythonFile(path).then((saved) => saved ?? fetch(request)));
  } else if (mayBeSaved) {
    event.respondWith(answer(event, path));
  }
});

/** GitHub Pages and others also serve a page under its name without the ending. */
function fileAt(address: string): string | undefined {
  const path = pathOf(address);
  return path !== undefined && !EXPORTED.has(path) && EXPORTED.has(`${path}.html`)
    ? `${path}.html`
    : path;
}

async function answer(event: Fetching, path: string): Promise<Response> {
  const { request } = event;
  const digest = (await copy.savedContents()).get(path);
  const response = digest && (await copy.savedFile(path, digest));
  if (!digest || !response) return fetch(request);
  if (request.mode !== "navigate" && tabsOnCopy.has(event.clientId)) return response;

  const saved = { response, digest };
  const isPage = request.mode === "navigate" && path.endsWith(".html");
  const sent = await fromServer(request.url, "manual").catch(() => saved);
  // The browser itself must follow a redirection, with the query, or ask for a password.
  if (sent.response.type === "opaqueredirect" || sent.response.status === 401)
    return fetch(request);
  const usable = sent.response.ok ? sent : saved;
  const chosen = isPage ? await choosePage(sent, saved).catch(() => saved) : usable;
  if (chosen === saved && isPage) tabsOnCopy.add(event.resultingClientId);
  if (isPage && (await copy.savedContents()).size > 0) {
    await copy.noteTab(event.resultingClientId, chosen.digest).catch(() => {});
  }
  return chosen.response;
}

/** Without its query, every link to a page finds the same entry in the browser's own cache. */
function fromServer(address: string, redirect: RequestRedirect = "follow"): Promise<Download> {
  return download(address.replace(/\?.*/, ""), { cache: "no-cache", redirect }, PATIENCE);
}

/** The page that the server sent, unless it belongs to an upload that is not finished. */
async function choosePage(sent: Download, saved: Download): Promise<Download> {
  const { ok, status } = sent.response;
  if (sent.digest === saved.digest) return sent;
  if (!ok) return MISSING.includes(status) && (await isGone("offline.js")) ? sent : saved;
  const page = await sent.response.clone().text();
  const needed = pythonFilesIn(page);
  const isWhole = /<\/html>\s*$/i;
  if (!isWhole.test(page) && isWhole.test(await saved.response.clone().text())) return saved;
  if (needed.length === 0 && (await isGone("offline.js"))) {
    // The folder no longer holds a live site.
    await Promise.all([self.registration.unregister(), copy.deleteCopy()]);
  }
  const lacks = async (path: string) => !(await copy.savedPythonFile(path)) && isGone(path);
  return (await Promise.all(needed.map(lacks))).includes(true) ? saved : sent;
}

async function isGone(path: string): Promise<boolean> {
  const options = { method: "HEAD", cache: "no-store" } as const;
  const { response } = await download(addressOf(path), options, PATIENCE);
  return MISSING.includes(response.status);
}

async function saveFor(tab: Tab): Promise<void> {
  try {
    const path = fileAt(tab.url) ?? "";
    const exported = EXPORTED.get(path);
    // A page that came straight from the server came with this export.
    if (exported && !(await copy.digestOfTab(tab.id))) await copy.noteTab(tab.id, exported);
    saving ??= copy.alone(() => saveAndTidy(tab)).finally(() => (saving = undefined));
    await saving;
    if (await isOfThisExport(tab)) return tab.postMessage({ kind: "saved" });
    // The tab is behind this export, or else ahead of it, since offline.js is not uploaded yet.
    const sent = await fromServer(addressOf(path)).catch(() => undefined);
    if (sent && sent.digest === (await copy.digestOfTab(tab.id))) throw new copy.WrongFile(path);
    tab.postMessage({ kind: "newer" });
  } catch (error) {
    const earlier = (await copy.savedContents()).size > 0 ? " The earlier copy is kept." : "";
    tab.postMessage({ kind: "unavailable", reason: reasonFor(error) + earlier });
  }
}

async function saveAndTidy(asker: Tab): Promise<void> {
  try {
    await copy.save(EXPORTED, () => asker.postMessage({ kind: "saving" }));
  } catch (error) {
    // After any other failure, the next try goes on from the files that have arrived.
    if (isStorageFull(error)) await tidy();
    throw error;
  }
  await tidy();
}

async function tidy(): Promise<void> {
  const tabs = await self.clients.matchAll();
  const keepsOldPython = (await Promise.all(tabs.map(isOfThisExport))).includes(false);
  const ids = tabs.map((tab) => tab.id);
  await copy.tidy(ids, keepsOldPython);
}

async function isOfThisExport(tab: Tab): Promise<boolean> {
  const [shown, exported] = [await copy.digestOfTab(tab.id), EXPORTED.get(fileAt(tab.url) ?? "")];
  return shown === undefined || shown === exported;
}

function isStorageFull(error: unknown): boolean {
  return error instanceof DOMException && error.name === "QuotaExceededError";
}

function reasonFor(error: unknown): string {
  if (isStorageFull(error)) return "The browser's storage is full. Free some space, and reload.";
  return error instanceof copy.WrongFile
    ? `The server's ${error.message} is missing or is not the exported file. Try again later.`
    : "The download broke off. It goes on when you next open a page with a connection.";
}
