/** A page's side of keeping the site for use without a connection. See entries/offline.ts. */

/** With "newer", the saved copy is of a later export than this page, and a reload shows it. */
export type OfflineState =
  { kind: "saving" | "saved" | "newer" } | { kind: "unavailable"; reason: string };

const NEEDS_HTTPS = "Browsers keep a site for offline use only if its address begins with https.";
const NOT_ALLOWED = "This browser does not keep sites for offline use, or not in this window.";
const NO_SCRIPT = "The site's file offline.js could not be loaded.";

const UPDATE_WAIT = 4000;
/** A browser ends a service worker that hears nothing for half a minute, even at work. */
const REMINDER = 15_000;

/** Have the whole site saved in this browser, and `report` how that goes. */
export async function keepOffline(report: (state: OfflineState) => void): Promise<void> {
  if (!isSecureContext) return report({ kind: "unavailable", reason: NEEDS_HTTPS });
  let registration: ServiceWorkerRegistration;
  try {
    registration = await newestRegistration();
  } catch (error) {
    const isRefused = error instanceof DOMException || !("serviceWorker" in navigator);
    return report({ kind: "unavailable", reason: isRefused ? NOT_ALLOWED : NO_SCRIPT });
  }
  let reminder: ReturnType<typeof setTimeout> | undefined;
  const ask = () => {
    clearTimeout(reminder);
    reminder = setTimeout(ask, REMINDER);
    registration.active?.postMessage("save");
  };
  navigator.serviceWorker.onmessage = ({ data, source }: MessageEvent<OfflineState>) => {
    if (source !== registration.active) return;
    if (data.kind !== "saving") clearTimeout(reminder);
    report(data);
  };
  navigator.serviceWorker.addEventListener("controllerchange", ask);
  addEventListener("online", ask);
  ask();
}

/** The site's registration, with the latest export's worker if the server answers in time. */
async function newestRegistration(): Promise<ServiceWorkerRegistration> {
  const scope = new URL(".", location.href).href;
  const known = await navigator.serviceWorker.getRegistration(scope);
  // A site in the folder above has a registration that covers this one too.
  if (known?.scope !== scope || !known.active) {
    const options = { updateViaCache: "none" } as const;
    return activated(await navigator.serviceWorker.register("offline.js", options));
  }
  const updated = known.update().then(() => activated(known));
  const waited = new Promise((resolve) => setTimeout(resolve, UPDATE_WAIT));
  // Without a connection the update fails, and the known worker is the right one.
  await Promise.race([updated.catch(() => {}), waited]);
  return known;
}

async function activated(registration: ServiceWorkerRegistration) {
  const worker = registration.installing ?? registration.waiting;
  while (worker && worker.state !== "activated" && worker.state !== "redundant") {
    await new Promise((resolve) => worker.addEventListener("statechange", resolve, { once: true }));
  }
  return registration;
}
