/** A frame that has the focus gets every key. Those that it does not use go to the page around it. */

/** These leave the focus with the page around, whose next slide may well hide this frame. */
const LEAVING = /^(PageUp|PageDown|ArrowLeft|ArrowRight|Escape)$/;
const CLICKER = /^Page(Up|Down)$/;
const NEVER_PASSED = /^(Tab|Enter|Shift|Control|Alt|Meta)$/;
const SCROLLING: Record<string, number | undefined> = {
  ArrowUp: -1,
  Home: -1,
  ArrowDown: 1,
  End: 1,
  " ": 1,
};
const EDITORS = "textarea, [contenteditable]";
const FIELDS = "select, input:not([type=checkbox], [type=radio], [type=range])";
const PROJECTED = ".coneviz-player[data-projector]";
const CLOSED_BY_ESCAPE = ".coneviz-menu[open]:focus-within, .coneviz-definition";

/** Whether a clicker moves the page around this one. */
export function passesKeys(): boolean {
  return "cvPassesKeys" in document.documentElement.dataset;
}

/** Outside a frame this does nothing. */
export function passUnusedKeys(signal?: AbortSignal): void {
  if (parent === window) return;
  document.documentElement.dataset.cvPassesKeys = "";
  let unclaimed: Event | undefined;
  let passed = "";

  const pass = (event: KeyboardEvent) => {
    passed = event.code;
    if (frameElement) repeatOn(frameElement, event);
    else post(event);
    if (LEAVING.test(event.key)) giveFocusBack();
  };
  // This comes before the page's own listeners, which may close what Escape was meant for.
  const before = (event: KeyboardEvent) => {
    passed = "";
    if (isClaimed(event)) return;
    unclaimed = event;
    if (!CLICKER.test(event.key)) return;
    // A player would go to its next rescaling, and a slider or a list would change its value.
    event.stopPropagation();
    if ((event.target as Element).matches("select, input[type=range]")) event.preventDefault();
    pass(event);
  };
  const after = (event: KeyboardEvent) => {
    if (event === unclaimed && !event.defaultPrevented) pass(event);
  };
  const follow = (event: KeyboardEvent) => {
    if (event.code === passed && frameElement) repeatOn(frameElement, event);
  };
  addEventListener("keydown", before, { signal, capture: true });
  addEventListener("keydown", after, { signal });
  for (const type of ["keypress", "keyup"] as const) addEventListener(type, follow, { signal });
}

/** Whether the key has a use here that does not show as a prevented default. */
function isClaimed(event: KeyboardEvent): boolean {
  const [{ key }, target] = [event, event.target as Element];
  if (document.querySelector(PROJECTED) || NEVER_PASSED.test(key) || event.isComposing) return true;
  if (event.ctrlKey || event.metaKey || event.altKey || target.closest(EDITORS)) return true;
  if (CLICKER.test(key)) return false;
  if (target.matches(FIELDS)) return true;
  if (key === "Escape") return document.querySelector(CLOSED_BY_ESCAPE) !== null;
  if (key === " " && target.matches("button, summary, [type=checkbox], [type=radio]")) return true;
  if (/^(Arrow|Home|End)/.test(key) && target.matches("[type=range], [type=radio]")) return true;
  return canScroll(target, event.shiftKey && key === " " ? -1 : (SCROLLING[key] ?? 0));
}

function canScroll(part: Element | null, direction: number): boolean {
  if (!part || direction === 0) return false;
  const scrolls =
    part === document.scrollingElement || /auto|scroll/.test(getComputedStyle(part).overflowY);
  const below = part.scrollHeight - part.clientHeight - part.scrollTop;
  const room = direction < 0 ? part.scrollTop : below;
  return (scrolls && room > 1) || canScroll(part.parentElement, direction);
}

/** A page of the same origin hears the key as its own. reveal.js and remark read the old codes. */
function repeatOn(frame: Element, event: KeyboardEvent): void {
  const { type, key, code, keyCode, charCode, which, shiftKey, repeat } = event;
  const same = { key, code, keyCode, charCode, which, shiftKey, repeat };
  const copy = new KeyboardEvent(type, { ...same, bubbles: true, cancelable: true });
  if (!frame.dispatchEvent(copy)) event.preventDefault();
}

/** Any other page can only be told. This is a call of reveal.js's API, which knows no Shift. */
function post({ key, keyCode, shiftKey }: KeyboardEvent): void {
  const message = { namespace: "coneviz", key, method: "triggerKey", args: [keyCode] };
  if (!shiftKey) parent.postMessage(JSON.stringify(message), "*");
}

function giveFocusBack(): void {
  (frameElement as HTMLElement | null)?.blur();
  parent.focus();
}
