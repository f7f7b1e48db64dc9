/** Links to the glossary, in any Markdown on the page: their colours, lights and definitions. */

import palette from "../../drawing/palette.json";
import { shine } from "../draw/highlight";
import { element } from "../page/dom";
import type { HeaderModel, Term } from "../page/header_model";
import { managerOf, showMarkdown } from "../page/host";
import "./terms.css";

const GAP = 8;

/** `[these points](#show-second)` has a role's colour and light, but no definition. */
const PLAIN_LIGHTS = Object.keys(palette).map((role): [string, Term] => [
  `show-${role}`,
  { title: "", meaning: "", role, only: [] },
]);

function styleSheet(terms: Map<string, Term>): string {
  const rules = [...terms].map(
    ([key, { role }]) => `a[href="#${key}"] { --term: var(--cv-${role || "ink"}); }`,
  );
  const all = [...terms.keys()].map((key) => `[href="#${key}"]`).join();
  return `${rules.join("")}
    .jp-Notebook.coneviz-around .jp-RenderedMarkdown a:any-link:is(${all}) {
      color: color-mix(in srgb, var(--term) 82%, var(--cv-ink));
      border-bottom: 1.5px dotted; text-decoration: none; cursor: help;
    }`;
}

export function explainTerms(model: HeaderModel, signal: AbortSignal): void {
  const terms = new Map([...PLAIN_LIGHTS, ...Object.entries(model.get("glossary"))]);
  const style = element("style", {}, styleSheet(terms));
  const card = element("div", { class: "coneviz-definition", id: "coneviz-definition" });
  const meanings = new Map<Term, HTMLElement>();
  let open: HTMLElement | null = null;
  let pinned = false;
  card.role = "tooltip";
  document.head.append(style);
  signal.addEventListener("abort", () => {
    style.remove();
    show(null);
  });

  const termOf = (link: Element | null) => terms.get(link?.getAttribute("href")?.slice(1) ?? "");
  const linkAt = (target: EventTarget | null) => {
    const link = target instanceof Element ? target.closest<HTMLElement>('a[href^="#"]') : null;
    return termOf(link) ? link : null;
  };

  /** Typeset mathematics has no text, so a link with no words is named after its term. */
  function nameLinks(): void {
    for (const link of document.querySelectorAll('a[href^="#"]:not([aria-label])')) {
      const term = termOf(link);
      const parts = [...link.childNodes].filter((part) => part.nodeName !== "MJX-CONTAINER");
      const text = parts.map((part) => part.textContent).join("");
      const isFormula = !text.replace(/\$[^$]*\$/g, "").trim();
      if (term && isFormula) link.ariaLabel = term.title || "Light it up in the figure";
    }
  }

  /** Below the word if there is room, and within the text's own column, clear of the figure. */
  function place(): void {
    if (!open) return;
    const word = open.getBoundingClientRect();
    const text = (open.closest(".jp-RenderedMarkdown") ?? open).getBoundingClientRect();
    const left = Math.min(word.left - 2 * GAP, text.right - card.offsetWidth);
    const fitsBelow = word.bottom + GAP + card.offsetHeight < innerHeight;
    card.style.left = `${Math.max(left, GAP)}px`;
    card.style.top = `${fitsBelow ? word.bottom + GAP : word.top - GAP - card.offsetHeight}px`;
  }

  function show(link: HTMLElement | null): void {
    if (link === open) return;
    const term = termOf(link);
    open?.removeAttribute("aria-describedby");
    [open, pinned] = [link, false];
    shine(term?.role ? term : null);
    if (!link || !term?.meaning) {
      card.remove();
      return;
    }
    const meaning = meanings.get(term) ?? element("div");
    card.style.setProperty("--term", `var(--cv-${term.role || "muted"})`);
    card.replaceChildren(element("b", {}, term.title), meaning);
    (link.closest("main, [role=main]") ?? document.body).append(card);
    link.setAttribute("aria-describedby", card.id);
    if (!meanings.has(term)) showMarkdown(managerOf(model), meaning, term.meaning);
    meanings.set(term, meaning);
    place();
  }

  const listen = <Type extends keyof DocumentEventMap>(
    type: Type,
    listener: (event: DocumentEventMap[Type]) => unknown,
  ) => document.addEventListener(type, listener, { signal, capture: true });
  const inCard = (event: Event) => event.composedPath().includes(card);
  listen("pointerover", (event) => {
    const link = linkAt(event.target);
    if (event.pointerType !== "touch" && !inCard(event) && (link || !pinned)) show(link);
  });
  listen("pointerdown", (event) => inCard(event) || linkAt(event.target) || show(null));
  listen("focusin", (event) => inCard(event) || show(linkAt(event.target)));
  listen("keydown", (event) => event.key === "Escape" && show(null));
  listen("scroll", place);
  listen("click", (event) => {
    const link = linkAt(event.target);
    if (!link) return;
    event.preventDefault();
    event.stopPropagation();
    show(link);
    pinned = true;
  });
  for (const type of ["coneviz-markdown", "coneviz-step"]) {
    document.addEventListener(type, nameLinks, { signal });
  }
  nameLinks();
  new ResizeObserver(place).observe(card);
}
