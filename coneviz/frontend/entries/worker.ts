/** The worker of a live page. It starts Pyodide, and passes messages to and from its kernel. */

import { unzipSync } from "fflate";
import type { FromWorker, Start, ToKernel } from "../site/messages";
import { leaveForCopy } from "../site/offline_copy";

interface Pyodide {
  FS: {
    mkdirTree(path: string): void;
    writeFile(path: string, content: Uint8Array, options: object): void;
  };
  runPython(code: string): (...values: unknown[]) => Kernel;
  setInterruptBuffer(buffer: object): void;
}

interface Kernel {
  serve(notebook: string, onLoaded: () => void): Promise<string>;
  receive(text: string, buffers: ArrayBuffer[]): void;
}

/** As in coneviz/widgets/turns.py. */
const TICK = 10;
const TICK_MILLISECONDS = 10;

const MAKE_KERNEL = `
import os, sys
from pyodide.ffi import to_js

sys.path[:0] = ["/course", "/packages"]
os.chdir("/course")
from coneviz.browser.kernel import Kernel

lambda post, *rest: Kernel(lambda text, buffers: post(text, to_js(buffers)), *rest)
`;

const tell = (message: FromWorker, transfer: Transferable[] = []) =>
  postMessage(message, { transfer });
const notDownloaded = (name: string) => `Python could not be downloaded (${name}).`;
const fail = (failure: string) => tell({ failure });

/** Pyodide fetches its own files, tells nothing of their progress, and hangs if one is missing. */
function watchDownloads({ bytes, base }: Start): void {
  const plainFetch = fetch;
  let [received, percent] = [0, 0];
  const count = (chunk: Uint8Array, stream: TransformStreamDefaultController) => {
    stream.enqueue(chunk);
    received += chunk.length;
    if (percent === Math.floor((100 * received) / bytes)) return;
    percent = Math.floor((100 * received) / bytes);
    const share = percent / 100;
    tell({
      progress: share < 1 ? { stage: "Downloading Python", share } : { stage: "Starting Python" },
    });
  };
  globalThis.fetch = async (address) => {
    const name = String(address).split("/").at(-1) ?? "";
    const failed = () => fail(notDownloaded(name));
    const response = await plainFetch(address).catch(() => null);
    if (!response?.ok || !response.body) return new Promise(failed);
    leaveForCopy(base, response);
    const { readable, writable } = new TransformStream({ transform: count });
    response.body.pipeTo(writable).catch(failed);
    // Not every file server knows the type of WebAssembly.
    const type = name.endsWith(".wasm") ? "application/wasm" : "application/octet-stream";
    // An archive is a zip file that is compressed as a whole, which the browser undoes quickly.
    const unpacking = name.endsWith(".pack") && new DecompressionStream("gzip");
    return new Response(unpacking ? readable.pipeThrough(unpacking) : readable, {
      headers: { "Content-Type": type },
    });
  };
  const compile = WebAssembly.instantiateStreaming;
  WebAssembly.instantiateStreaming = (...values) =>
    compile(...values).catch(
      () => new Promise(() => fail("This browser cannot run Python's WebAssembly. Update it.")),
    );
}

async function filesIn(address: URL): Promise<Record<string, Uint8Array>> {
  return unzipSync(new Uint8Array(await (await fetch(address)).arrayBuffer()));
}

/** Python looks into this often, and raises the signal that it finds there. */
function ticking(): object {
  let last = performance.now();
  const read = () => {
    const now = performance.now();
    if (now - last < TICK_MILLISECONDS) return 0;
    last = now;
    return TICK;
  };
  return Object.defineProperty({}, 0, { get: read, set() {} });
}

/** Ends when all else has had its turn. With Pyodide's own sleep, a message could wait a second. */
function pause(): Promise<unknown> {
  const scheduler = Reflect.get(globalThis, "scheduler");
  if (scheduler) return scheduler.postTask(() => {}, { priority: "background" });
  return new Promise((resolve) => setTimeout(resolve));
}

async function start(settings: Start): Promise<void> {
  watchDownloads(settings);
  const indexURL = new URL(settings.pyodide, settings.base).href;
  const archives = Promise.all(
    settings.archives.map((name) => filesIn(new URL(name, settings.base))),
  );
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all(
    ["pyodide.js", "pyodide.asm.js"].map((name) =>
      import(indexURL + name).catch(() => new Promise(() => fail(notDownloaded(name)))),
    ),
  );
  const stdLibURL = new URL(settings.library, settings.base).href;
  const options = { indexURL, stdLibURL, createPyodideModule, env: settings.environment };
  const pyodide: Pyodide = await loadPyodide(options);
  Object.assign(globalThis, { pyodide }); // For the browser's console, and for benchmarks.
  for (const [path, content] of (await archives).flatMap(Object.entries)) {
    pyodide.FS.mkdirTree(`/${path.slice(0, path.lastIndexOf("/"))}`);
    pyodide.FS.writeFile(`/${path}`, content, { canOwn: true });
  }

  tell({ progress: { stage: "Running the notebook" } });
  const post = (batch: string, buffers: Uint8Array<ArrayBuffer>[]) =>
    tell(
      { batch, buffers },
      buffers.map(({ buffer }) => buffer),
    );
  const kernel = pyodide.runPython(MAKE_KERNEL)(
    post,
    settings.start,
    settings.sources,
    settings.canInterrupt ? pause : undefined,
  );
  globalThis.onmessage = ({ data }: MessageEvent<ToKernel & { buffers?: ArrayBuffer[] }>) => {
    const { buffers = [], ...message } = data;
    kernel.receive(JSON.stringify(message), buffers);
  };
  const loaded = () => {
    if (settings.canInterrupt) pyodide.setInterruptBuffer(ticking());
    tell({ loaded: true });
  };
  fail(await kernel.serve(settings.notebook, loaded));
}

function crashed(error: unknown): void {
  console.warn(error);
  fail(`Python has stopped: ${String(error).trim().split("\n").at(-1)}`);
}

globalThis.onmessage = ({ data }: MessageEvent<Start>) => start(data).catch(crashed);
globalThis.onunhandledrejection = (event) => {
  event.preventDefault();
  crashed(event.reason);
};
