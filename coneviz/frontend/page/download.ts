/** Handing the user a file. */

import { element } from "./dom";

export function download(content: BlobPart[], filename: string): void {
  const href = URL.createObjectURL(new Blob(content));
  element("a", { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
