/** The problem's own picture as plain data. */

import type { Drawing } from "../draw/drawing";
import type { LegendEntry } from "../draw/swatches";
import type { PLACES } from "../run/own_data";

/** A drawing with words above and below it, which keep their room from step to step. */
export interface OwnDrawing extends Drawing {
  place: (typeof PLACES)[number];
  verdict: string;
  values: string;
  key: LegendEntry[];
  note: string;
}
