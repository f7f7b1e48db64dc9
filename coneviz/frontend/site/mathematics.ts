/** Typesets $…$ and $$…$$ as MathML, which the browser draws by itself. */

import temml from "temml";
import "temml/dist/Temml-Local.css";

const FORMULA = /(\$\$[^$]+\$\$|\$[^$]+\$)/;

export function typeset(root: HTMLElement): void {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const texts: Text[] = [];
  while (walker.nextNode()) texts.push(walker.currentNode as Text);
  for (const text of texts) {
    if (text.parentElement?.closest("code, pre, math")) continue;
    const parts = text.data.split(FORMULA);
    if (parts.length > 1)
      text.replaceWith(...parts.map((part, i) => (i % 2 ? formula(part) : part)));
  }
}

function formula(source: string): HTMLElement {
  const element = document.createElement("span");
  const displayMode = source.startsWith("$$");
  if (displayMode) element.className = "coneviz-display";
  temml.render(source.replaceAll("$", ""), element, { displayMode });
  return element;
}
