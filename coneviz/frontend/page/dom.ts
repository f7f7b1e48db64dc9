/** Building elements. Strings become text nodes, so nothing here is ever read as HTML. */

type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

export function button(
  label: string,
  action: (event: MouseEvent) => unknown,
  attributes: Record<string, string> = {},
): HTMLButtonElement {
  const made = element("button", { type: "button", class: "coneviz-button", ...attributes }, label);
  made.addEventListener("click", action);
  return made;
}

/** A double click presses it once, and never presses a button that the first click put there. */
export function deliberateButton(label: string, action: () => unknown): HTMLButtonElement {
  return button(label, ({ detail }) => detail > 1 || action());
}

export function uniqueName(): string {
  return `coneviz-${Math.random().toString(36).slice(2)}`;
}

/** Touch the page only if the text is new, since every change costs a layout. */
export function write(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export function mark(target: Element, name: string, value: string | null): void {
  if (target.getAttribute(name) === value) return;
  if (value === null) target.removeAttribute(name);
  else target.setAttribute(name, value);
}
