/** The Markdown of tasks, hints and terms, as Voila shows it: with no script, and its TeX intact. */

import purifier from "dompurify";
import { Marked } from "marked";

const FORMULA = /^(\$\$[^$]+\$\$|\$[^$]+\$)/;

const escaped = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** A formula is one token, or its underscores and stars would be read as emphasis. */
const parser = new Marked({
  extensions: [
    {
      name: "formula",
      level: "inline",
      start: (text) => text.indexOf("$"),
      tokenizer(text) {
        const [raw] = FORMULA.exec(text) ?? [];
        return raw ? { type: "formula", raw } : undefined;
      },
      renderer: ({ raw }) => escaped(raw),
    },
  ],
});

export function fromMarkdown(source: string): DocumentFragment {
  const html = parser.parse(source, { async: false });
  const options = { RETURN_DOM_FRAGMENT: true as const, FORBID_TAGS: ["style", "form"] };
  return purifier.sanitize(html, options) ?? new DocumentFragment();
}
