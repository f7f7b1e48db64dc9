/** What the player asks of the kernel: a long run, an inner run, or a file to download. */

import type { AnyModel } from "@anywidget/types";
import { download } from "../page/download";
import { whyNoPython } from "../page/host";
import { ask } from "../page/requests";
import type { Wire } from "../run/scene";
import type { Services } from "./session";

export function kernelServices(model: AnyModel): Services & { longRun(): Promise<Wire> } {
  const scene = async (question: object): Promise<Wire> => {
    const [reply, buffers] = await ask<{ scene: Wire }>(model, question);
    const restore = (key: string, value: unknown) =>
      key === "data" ? buffers[value as number] : value;
    return JSON.parse(JSON.stringify(reply.scene), restore);
  };

  return {
    async longRun() {
      const obstacle = whyNoPython(model);
      if (!obstacle) return scene({ scene: true });
      throw new Error(
        `This run is too long to be saved with the page. ${obstacle} Run its cell again.`,
      );
    },
    innerRun: (step, index) => scene({ inner: index, step }),
    async download(figure, format, shown) {
      const [reply, file] = await ask<{ filename?: string }>(model, { figure, format, ...shown });
      download(file, reply.filename ?? `coneviz-${figure}.${format}`);
    },
  };
}
