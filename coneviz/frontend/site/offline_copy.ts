/**
 * The saved copy of a site, in a cache of its own.
 *
 * A file is kept under its path and its digest, so two exports can lie side by side. The list of
 * contents is written last: until every file of a new export is there, the copy is the old one.
 */

import { addressOf, download, isPythonFile, ROOT, sha256 } from "./offline_files";

/** The digest of each file of an export, by its path. */
export type Contents = Map<string, string>;

const cacheOf = (root: string) => `coneviz ${root}`;
const CACHE = cacheOf(ROOT);
const CONTENTS = `${ROOT}?contents`;
const PATIENCE = 30_000;

/** The server's file is not the exported one. The message is the file's path. */
export class WrongFile extends Error {}

const keyOf = (path: string, digest: string) => `${addressOf(path)}?${digest}`;
const keyOfLoaded = (root: string, address: string) => `${root}?loaded=${address}`;
const keyOfTab = (tab: string) => `${ROOT}?tab=${tab}`;

/** A cache that cannot be read must not keep anyone from the site. */
function kept(key: string, options: CacheQueryOptions = {}): Promise<Response | undefined> {
  return caches.match(key, { ...options, cacheName: CACHE }).catch(() => undefined);
}

export async function savedContents(): Promise<Contents> {
  return new Map(await (await kept(CONTENTS))?.json());
}

export function savedFile(path: string, digest: string): Promise<Response | undefined> {
  return kept(keyOf(path, digest));
}

/** A file under python/ never changes, so that of any export will do. */
export function savedPythonFile(path: string): Promise<Response | undefined> {
  return kept(addressOf(path), { ignoreSearch: true });
}

/** Make `contents` the saved copy, and call `onDownload` before each file that it lacks. */
export async function save(contents: Contents, onDownload: () => void): Promise<void> {
  const cache = await caches.open(CACHE);
  const keys = new Set((await cache.keys()).map((request) => request.url));
  for (const [path, digest] of contents) {
    if (keys.has(keyOf(path, digest))) continue;
    onDownload();
    await cache.put(keyOf(path, digest), await exportedFile(path, digest));
  }
  await cache.put(CONTENTS, new Response(JSON.stringify([...contents])));
}

/**
 * Leave a file that Python's worker is loading for `page`, where `save` will find it.
 * The browser's own cache may have no room for one so large.
 */
export async function leaveForCopy(page: string, response: Response): Promise<void> {
  const [root, twin] = [new URL(".", page).href, response.clone()];
  try {
    const cache = await caches.open(cacheOf(root));
    if (await cache.match(response.url, { ignoreSearch: true })) await twin.body?.cancel();
    else await cache.put(keyOfLoaded(root, response.url), twin);
  } catch {
    // Python runs without a copy too, and `save` reports why there is none.
    twin.body?.cancel().catch(() => {});
  }
}

async function exportedFile(path: string, digest: string): Promise<Response> {
  const loaded = await kept(keyOfLoaded(ROOT, addressOf(path)));
  if (loaded && (await sha256(await loaded.clone().arrayBuffer())) === digest) return loaded;
  // The page and its scripts are in the browser's own cache, though that may call them stale.
  for (const cache of ["force-cache", "reload"] as const) {
    const file = await download(addressOf(path), { cache }, PATIENCE);
    if (file.digest === digest) return file.response;
  }
  throw new WrongFile(path);
}

/** Note the digest of the page that a tab shows. The worker's own memory does not last. */
export async function noteTab(tab: string, digest: string): Promise<void> {
  const cache = await caches.open(CACHE);
  await cache.put(keyOfTab(tab), new Response(digest));
}

export async function digestOfTab(tab: string): Promise<string | undefined> {
  return (await kept(keyOfTab(tab)))?.text();
}

/** Delete all but the saved copy and the notes on `tabs`. An old tab may still need its Python. */
export async function tidy(tabs: string[], keepsOldPython: boolean): Promise<void> {
  const files = Array.from(await savedContents(), ([path, digest]) => keyOf(path, digest));
  const needed = new Set([CONTENTS, ...files, ...tabs.map(keyOfTab)]);
  const cache = await caches.open(CACHE);
  for (const { url } of await cache.keys()) {
    const isPython = isPythonFile(url.slice(ROOT.length, url.indexOf("?")));
    if (!needed.has(url) && !(keepsOldPython && isPython)) await cache.delete(url);
  }
}

export function deleteCopy(): Promise<boolean> {
  return caches.delete(CACHE);
}

/** Run `change` alone: the workers of two exports can be alive at once. */
export async function alone<T>(change: () => Promise<T>): Promise<T> {
  return await navigator.locks.request(CACHE, change);
}
