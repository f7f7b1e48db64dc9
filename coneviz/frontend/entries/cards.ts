/** Picture cards that lead to the pages of the course. */

import type { RenderProps } from "@anywidget/types";
import { type Bounds, type Camera, type Shape, Stage } from "../draw";
import { progressMeter } from "../lesson/meter";
import { storeOf } from "../lesson/work_store";
import { element } from "../page/dom";
import type { Listed } from "../page/header_model";
import { managerOf, notebookLink } from "../page/host";
import "../page/cards.css";

interface Card extends Listed {
  summary: string;
  picture: { shapes: Shape[]; dim: 2 | 3; bounds: Bounds | null; camera: Camera } | null;
}

function render({ model, el, signal }: RenderProps<{ cards: Card[] }>) {
  const grid = element("nav", { class: "coneviz-cards", "aria-label": "Lessons" });
  el.append(grid);
  const stages = model.get("cards").flatMap((card) => {
    const picture = element("div", { "aria-hidden": "true" });
    const link = notebookLink(managerOf(model), card.file);
    link.append(picture, element("b", {}, card.heading), element("span", {}, card.summary));
    link.append(progressMeter(storeOf(model), card, signal));
    grid.append(link);
    if (!card.picture) {
      picture.className = "coneviz-card-sign";
      picture.textContent = `${card.number ?? [...card.heading][0]}`;
      return [];
    }
    const { shapes, dim, bounds, camera } = card.picture;
    const stage = new Stage(picture, { dim, bounds: bounds ?? undefined, interactive: false });
    stage.camera = camera;
    stage.draw(shapes);
    return stage;
  });
  return () => {
    for (const stage of stages) stage.destroy();
  };
}

export default { render };
