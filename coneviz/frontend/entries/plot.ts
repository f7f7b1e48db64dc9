/** A matplotlib figure. As an image, it can run no script. */

import type { RenderProps } from "@anywidget/types";
import { element } from "../page/dom";
import "../page/plot.css";

function render({ model, el }: RenderProps<{ source: string; description: string }>) {
  const image = element("img", { class: "coneviz-plot" });
  const show = () => {
    image.src = model.get("source");
    image.alt = model.get("description");
  };
  for (const trait of ["source", "description"]) model.on(`change:${trait}`, show);
  show();
  el.classList.add("coneviz-host");
  el.append(image);
}

export default { render };
