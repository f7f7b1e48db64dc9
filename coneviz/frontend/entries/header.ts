/** The top of every dashboard: where you are, links, notices, and downloads. */

import type { RenderProps } from "@anywidget/types";
import { installTheme } from "../draw/theme";
import { Address, type HeaderModel, type Listed } from "../page/address";
import { button, element } from "../page/dom";
import { inVoila, managerOf, notebookLink } from "../page/host";
import { watchKernel } from "../page/kernel";
import { menu } from "../page/menu";
import { shareButtons } from "../page/share";
import "../page/common.css";
import "../page/header.css";
import "../page/prose.css";

function linkTo(model: HeaderModel, page: Listed, text: string, attributes = {}): HTMLElement {
  const link = notebookLink(managerOf(model), page.file, attributes);
  link.append(text);
  return link;
}

function titleBar(model: HeaderModel, address: Address): HTMLElement {
  const { page, before, after, pages } = model.get("course");
  const contents = pages.map((listed) =>
    linkTo(model, listed, listed.heading, { "aria-current": listed.file === page.file }),
  );
  const neighbour = (listed: Listed | null, arrow: string, side: string) => {
    if (!listed) return "";
    const label = `${side}: ${listed.heading}`;
    const attributes = { class: "coneviz-button", title: label, "aria-label": label };
    return linkTo(model, listed, arrow, attributes);
  };
  return element(
    "div",
    { class: "coneviz-titlebar" },
    linkTo(model, pages[0], "coneviz", { class: "coneviz-brand" }),
    element("h1", {}, page.heading),
    element("span", { class: "coneviz-paper" }, page.paper && `In the paper: ${page.paper}`),
    element(
      "nav",
      { "aria-label": "Course" },
      neighbour(before, "‹", "Previous"),
      menu(element("summary", { class: "coneviz-button" }, "Lessons"), ...contents),
      neighbour(after, "›", "Next"),
    ),
    shareButtons(model, address),
  );
}

function linkNotice(model: HeaderModel): HTMLElement {
  const text = element("span");
  const dismiss = button("Dismiss", () => {
    notice.hidden = true;
  });
  const notice = element("div", { class: "coneviz-notice", role: "alert" }, text, dismiss);
  const show = () => {
    text.textContent = model.get("notice");
    notice.hidden = !model.get("notice");
  };
  model.on("change:notice", show);
  show();
  return notice;
}

function lostNotice(model: HeaderModel, address: Address, signal: AbortSignal): HTMLElement {
  const notice = element(
    "div",
    { class: "coneviz-notice coneviz-lost", role: "alert", hidden: "" },
    "The connection to Python is lost. Playback still works, but settings and tasks do not. ",
    inVoila()
      ? button("Reload and keep my place", () => address.write().finally(() => location.reload()))
      : "Run the notebook again.",
  );
  const kernel = managerOf(model).kernel;
  const report = (lost: boolean) => {
    notice.hidden = !lost;
    if (inVoila()) document.body.classList.toggle("coneviz-no-kernel", lost);
  };
  if (kernel) watchKernel(kernel, report, signal);
  return notice;
}

function saveFile(message: { download?: string }, buffers: DataView[]): void {
  if (message.download === undefined) return;
  const href = URL.createObjectURL(new Blob(buffers as DataView<ArrayBuffer>[]));
  element("a", { href, download: message.download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function render({ model, el, signal }: Omit<RenderProps, "model"> & { model: HeaderModel }) {
  installTheme();
  const address = new Address(model, signal);
  const opening = address.opening();
  const header = element(
    "header",
    { class: "coneviz-header", "data-restoring": String(opening !== "") },
    titleBar(model, address),
    linkNotice(model),
    lostNotice(model, address, signal),
  );
  const showReady = () => {
    header.dataset.ready = String(model.get("ready"));
  };
  el.append(header);
  if (inVoila()) document.title = `${model.get("course").page.heading} · coneviz`;
  model.on("change:ready", showReady);
  model.on("msg:custom", saveFile);
  showReady();
  address.follow();
  model.send({ open: opening });
}

export default { render };
