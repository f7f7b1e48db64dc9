/** One output as an element, and the Output widget of ipywidgets, which shows a list of them. */

import { element } from "../page/dom";
import { showMarkdown } from "../page/host";
import type { Output } from "./messages";
import type { Model } from "./model";

type Manager = Parameters<typeof showMarkdown>[0] & {
  show(id: string, el: HTMLElement, until: AbortSignal): Promise<void>;
};

/** What a recording has in place of an `Output`. */
interface JupyterOutput {
  output_type: string;
  text?: string;
  evalue?: string;
  data?: Record<string, string>;
}

const WIDGET = "application/vnd.jupyter.widget-view+json";

/** For a widget it is only the place, in which the caller draws. */
export function partFor(output: Output, manager: Manager): HTMLElement {
  if ("text" in output) return element("pre", {}, output.text);
  if ("error" in output) return element("pre", { class: "coneviz-error" }, output.error);
  if ("widget" in output) return element("div", { "data-widget": output.widget });
  const prose = element("div");
  showMarkdown(manager, prose, output.markdown);
  return prose;
}

function fromJupyter({ text, evalue, data = {} }: JupyterOutput): Output {
  const widget = data[WIDGET] as unknown as { model_id: string } | undefined;
  const picture =
    data["image/png"] && `![Figure](data:image/png;base64,${data["image/png"].trim()})`;
  const markdown = picture ?? data["text/markdown"] ?? data["text/latex"] ?? data["text/html"];
  if (widget) return { widget: widget.model_id };
  if (evalue !== undefined) return { error: evalue };
  return markdown ? { markdown } : { text: text ?? data["text/plain"] ?? "" };
}

export function drawOutputArea(
  model: Model,
  el: HTMLElement,
  signal: AbortSignal,
  manager: Manager,
) {
  let life = new AbortController();
  const still = /@.*/.exec(model.model_id)?.[0] ?? "";
  const fill = () => {
    life.abort();
    life = new AbortController();
    const parts = model
      .get<(Output | JupyterOutput)[]>("outputs")
      .map((output) => partFor("output_type" in output ? fromJupyter(output) : output, manager));
    el.replaceChildren(...parts);
    for (const part of parts) {
      if (part.dataset.widget) manager.show(part.dataset.widget + still, part, life.signal);
    }
  };
  el.classList.add("coneviz-output");
  signal.addEventListener("abort", () => life.abort());
  model.on("change:outputs", fill);
  fill();
}
