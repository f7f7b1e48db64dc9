/** What the player asks of the kernel: a long run, an inner run, or a file to download. */

import type { AnyModel } from "@anywidget/types";
import { download } from "../page/download";
import { inSite, isRecording, whyNoPython } from "../page/host";
import { ask } from "../page/requests";
import { potentialGraph } from "../pictures/graphs";
import { BROWSER_FORMATS, fileOf } from "../print/files";
import type { Wire } from "../run/scene";
import { CHART_SIZE, filenameOf, sheetOf } from "./figures";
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
    async download(figure, format, session) {
      const filename = filenameOf(figure, format, session);
      // A site's Python has no matplotlib, so there the browser draws.
      if (inSite() && BROWSER_FORMATS.includes(format)) {
        return download(await fileOf(() => sheetOf(figure, session), format), filename);
      }
      // Python knows the other figures of a run by name.
      const { moment } = session.playback;
      const shown = figure === "potential" && { plate: potentialGraph(moment), size: CHART_SIZE };
      const [, file] = await ask(model, { figure, format, ...shown });
      download(file, filename);
    },
    missingFormats: () => (isRecording() ? ["html", "gif", "pdf"] : inSite() ? ["gif", "pdf"] : []),
  };
}
