/** Waiting for the page to reach a state. */

/** Call `action` once some element matches `selector`, or with `present` false, once none does. */
export function when(selector: string, present: boolean, action: () => void, signal: AbortSignal) {
  const look = () => {
    if (Boolean(document.querySelector(selector)) !== present) return;
    watcher.disconnect();
    action();
  };
  const watcher = new MutationObserver(look);
  watcher.observe(document.body, { subtree: true, attributes: true, childList: true });
  signal.addEventListener("abort", () => watcher.disconnect());
  look();
}
