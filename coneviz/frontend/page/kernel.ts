/** Noticing that the kernel is gone, of which Voila says nothing. */

import type { Kernel } from "./host";

/** A connection that is back within this time is not worth a notice. */
const GRACE_MILLISECONDS = 3000;

/** A restarted kernel is lost too: it has forgotten the page. */
const ENDED = ["dead", "restarting", "autorestarting", "terminating"];

export function watchKernel(kernel: Kernel, report: (lost: boolean) => void, signal: AbortSignal) {
  let ended = false;
  let timer: number | undefined;
  const look = () => {
    ended ||= kernel.isDisposed || ENDED.includes(kernel.status);
    if (ended || kernel.connectionStatus === "connected") {
      clearTimeout(timer);
      timer = undefined;
      report(ended);
    } else {
      timer ??= window.setTimeout(() => report(true), GRACE_MILLISECONDS);
    }
  };
  for (const source of [kernel.statusChanged, kernel.connectionStatusChanged, kernel.disposed]) {
    source.connect(look);
    signal.addEventListener("abort", () => source.disconnect(look));
  }
  look();
}
