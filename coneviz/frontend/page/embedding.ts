/** The addresses of one step of a site's page: `?step=NAME`, and with it `&embed=step` or `figure`. */

import { element } from "./dom";
import { inSite } from "./host";

export type EmbedForm = "step" | "figure";

const FRAME_HEIGHTS = { step: 600, figure: 520 };

export function askedFor(parameter: "step" | "embed"): string | null {
  return inSite() ? new URLSearchParams(location.search).get(parameter) : null;
}

/** What is to be shown alone. A script of coneviz/site/page.py reads it before anything is drawn. */
export function embedForm(): EmbedForm | undefined {
  return document.documentElement.dataset.cvEmbed as EmbedForm | undefined;
}

/** This page at `step`, which is empty if the page has no steps. */
export function stepAddress(step: string): string {
  const url = new URL(location.href);
  [url.search, url.hash] = [step && String(new URLSearchParams({ step })), ""];
  return url.href;
}

/** The same address with that part alone, or with the whole page. */
export function withForm(address: string, form: EmbedForm | null): string {
  const url = new URL(address);
  if (form) url.searchParams.set("embed", form);
  else url.searchParams.delete("embed");
  return url.href;
}

export function frameCode(src: string, form: EmbedForm, title: string): string {
  const size = { width: "100%", height: FRAME_HEIGHTS[form] };
  return element("iframe", { src, title, ...size, allowfullscreen: "", style: "border: 0" })
    .outerHTML;
}
