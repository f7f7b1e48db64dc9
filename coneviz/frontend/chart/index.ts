/** Charts on linear or logarithmic axes, in the look of the drawing kit. */

export { Chart } from "./chart";
export type { Axis, ChartSpec, Mark } from "./marks";
