/** The panels of the two charts. A click on either goes to that part of the run. */

import { Chart } from "../chart";
import type { ChartSpec, Graph } from "../chart/marks";
import { clamp } from "../draw/vectors";
import { potentialGraph, widthGraph } from "../pictures/graphs";
import type { Moment } from "../run/run";
import { box, type Panel } from "./panel";
import type { Playback } from "./playback";

class ChartPanel implements Panel {
  readonly element: HTMLElement;
  protected readonly chart: Chart;
  private shown: ChartSpec | undefined;

  constructor(
    name: string,
    private readonly graphOf: (moment: Moment) => Graph,
  ) {
    this.element = box(name);
    this.chart = new Chart(this.element);
  }

  show(moment: Moment): void {
    const { spec, cursor } = this.graphOf(moment);
    if (spec !== this.shown) this.chart.draw(spec);
    this.shown = spec;
    this.chart.setCursor(...cursor);
  }

  destroy(): void {
    this.chart.destroy();
  }
}

function goToFrame(playback: Playback, place: number): void {
  const { rescalings } = playback.run;
  playback.arrive(rescalings[clamp(Math.round(place), 0, rescalings.length) - 1] ?? 0);
}

export class WidthChart extends ChartPanel {
  constructor(playback: Playback) {
    super("width", widthGraph);
    this.chart.onPick = (x) => (playback.run.rescales ? goToFrame(playback, x) : playback.go(x));
  }
}

export class PotentialChart extends ChartPanel {
  constructor(playback: Playback) {
    super("potential", potentialGraph);
    this.chart.onPick = (x) => {
      const { run, step } = playback;
      const axis = run.method.potentialAxis;
      if (axis === "rescalings") goToFrame(playback, x);
      else playback.go(axis === "steps" ? x : run.searchAround(step)[0] + x);
    };
  }
}
