/** Why a tab of the editor cannot show the problem. */

import type { RenderProps } from "@anywidget/types";
import { element } from "../page/dom";
import "../editors/notice.css";

function render({ model, el }: RenderProps<{ text: string }>) {
  const text = element("p", { class: "coneviz-tab-notice", role: "status" });
  const show = () => {
    text.textContent = model.get("text");
  };
  model.on("change:text", show);
  show();
  el.append(text);
}

export default { render };
