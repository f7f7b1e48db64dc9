/** How to work a lab: in place in JupyterLab and on a live site, and elsewhere by downloading it. */

import type { AnyModel } from "@anywidget/types";
import { leftOverCode, type Notebook, withCode } from "../lab/notebook";
import { SavedCode } from "../lab/saved_code";
import { storeOf } from "../lesson/work_store";
import { codeText } from "../page/code_text";
import { deliberateButton, element, write } from "../page/dom";
import { download } from "../page/download";
import { inSite, inVoila, isRecording, onPythonState } from "../page/host";
import "../lesson/instructions.css";

const CHECK =
  "The cell’s last line checks your code on problems that you have not seen, and shows hints " +
  "and the solution below it.";
const IN_JUPYTERLAB = [
  "Run each code cell in turn, with Shift+Enter. In an exercise, replace each `...` with your " +
    `own code and run the cell again. ${CHECK}`,
  "A check that passes is saved in this browser. To hand it in, open My work at the top of this " +
    "notebook and choose Download my work.",
];
const ON_A_LIVE_SITE = [
  "In an exercise, replace each `...` with your own code. Then press Run under the cell, or " +
    `Shift+Enter. ${CHECK} Cells above that you have changed are run first. Stop ends code ` +
    "that takes too long.",
  "Your code is saved in this browser as you type, and so is each check that passes. To hand " +
    "them in, open My work at the top of this page and choose Download my work. If you would " +
    "rather go on in JupyterLab, download the lab.",
];
const TO_JUPYTERLAB =
  "If coneviz is installed on your computer, run `coneviz lab`, which opens all the labs. If your " +
  "course is on Binder or a JupyterHub, open JupyterLab there, and upload this lab if it is " +
  "missing.";
const WITHOUT_PYTHON = [
  "Python is not running on this page, so you can read the lab but not run its code. Any code " +
    "that you have written here is kept. To go on, download the lab and open it in JupyterLab.",
  TO_JUPYTERLAB,
];
const ELSEWHERE = [
  "On this page you can read the lab, but not edit its code. To work it, you need JupyterLab.",
  TO_JUPYTERLAB,
];
const LEFT_OVER =
  "Some of your saved code is from cells that this lab no longer has. You will find it at the " +
  "end of the download.";

type Props = {
  model: AnyModel<{ file: string; text: string }>;
  el: HTMLElement;
  signal: AbortSignal;
};

function render({ model, el, signal }: Props) {
  // A live page holds its own notebook, which may be a lecturer's version of the lab.
  const own = inSite() ? document.getElementById("coneviz-notebook") : null;
  const text = own?.textContent ?? model.get("text");
  const notebook: Notebook = JSON.parse(text);
  const saved = new SavedCode(storeOf(model));
  const save = deliberateButton("", () => {
    const content = saved.isEmpty ? text : JSON.stringify(withCode(notebook, saved), null, 1);
    download([content], model.get("file"));
  });
  const [words, leftOver] = [element("div"), element("p", {}, LEFT_OVER)];

  const explain = () => {
    const onSite = isRecording() ? WITHOUT_PYTHON : ON_A_LIVE_SITE;
    const paragraphs = own ? onSite : inVoila() ? ELSEWHERE : IN_JUPYTERLAB;
    words.replaceChildren(...paragraphs.map((each) => element("p", {}, ...codeText(each))));
  };
  const offer = () => {
    write(save, saved.isEmpty ? "Download the blank lab" : "Download the lab with my code");
    save.hidden = saved.isEmpty && !inVoila();
    leftOver.hidden = leftOverCode(notebook, saved).length === 0;
  };
  onPythonState(explain, signal);
  saved.store.watch(offer, signal);
  explain();
  offer();
  const title = element("b", {}, "How to work");
  const note = element("div", { class: "coneviz-instructions" }, title, words, leftOver, save);
  el.append(element("div", { class: "coneviz-tasks" }, note));
}

export default { render };
