/** What passes between a live page, its worker, and the kernel in coneviz/browser/. */

/** What coneviz/site/live.py tells a page. Addresses are relative to it. */
export interface LiveSettings {
  worker: string;
  /** Pyodide's folder. */
  pyodide: string;
  /** Python's standard library. */
  library: string;
  /** Each is unpacked at the root of Python's file system. */
  archives: string[];
  /** The size of all that the worker downloads, for the progress bar. */
  bytes: number;
  environment: Record<string, string>;
  notebook: string;
  /** The labs' editor, if the page has cells to edit. */
  editor?: string;
}

export interface Start extends LiveSettings {
  base: string;
  start: number;
  /** The names of the widgets' scripts and style sheets that the page has. */
  sources: string[];
  canInterrupt: boolean;
}

/** The data of a message in the protocol of ipywidgets. */
export type WidgetData =
  { method: "update"; state: Record<string, unknown> } | { method: "custom"; content: object };

export type ToKernel =
  | { id: string; data: WidgetData; buffers?: ArrayBuffer[] }
  | { caught_up: true }
  | { source: string }
  | { stop: true };

export type Output =
  { widget: string } | { text: string } | { markdown: string } | { error: string };
export type Ending = "done" | "error" | "stopped";

/** In the first batch: how far the notebook could be run. */
export interface Beginning {
  cells: Record<string, Output[]>;
  /** The widgets that cells show and Python has taken over. */
  live: string[];
  /** By cell and by task, a sentence that names the package which is missing. */
  lost: Record<string, string>;
  blocked: Record<string, string>;
}

export type FromKernel = { buffers: number[] } & (
  | { id: string; content: object }
  | { closed: string }
  | { beginning: Beginning }
  | { ending: Ending; outputs: Output[] }
);

export type Path = (string | number)[];

/** The states come first, and then the messages. */
export interface Batch {
  /** The number of the last message that the kernel has obeyed. */
  seen: number;
  sources: Record<string, string>;
  states: Record<
    string,
    { state: Record<string, unknown>; buffers: { path: Path; index: number }[] }
  >;
  messages: FromKernel[];
}

export type FromWorker =
  | { progress: Progress }
  | { failure: string }
  | { loaded: true }
  | { batch: string; buffers: Uint8Array<ArrayBuffer>[] };

export interface Progress {
  stage: "Downloading Python" | "Starting Python" | "Running the notebook";
  /** How much of the download has come. */
  share?: number;
}
