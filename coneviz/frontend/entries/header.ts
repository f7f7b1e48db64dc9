/** The top of every dashboard: where you are, links, notices, and downloads. */

import type { RenderProps } from "@anywidget/types";
import { installTheme } from "../draw/theme";
import { joinClass } from "../lesson/class_following";
import { Deck } from "../lesson/deck";
import { Embed } from "../lesson/embed";
import { progressMeter } from "../lesson/meter";
import { Opening } from "../lesson/opening";
import { takePlace } from "../lesson/place";
import { counted } from "../lesson/recorded_tasks";
import { followRestarts } from "../lesson/restart";
import { explainTerms } from "../lesson/terms";
import { pageIn } from "../lesson/work";
import { workMenu } from "../lesson/work_menu";
import { workNotices } from "../lesson/work_notices";
import { storeOf } from "../lesson/work_store";
import { Address } from "../page/address";
import { button, element } from "../page/dom";
import { download } from "../page/download";
import { embedForm } from "../page/embedding";
import type { HeaderModel, Listed } from "../page/header_model";
import { inVoila, managerOf, notebookLink, onPythonState } from "../page/host";
import { reloadButton, watchKernel } from "../page/kernel";
import { menu } from "../page/menu";
import { mendPageLinks } from "../page/page_links";
import { shareButtons } from "../page/share";
import "../page/common.css";
import "../page/header.css";
import "../page/prose.css";
import "../lesson/step.css";

function linkTo(model: HeaderModel, page: Listed, text: string, attributes = {}): HTMLElement {
  const link = notebookLink(managerOf(model), page.file, attributes);
  link.append(text);
  return link;
}

function titleBar(model: HeaderModel, address: Address, signal: AbortSignal): HTMLElement {
  const { page, before, after, pages } = model.get("course");
  const contents = pages.map((listed) => {
    const link = linkTo(model, listed, listed.heading, {
      "aria-current": listed.file === page.file,
    });
    link.append(progressMeter(storeOf(model), listed, signal));
    return link;
  });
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
    workMenu(storeOf(model), page, signal),
    shareButtons(model, address, signal),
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
    "The connection to Python is lost. Playback still works, and your answers are kept. ",
    inVoila() ? reloadButton(model, address) : "Run the notebook again.",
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
  if (message.download !== undefined)
    download(buffers as DataView<ArrayBuffer>[], message.download);
}

/** Other pages show this one's progress, so they must learn what its tasks are. */
function noteTasks(model: HeaderModel): void {
  const [store, { key: page, name }] = [storeOf(model), model.get("course").page];
  const names = counted(store.read(), name, model.get("tasks"));
  if (String(names) === String(store.read().pages[page]?.names ?? [])) return;
  store.change((saved) => {
    pageIn(saved, page).names = names;
  });
}

/** Voila's page has no language and no main landmark of its own. */
function describePage(model: HeaderModel): void {
  document.title = `${model.get("course").page.heading} · coneviz`;
  document.documentElement.lang ||= "en";
  document.getElementById("rendered_cells")?.setAttribute("role", "main");
}

/** Style sheets could ask with `:has()`, but each new element would then restyle the whole page. */
function markWhatIsAround(header: HTMLElement, signal: AbortSignal): void {
  const marked = new Set<Element>();
  const mark = () => {
    for (let part = header.parentElement; part; part = part.parentElement) {
      part.classList.add("coneviz-around");
      marked.add(part);
    }
  };
  const watcher = new ResizeObserver(mark); // The header may not be on the page yet.
  watcher.observe(header);
  mark();
  signal.addEventListener("abort", () => {
    watcher.disconnect();
    for (const part of marked) {
      const holdsAnother = [...part.querySelectorAll(".coneviz-header")].some((h) => h !== header);
      part.classList.toggle("coneviz-around", holdsAnother);
    }
  });
}

function render({ model, el, signal }: Omit<RenderProps, "model"> & { model: HeaderModel }) {
  installTheme();
  const address = new Address(model, signal);
  const opening = new Opening(model, address.opening());
  const header = element(
    "header",
    { class: "coneviz-header" },
    titleBar(model, address, signal),
    element(
      "div",
      { class: "coneviz-notices" },
      linkNotice(model),
      opening.notice(signal),
      ...workNotices(storeOf(model), signal),
    ),
    lostNotice(model, address, signal),
  );
  const showReady = () => {
    header.dataset.ready = String(model.get("ready"));
    document.body.classList.toggle("coneviz-restoring", opening.word !== "" && !model.get("ready"));
  };
  el.append(header);
  markWhatIsAround(header, signal);
  if (inVoila()) describePage(model);
  takePlace(model, opening, signal);
  followRestarts(model, address, signal);
  const inClass = inVoila() && model.get("in_room") ? [joinClass(model, signal)] : [];
  if (embedForm()) new Embed(model, header, opening, signal);
  else if (inVoila() && model.get("steps").length > 0) new Deck(model, header, inClass, signal);
  else header.querySelector("nav")?.after(...inClass);
  mendPageLinks(model, header, signal);
  explainTerms(model, signal);
  model.on("change:ready", showReady);
  model.on("msg:custom", saveFile);
  model.on("change:tasks", () => noteTasks(model));
  onPythonState(() => noteTasks(model), signal);
  noteTasks(model);
  showReady();
  address.follow();
  model.send({ open: opening.word });
}

/** JupyterLab may draw a notebook's tasks before its header, which is out of sight. */
function initialize({ model }: { model: HeaderModel }): void {
  storeOf(model).open(model);
}

export default { initialize, render };
