/** Picture cards that lead to the pages of the course. */

import type { RenderProps } from "@anywidget/types";
import { type Bounds, type Camera, type Shape, Stage } from "../draw";
import { progressMeter } from "../lesson/meter";
import { storeOf } from "../lesson/work_store";
import { element } from "../page/dom";
import { managerOf, notebookLink } from "../page/host";
import "../page/cards.css";

interface Card {
  name: string;
  file: string;
  heading: string;
  summary: string;
  shapes: Shape[];
  dim: 2 | 3;
  bounds: Bounds | null;
  camera: Camera;
}

function render({ model, el, signal }: RenderProps<{ cards: Card[] }>) {
  const grid = element("nav", { class: "coneviz-cards", "aria-label": "Lessons" });
  el.append(grid);
  const stages = model.get("cards").map((card) => {
    const picture = element("div", { "aria-hidden": "true" });
    const link = notebookLink(managerOf(model), card.file);
    link.append(picture, element("b", {}, card.heading), element("span", {}, card.summary));
    link.append(progressMeter(storeOf(model), card.name, signal));
    grid.append(link);
    const bounds = card.bounds ?? undefined;
    const stage = new Stage(picture, { dim: card.dim, bounds, interactive: false });
    stage.camera = card.camera;
    stage.draw(card.shapes);
    return stage;
  });
  return () => {
    for (const stage of stages) stage.destroy();
  };
}

export default { render };
