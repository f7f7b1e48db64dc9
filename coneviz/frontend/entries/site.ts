/** A page of the static site: a notebook's prose, and its widgets as they were recorded. */

import { child } from "../draw/surface";
import { installTheme } from "../draw/theme";
import { NEEDS_KERNEL } from "../page/host";
import { Manager } from "../site/manager";
import { typeset } from "../site/mathematics";
import "../site/site.css";

const TOAST_MILLISECONDS = 4000;

installTheme();
const toast = child(document.body, "p", "coneviz-toast");
toast.setAttribute("role", "status");
let timer = 0;

function sayKernelIsNeeded(): void {
  if (!document.body.dataset.ready) return;
  toast.textContent = NEEDS_KERNEL;
  clearTimeout(timer);
  timer = setTimeout(() => toast.replaceChildren(), TOAST_MILLISECONDS);
}

const recording = JSON.parse(document.getElementById("coneviz-recording")?.textContent ?? "");
const manager = new Manager(recording, sayKernelIsNeeded);
for (const prose of document.querySelectorAll<HTMLElement>(".jp-RenderedMarkdown")) typeset(prose);
const places = [...document.querySelectorAll<HTMLElement>("[data-widget]")];
await Promise.all(places.map((place) => manager.show(place.dataset.widget ?? "", place)));
document.body.dataset.ready = "true";
