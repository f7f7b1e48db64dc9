/** All that the player needs to know of a method. Each folder of `methods/` gives one view. */

import type { ChartSpec, Graph } from "../chart/marks";
import type { Role, Shape } from "../draw";
import type { Triple } from "../draw/vectors";
import type { Layer } from "./layers";
import type { Magnifier } from "./magnifier";
import type { LinearMap } from "./maps";
import type { Kind } from "./scene";
import type { Sight } from "./sight";
import type { AlgorithmText, Fact, Facts, Headline } from "./telling";
import type { Viewing } from "./viewing";

/** A run holds its view, so `Run` and `Moment` are parameters here. `MethodView` fills them in. */
export interface ViewOf<Run, Moment> {
  /** The letter of the iterate. */
  iterate: string;
  /** The steps that move the iterate from the point that was cut off. */
  updates: readonly Kind[];
  /** Whether the run has two spaces, the original and the rescaled. */
  rescales(run: Run): boolean;
  /** Whether the iterate of the step before belongs in the picture, faintly. */
  looksBack(run: Run, step: number): boolean;
  startsPhase(run: Run, step: number): boolean;
  /** A step's colour on the timeline, and what the colours mean. */
  phaseRole(run: Run, step: number): Role;
  timelineKey: string;

  // The algorithm
  algorithm(run: Run): AlgorithmText;
  /** Whether its lines are the user's code, to be shown exactly as they are. */
  showsCode: boolean;
  /** The name of the line that a step carries out, if any. */
  lineAt(run: Run, step: number): string | null;

  // Sentences. The last step has the same headline for every method, but for `success`.
  /** A few words for the title of a figure. */
  doing(run: Run, step: number): string | undefined;
  headline(run: Run, step: number): Headline;
  /** What replaces the headline while the steps pass too quickly to be read. */
  headlineInPlay(run: Run, step: number): Headline | null;
  success(run: Run): string;
  sentence(run: Run, step: number): string;
  /** The simple view's one sentence, given the step's headline. */
  caption(moment: Moment, headline: Headline): Headline;
  /** Above three unknowns, what the picture is a slice through. */
  sliceNote(run: Run, step: number): string;
  /** It stands above the picture for the whole run. */
  warning(run: Run): string;

  // Facts
  /** Null for a step whose certificate is the same for every method. */
  facts(run: Run, step: number): Facts | null;
  /** What follows a cut's certificate, in place of the oracle's evidence. */
  afterCut(run: Run, step: number): Fact[] | null;
  /** The letter and the value of the depth that a step asked for, if it asked the deep oracle. */
  threshold(run: Run, step: number): { letter: string; value: number } | null;

  // Shapes
  /** All that is drawn over F in the main picture. */
  shapes(moment: Moment, sight: Sight, view: Viewing): Shape[];
  missingLayers: readonly Layer[];
  blockRole(block: number): Role;
  sliceAxes: readonly [string, string];
  /** How far the shapes reach: behind the tip of F, and around the origin. */
  room(run: Run): { behind: number; around: number; isCentred?: boolean };
  /** What a rescaling does to points between two shares of it, from 0 to 1. */
  squeeze(run: Run, step: number, from: number, to: number): LinearMap;
  /** Whether the axes of the section blend from frame to frame, instead of being carried along. */
  blendsAxes: boolean;
  /** In the magnified section: under all else, beside F, and over F's earlier outlines. */
  section(
    moment: Moment,
    sight: Sight,
    magnifier: Magnifier,
    view: Viewing,
  ): Partial<Record<"under" | "beside" | "over", Shape[]>>;
  sectionPoint(moment: Moment, sight: Sight): { point: Triple; name: string } | null;
  /** Whether the section changes within a frame, even when x and the cut are left out. */
  sectionMoves: boolean;

  // Charts
  widthChart(run: Run): ChartSpec;
  potential(moment: Moment): Graph;
  /** What its horizontal axis counts: the updates of a phase, the steps, or the rescalings. */
  potentialAxis: "updates" | "steps" | "rescalings";
}
