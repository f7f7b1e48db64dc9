/** What a view has unless it says otherwise. */

import { blockRole, type Role } from "../../draw";
import { IDENTITY } from "../../run/maps";
import type { MethodView } from "../../run/run";
import { sliceNote, success } from "./sentences";

export const USUAL_VIEW = {
  iterate: "x",
  updates: [],
  rescales: () => false,
  looksBack: (run, step) => run.isUpdate(step),
  startsPhase: (run, step) => ["start", "rescaling", "stop"].includes(run.kind(step)),
  phaseRole: (run, step) => (step === run.last ? "muted" : (run.phase(step) as Role)),
  timelineKey: "",
  showsCode: false,

  headlineInPlay: () => null,
  success,
  sliceNote,
  warning: () => "",

  facts: () => null,
  afterCut: () => null,
  threshold: () => null,

  missingLayers: [],
  blockRole,
  sliceAxes: ["towards x", "towards d"],
  room: () => ({ behind: 1, around: 1 }),
  squeeze: () => IDENTITY,
  blendsAxes: false,
  section: () => ({}),
  sectionPoint: (_, { x, original }) => ({ point: x, name: original ? "Bx" : "x" }),
  sectionMoves: false,

  potentialAxis: "updates",
} satisfies Partial<MethodView>;
