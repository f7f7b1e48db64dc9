/**
 * Links to other pages, in text that the browser renders: tasks, and all prose in JupyterLab.
 * coneviz/course/prose.py does the same for the text that Python renders.
 */

import type { HeaderModel } from "./header_model";
import { baseUrl, inSite, managerOf, notebookLink, pathBeside } from "./host";

/** JupyterLab turns a relative address into the one from which its server sends the file. */
function pathOf(link: HTMLElement): string {
  const address = link.getAttribute("href")?.replace(/[?#].*/, "") ?? "";
  return address.replace(new URL("files/", baseUrl()).href, "");
}

/** A link follows a page that was renamed. One to a page that is not there becomes plain text. */
async function mend(header: HeaderModel, link: HTMLElement): Promise<void> {
  const [manager, path, { pages }] = [managerOf(header), pathOf(link), header.get("course")];
  const written = path.slice(path.lastIndexOf("/") + 1);
  const isHere = pages.some(({ file }) =>
    [file, encodeURI(file), encodeURIComponent(file)].includes(written),
  );
  if (isHere && inSite() && path === written) {
    link.setAttribute("href", link.getAttribute("href")?.replace(".ipynb", ".html") ?? "");
  }
  if (isHere || !written.endsWith(".ipynb")) return;
  const beside = (await pathBeside(manager, written)).replace(/^\//, "");
  if (path !== written && path !== beside) return;
  const page = pages.find(({ name }) => `${name}.ipynb` === written);
  const replacement = page ? notebookLink(manager, page.file) : document.createDocumentFragment();
  replacement.append(...link.childNodes);
  const lesson = /^(lesson )\d+$/i.exec(replacement.textContent ?? "");
  if (lesson && page?.number) replacement.textContent = lesson[1] + page.number;
  link.replaceWith(replacement);
}

export function mendPageLinks(header: HeaderModel, el: HTMLElement, signal: AbortSignal): void {
  const look = () => {
    const notebook = el.closest(".jp-Notebook");
    const links = notebook?.querySelectorAll<HTMLElement>(".jp-RenderedMarkdown a[href*='.ipynb']");
    for (const link of links ?? []) mend(header, link);
  };
  // JupyterLab renders a cell when it comes near the screen, and tells nobody.
  const watcher = new MutationObserver(look);
  watcher.observe(document.body, { subtree: true, attributeFilter: ["href"] });
  signal.addEventListener("abort", () => watcher.disconnect());
  for (const type of ["coneviz-markdown", "coneviz-step", "scrollend"]) {
    document.addEventListener(type, look, { signal, capture: true });
  }
  requestAnimationFrame(look);
}
