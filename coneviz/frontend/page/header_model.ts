/** The model of a page's header, which holds the state of the page. */

import type { AnyModel } from "@anywidget/types";

export interface Term {
  title: string;
  meaning: string;
  role: string;
  only: string[];
}

/** The widgets of a figure, by their models' ids. */
export interface FigureIds {
  controls: string | null;
  pictures: string[];
  shares: number[];
  readout: string | null;
}

export interface Outline {
  name: string;
  part: string;
  /** How many lines its proof has, if it is one. */
  lines: number;
  /** The phase that its diagram of the algorithm marks, or "all". Without one it has no diagram. */
  loop: string;
  /** A step of earlier releases that was merged into this one. */
  took_over: string;
  figure: FigureIds;
  tasks: string[];
  /** The id of the page's header, which holds the current step and line. */
  header: string;
}

export interface Listed {
  /** Its answers are saved under this. */
  name: string;
  /** The list of its tasks and the place last read are saved under this. Only a copy's differs. */
  key: string;
  file: string;
  heading: string;
  number: number | null;
  paper: string;
}

export type HeaderModel = AnyModel<{
  course: { page: Listed; before: Listed | null; after: Listed | null; pages: Listed[] };
  link_format: { parameter: string; version: number; maxQuery: number; maxLength: number };
  launch_link: string;
  on_hub: boolean;
  /** Whether the server collects the class's answers. */
  in_room: boolean;
  folder: string;
  settings: Record<string, unknown> | null;
  /** For each picture that is shown: what a link takes from its model, and what has yet to be set. */
  tracked: Record<string, { model: string | null; traits: string[]; waiting: object }>;
  labels: Record<string, string>;
  hidden: string[];
  notice: string;
  ready: boolean;
  glossary: Record<string, Term>;
  tasks: string[];
  steps: Outline[];
  step: string;
  line: number;
  memory: object;
  reached: string;
}>;
