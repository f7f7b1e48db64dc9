/** The browser side of `coneviz.widgets.chart.Chart`. */

import type { AnyModel, RenderProps } from "@anywidget/types";
import { Chart, type ChartSpec } from "../chart";
import { child } from "../draw/surface";
import { saveMenu } from "../print/saving";

interface Traits {
  cursor: number | null;
  height: number;
  _plot: ChartSpec;
  _clickable: boolean;
}

function render({ model, el }: RenderProps<Traits>) {
  el.classList.add("coneviz-host");
  const root = child(el, "div", "coneviz-chart-widget");
  const chart = new Chart(root);
  const graph = () => ({ spec: model.get("_plot"), cursor: [model.get("cursor"), null] as const });
  chart.element.append(saveMenu(model as AnyModel, chart.element, chart.surface, graph));
  const moveCursor = () => chart.setCursor(model.get("cursor"));
  const draw = () => {
    root.style.height = `${model.get("height")}px`;
    chart.onPick = model.get("_clickable") ? (x, y) => model.send({ x, y }) : undefined;
    chart.draw(model.get("_plot"));
  };

  const changes = ["_plot", "_clickable", "height"].map((name) => `change:${name}`);
  for (const change of changes) model.on(change, draw);
  model.on("change:cursor", moveCursor);
  draw();
  moveCursor();

  return () => {
    for (const change of changes) model.off(change, draw);
    model.off("change:cursor", moveCursor);
    chart.destroy();
  };
}

export default { render };
