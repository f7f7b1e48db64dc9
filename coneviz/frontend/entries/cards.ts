/** Picture cards that lead to the pages of the course. */

import type { AnyModel } from "@anywidget/types";
import { type Bounds, type Camera, type Shape, Stage } from "../draw";
import { element } from "../page/dom";
import { managerOf, notebookLink } from "../page/host";
import "../page/cards.css";

interface Card {
  file: string;
  heading: string;
  summary: string;
  shapes: Shape[];
  dim: 2 | 3;
  bounds: Bounds | null;
  camera: Camera;
}

function render({ model, el }: { model: AnyModel<{ cards: Card[] }>; el: HTMLElement }) {
  const grid = element("nav", { class: "coneviz-cards", "aria-label": "Lessons" });
  el.append(grid);
  const stages = model.get("cards").map((card) => {
    const picture = element("div", { "aria-hidden": "true" });
    const link = notebookLink(managerOf(model), card.file);
    link.append(picture, element("b", {}, card.heading), element("span", {}, card.summary));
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
