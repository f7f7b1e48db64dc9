/** Plain text in which `this` is code. None of it is read as HTML or as Markdown. */

import { element } from "./dom";

export function codeText(text: string): (Node | string)[] {
  return text.split("`").map((part, place) => (place % 2 ? element("code", {}, part) : part));
}
