/** What belongs to one browser tab, and outlasts a reload. */

/** Storage may be forbidden, full or damaged, and the page must go on without it. */
export function withTabStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}
