/** A page of a site: a notebook's prose, its recorded widgets, and if it is live, its Python. */

import { child } from "../draw/surface";
import { installTheme } from "../draw/theme";
import { loadEditors } from "../lab/loading";
import { NEEDS_KERNEL } from "../page/host";
import { Manager } from "../site/manager";
import { typeset } from "../site/mathematics";
import type { LiveSettings } from "../site/messages";
import { Outputs } from "../site/outputs";
import { Python } from "../site/python";
import { adaptToRecording } from "../site/recorded";
import { Status } from "../site/status";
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

const dataIn = (id: string) => JSON.parse(document.getElementById(id)?.textContent ?? "null");

const recording = dataIn("coneviz-recording");
// Live pages keep the larger scripts in files that they share.
Object.assign(recording.sources, Reflect.get(globalThis, "conevizSources"));
const manager = new Manager(recording, sayKernelIsNeeded);
const outputs = new Outputs(manager);
const live: LiveSettings | null = dataIn("coneviz-live");
const status = live && new Status(() => python?.start());
const python: Python | null = status && new Python(live, manager, outputs, status);

for (const prose of document.querySelectorAll<HTMLElement>(".jp-RenderedMarkdown")) typeset(prose);
adaptToRecording(recording.models);
await outputs.showRecorded();
document.body.dataset.ready = "true";
python?.start();
if (python && live?.editor) loadEditors(live.editor, python, manager);
