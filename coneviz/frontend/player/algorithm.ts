/** The algorithm in a few lines, or the user's own code, with the current line lit. */

import { element, mark, write } from "../page/dom";
import { lettered } from "../run/inner_letters";
import type { Moment, Run } from "../run/run";
import type { Line } from "../run/telling";
import { box, type Panel } from "./panel";

export class AlgorithmPanel implements Panel {
  private readonly title = box("heading");
  private readonly list = element("ol");
  readonly element = box("algorithm", this.title, this.list);
  private run: Run | undefined;
  private items = new Map<string | null, HTMLElement>();
  private lit: HTMLElement | undefined;

  show({ run, step }: Moment): void {
    if (run !== this.run) this.fill(run);
    const current = this.items.get(run.method.lineAt(run, step));
    if (current === this.lit) return;
    this.lit?.removeAttribute("aria-current");
    this.lit = current;
    if (!current) return;
    current.setAttribute("aria-current", "step");
    // Measuring now would cost a layout in the middle of a picture.
    if (run.method.showsCode) requestAnimationFrame(() => this.reveal());
  }

  private fill(run: Run): void {
    const [{ title, lines }, isCode] = [run.method.algorithm(run), run.method.showsCode];
    this.run = run;
    this.items = new Map(lettered(run, lines).map((line) => [line.name, item(line, isCode)]));
    this.list.replaceChildren(...this.items.values());
    write(this.title, title);
    mark(this.element, "data-code", isCode ? "true" : null);
    mark(this.list, "tabindex", isCode ? "0" : null);
    mark(this.list, "aria-label", isCode ? title : null);
  }

  /** Scroll long code, and never the page, until the lit line can be seen. */
  private reveal(): void {
    const { list, lit } = this;
    if (!lit) return;
    const top = lit.offsetTop - list.scrollTop;
    if (top < 0 || top + lit.offsetHeight > list.clientHeight) {
      list.scrollTop = lit.offsetTop - (list.clientHeight - lit.offsetHeight) / 2;
    }
  }
}

function item({ name, number = name, role, text }: Line, isCode: boolean): HTMLElement {
  const attributes = { "data-line": number, style: `--lit: var(--cv-${role})` };
  return element("li", attributes, element("span", {}, number), (isCode ? code : words)(text));
}

/** The headline's word for a phase stands out, and a $formula$ is kept on one line. */
function words(text: string): HTMLElement {
  const [, lead = "", rest] = /^([A-Z][a-z]+\.)?(.*)$/.exec(text) ?? [];
  const parts = rest.split("$").map((part, i) => (i % 2 ? element("span", {}, part) : part));
  return element("span", {}, element("b", {}, lead), ...parts);
}

const KEYWORDS =
  /\b(def|lambda|return|while|for|in|if|elif|else|is|not|and|or|None|True|False|break|continue|try|except|raise)\b/;

/** Keywords stand out. A line that is too long goes on below, after a space or a bracket. */
function code(text: string): HTMLElement {
  const [, indent = "", before = "", quoted = ""] = /^(\s*)([^"'#]*)(.*)$/s.exec(text) ?? [];
  const breakable = (part: string) =>
    part.split("(").flatMap((piece, i) => (i > 0 ? ["(", element("wbr"), piece] : [piece]));
  const parts = before
    .split(KEYWORDS)
    .flatMap((part, i) => (i % 2 ? [element("b", {}, part)] : breakable(part)));
  return element("code", {}, element("span", {}, indent), element("span", {}, ...parts, quoted));
}
