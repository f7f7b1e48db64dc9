/** Questions to a widget's kernel side, and handing the user a file. */

import type { AnyModel } from "@anywidget/types";
import { element } from "./dom";
import { managerOf, reachesPython } from "./host";

/** Resolves to the reply and its buffers, or fails with a message for the user. */
export function ask<Reply>(model: AnyModel, question: object) {
  return new Promise<[Reply, DataView<ArrayBuffer>[]]>((resolve, reject) => {
    if (!reachesPython(managerOf(model))) {
      reject(new Error("This needs a running kernel, and the page has none."));
      return;
    }
    const request = Math.random().toString(36).slice(2);
    const hear = (reply: Reply & { request?: string; error?: string }, buffers: DataView[]) => {
      if (reply.request !== request) return;
      model.off("msg:custom", hear as () => void);
      if (reply.error) reject(new Error(reply.error));
      else resolve([reply, buffers as DataView<ArrayBuffer>[]]);
    };
    model.on("msg:custom", hear);
    model.save_changes();
    model.send({ ...question, request });
  });
}

export function download(content: BlobPart[], filename: string): void {
  const href = URL.createObjectURL(new Blob(content));
  element("a", { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
