/** How to work a lab: in place in JupyterLab, and elsewhere after downloading it. */

import type { RenderProps } from "@anywidget/types";
import { codeText } from "../page/code_text";
import { button, element } from "../page/dom";
import { download } from "../page/download";
import { inVoila } from "../page/host";
import "../lesson/instructions.css";

const IN_PLACE = [
  "Run each code cell in turn, with Shift+Enter. In an exercise, replace each `...` with your " +
    "own code and run the cell again. Its last line checks your code on problems that you have " +
    "not seen, and shows hints and the solution below it.",
  "A check that passes is saved in this browser. To hand it in, open My work at the top of this " +
    "notebook and choose Download my work.",
];
const ELSEWHERE = [
  "On this page you can read the lab, but not edit its code. To work it, you need JupyterLab.",
  "If coneviz is installed on your computer, run `coneviz lab`, which opens all the labs. If your " +
    "course is on Binder or a JupyterHub, open JupyterLab there, and upload this lab if it is " +
    "missing.",
];

function render({ model, el }: RenderProps<{ file: string; text: string }>) {
  const paragraphs = (inVoila() ? ELSEWHERE : IN_PLACE).map((text) =>
    element("p", {}, ...codeText(text)),
  );
  const note = element("div", { class: "coneviz-instructions" }, element("b", {}, "How to work"));
  note.append(...paragraphs);
  if (inVoila()) {
    const save = () => download([model.get("text")], model.get("file"));
    note.append(button("Download the blank lab", save));
  }
  el.append(element("div", { class: "coneviz-tasks" }, note));
}

export default { render };
