/** The files of a site, as its service worker names them and fetches them from the server. */

/** The worker's script lies at the root of the site. */
export const ROOT = new URL(".", location.href).href;

export interface Download {
  response: Response;
  /** The SHA-256 of the content, in hexadecimal. */
  digest: string;
}

export function addressOf(path: string): string {
  return ROOT + path.split("/").map(encodeURIComponent).join("/");
}

/** The file of this site that an address asks for, whatever its query. */
export function pathOf(address: string): string | undefined {
  const file = address.replace(/[?#].*/, "");
  if (!file.startsWith(ROOT)) return undefined;
  try {
    return decodeURIComponent(file.replace(/\/$/, "/index.html").slice(ROOT.length));
  } catch {
    return undefined;
  }
}

/** The files that a text names under python/. Each has its version or its hash in its path. */
export function pythonFilesIn(text: string): string[] {
  return [...new Set(text.match(/\bpython\/[\w./-]+\.(?:js|json|pack|wasm|zip)\b/g))];
}

export function isPythonFile(path: string): boolean {
  return pythonFilesIn(path)[0] === path;
}

/** Fetch a whole file. It fails if the server is ever silent for `patience` milliseconds. */
export async function download(
  address: string,
  options: RequestInit,
  patience: number,
): Promise<Download> {
  const stop = new AbortController();
  const wait = () => setTimeout(() => stop.abort(), patience);
  let timer = wait();
  try {
    const answer = await fetch(address, { ...options, signal: stop.signal });
    if (!answer.ok || !answer.body) return { response: answer, digest: "" };
    const reader = answer.body.getReader();
    const pieces: BlobPart[] = [];
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      clearTimeout(timer);
      timer = wait();
      pieces.push(piece.value);
    }
    const content = await new Blob(pieces).arrayBuffer();
    const headers = new Headers(answer.headers);
    headers.set("Content-Length", String(content.byteLength));
    headers.delete("Content-Encoding");
    headers.delete("Vary");
    return { response: new Response(content, { headers }), digest: await sha256(content) };
  } finally {
    clearTimeout(timer);
  }
}

export async function sha256(content: ArrayBuffer): Promise<string> {
  const bytes = new Uint8Array(await crypto.subtle.digest("SHA-256", content));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
