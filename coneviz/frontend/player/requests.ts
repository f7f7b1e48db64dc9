/** What the player asks of the kernel: a long run, an inner run, or a file to download. */

import type { AnyModel } from "@anywidget/types";
import { element } from "../page/dom";
import { managerOf } from "../page/host";
import type { Wire } from "./scene";
import type { Services } from "./session";

interface Reply {
  request: string;
  error?: string;
  filename?: string;
  scene?: Wire;
}

export function kernelServices(model: AnyModel): Services & { longRun(): Promise<Wire> } {
  const pending = new Map<string, (reply: Reply, buffers: DataView[]) => void>();
  model.on("msg:custom", (reply: Reply, buffers) => pending.get(reply.request)?.(reply, buffers));

  const ask = (question: object) =>
    new Promise<[Reply, DataView[]]>((resolve, reject) => {
      const kernel = managerOf(model).kernel;
      if (!kernel || kernel.status === "dead" || kernel.connectionStatus !== "connected") {
        reject(new Error("This needs a running kernel, and the page has none."));
        return;
      }
      const request = Math.random().toString(36).slice(2);
      pending.set(request, (reply, buffers) => {
        pending.delete(request);
        if (reply.error) reject(new Error(reply.error));
        else resolve([reply, buffers]);
      });
      model.save_changes();
      model.send({ ...question, request });
    });

  const scene = async (question: object): Promise<Wire> => {
    const [reply, buffers] = await ask(question);
    const restore = (key: string, value: unknown) =>
      key === "data" ? buffers[value as number] : value;
    return JSON.parse(JSON.stringify(reply.scene), restore);
  };

  return {
    longRun: () => scene({ scene: true }),
    innerRun: (step, index) => scene({ inner: index, step }),
    async download(figure, format) {
      const [reply, buffers] = await ask({ figure, format });
      const href = URL.createObjectURL(new Blob(buffers as DataView<ArrayBuffer>[]));
      element("a", { href, download: reply.filename ?? "" }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    },
  };
}
