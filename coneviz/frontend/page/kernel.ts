/** Noticing that the kernel is gone, of which Voila says nothing, and getting a new one. */

import type { Address } from "./address";
import { button, element } from "./dom";
import type { HeaderModel } from "./header_model";
import { baseUrl, type Kernel } from "./host";

/** A connection that is back within this time is not worth a notice. */
const GRACE_MILLISECONDS = 3000;

/** A server that is silent for this long is taken to be gone. */
const ANSWER_MILLISECONDS = 5000;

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

/** A Binder session's address dies with it. The way back is then a link that launches a new one. */
export function reloadButton(model: HeaderModel, address: Address): HTMLElement {
  const reload = button("Reload and keep my place", async () => {
    const launch = model.get("launch_link");
    if (!launch || (await serverAnswers())) {
      address.write();
      return location.reload();
    }
    const link = address.link(model.get("hidden"));
    if (link === null) reload.replaceWith(freshStart(launch));
    else location.assign(link);
  });
  return reload;
}

/** It opens in a new tab, so that what cannot go along stays on the screen. */
function freshStart(launch: string): HTMLElement {
  const page = location.pathname.slice(baseUrl().pathname.length);
  const href = `${launch}?urlpath=${encodeURIComponent(page)}`;
  return element(
    "span",
    {},
    "The Binder session has ended, and this view is too much for a link. ",
    element("a", { href, target: "_blank" }, "Start this page afresh"),
  );
}

async function serverAnswers(): Promise<boolean> {
  try {
    const signal = AbortSignal.timeout(ANSWER_MILLISECONDS);
    const options = { cache: "no-store", redirect: "error", signal } as const;
    return "version" in (await (await fetch(new URL("api", baseUrl()), options)).json());
  } catch {
    return false;
  }
}
