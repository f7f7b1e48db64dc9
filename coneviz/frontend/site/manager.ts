/** Shows a site's widgets: as much of Jupyter's widget manager as the course's pages use. */

import { child } from "../draw/surface";
import { isRecording, NEEDS_KERNEL } from "../page/host";
import { recordedReply } from "./answers";
import { drawBox, drawPages, followLook } from "./boxes";
import { drawInput } from "./inputs";
import { fromMarkdown } from "./markdown";
import { typeset } from "./mathematics";
import type { WidgetData } from "./messages";
import { Model, type RecordedModel, type Send, type State, stateOf } from "./model";
import { drawOutputArea } from "./output_area";
import { type RecordedSteps, replaySteps } from "./steps";
import { isStill, stillState } from "./stills";

export interface Recording {
  models: Record<string, RecordedModel>;
  /** The scripts and style sheets, of which a model's `_esm` and `_css` are the names. */
  sources: Record<string, string>;
  steps: RecordedSteps[];
}

interface Definition {
  initialize?(props: object): unknown;
  render?(props: object): unknown;
}

type End = [model: string, trait: string];

const SILENT = { connect() {}, disconnect() {} };

export class Manager {
  readonly models = new Map<string, Model>();
  /** Where the models' messages go on a live page. */
  toPython: Send | undefined;
  private readonly addresses = new Map<string, string>();
  private readonly styled = new Set<string>();
  private readonly definitions = new WeakMap<Model, Promise<Definition>>();

  /** A kernel that seems to be there, so that a widget asks, and is answered or told why not. */
  readonly kernel = {
    status: "idle",
    connectionStatus: "connected",
    isDisposed: false,
    statusChanged: SILENT,
    connectionStatusChanged: SILENT,
    disposed: SILENT,
  };

  readonly rendermime = {
    markdownParser: true,
    resolver: null,
    linkHandler: null,
    latexTypesetter: null,
    createModel: (options: { data: Record<string, string> }) => options.data["text/markdown"],
    createRenderer: () => {
      const node = document.createElement("div");
      node.className = "jp-RenderedHTMLCommon jp-RenderedMarkdown";
      const renderModel = async (source: string) => {
        node.replaceChildren(fromMarkdown(source));
        typeset(node);
      };
      return { node, renderModel };
    },
  };

  constructor(
    readonly recording: Recording,
    private readonly onUnanswered: () => void,
  ) {
    this.take(this.recordedStates());
    for (const steps of recording.steps) replaySteps(steps, (id) => this.find(id));
  }

  recordedStates(): Record<string, State> {
    const models = Object.entries(this.recording.models);
    return Object.fromEntries(models.map(([id, recorded]) => [id, stateOf(recorded)]));
  }

  /** Make or change the models. No view hears of it until all have their new values. */
  take(states: Record<string, State>, seen?: number): void {
    const [changes, made] = [[] as [Model, string[]][], [] as Model[]];
    for (const [id, state] of Object.entries(states)) {
      const known = this.models.get(id);
      // A recorded widget keeps its script, which it may have borrowed from another.
      const { _esm, _css, _code, ...rest } = state;
      if (known) changes.push([known, known.take(rest, seen)]);
      else if (state._model_name) made.push(new Model(id, state, this, this.send));
    }
    for (const model of made) this.models.set(model.model_id, model);
    for (const model of made) if (model.name.endsWith("LinkModel")) this.link(model);
    for (const [model, keys] of changes) model.announce(keys);
    for (const [model] of changes) model.emit("heard");
  }

  close(id: string): void {
    if (Object.hasOwn(this.recording.models, id)) return; // A new Python would need it again.
    this.models.get(id)?.close();
    this.models.delete(id);
  }

  find(id: string): Model | undefined {
    const name = id.replace("IPY_MODEL_", "");
    const still = !this.models.has(name) && stillState(name, this.recording);
    if (still) this.models.set(name, new Model(name, still, this, this.send));
    return this.models.get(name);
  }

  async get_model(id: string): Promise<Model | undefined> {
    return this.find(id);
  }

  /** Draw the widget `id` in `el`, until it is closed or `until` is aborted. */
  async show(id: string, el: HTMLElement, until?: AbortSignal): Promise<void> {
    const whole = this.find(id);
    if (!whole) return;
    const signal = until ? AbortSignal.any([until, whole.signal]) : whole.signal;
    const model = whole.until(signal);
    signal.addEventListener("abort", () => el.remove());
    followLook(model, this.find(model.get<string>("layout") ?? "")?.until(signal), el);
    if (model.get("children")) {
      const draw = model.get("titles") ? drawPages : drawBox;
      await draw(model, el, signal, (...view) => this.show(...view));
    } else if (model.name === "AnyModel") {
      if (!this.definitions.has(whole)) this.definitions.set(whole, this.load(whole));
      const definition = await this.definitions.get(whole);
      const cleanUp = signal.aborted || (await definition?.render?.({ model, el, signal }));
      if (typeof cleanUp === "function") signal.addEventListener("abort", () => cleanUp());
    } else if (model.name === "OutputModel") {
      drawOutputArea(model, el, signal, this);
    } else if (!drawInput(model, el, signal)) {
      child(el, "p", "coneviz-needs").textContent = "This widget needs Jupyter or Voila.";
    }
  }

  /** Answer a request as far as the recording can. */
  answer(model: Model, data: WidgetData): void {
    if (data.method !== "custom" || "open" in data.content) return;
    const answers = this.recording.models[model.model_id]?.answers ?? [];
    const reply = recordedReply(answers, data.content);
    if (reply) model.emit("msg:custom", reply, []);
    else if ("request" in data.content) {
      const refusal = { request: data.content.request, error: NEEDS_KERNEL };
      queueMicrotask(() => model.emit("msg:custom", refusal, []));
    }
    if (!reply) this.onUnanswered();
  }

  private readonly send: Send = (model, data, buffers) => {
    const isLive = !isRecording() && !isStill(model.model_id);
    if (this.toPython && isLive) return this.toPython(model, data, buffers);
    this.answer(model, data);
    return 0;
  };

  private link(link: Model): void {
    const follow = ([from, read]: End, [to, written]: End) => {
      const [source, target] = [this.find(from), this.find(to)];
      source?.until(link.signal).on(`change:${read}`, () => {
        target?.set(written, source.get(read));
        target?.save_changes();
      });
    };
    follow(link.get("source"), link.get("target"));
    if (link.name === "LinkModel") follow(link.get("target"), link.get("source"));
  }

  private async load(model: Model): Promise<Definition> {
    const { sources } = this.recording;
    const [script, style] = [model.get<string>("_esm"), model.get<string>("_css")];
    if (!this.styled.has(style)) child(document.head, "style").textContent = sources[style] ?? "";
    this.styled.add(style);
    const address =
      this.addresses.get(script) ??
      URL.createObjectURL(new Blob([sources[script]], { type: "text/javascript" }));
    this.addresses.set(script, address);
    const exported = (await import(address)).default;
    const definition: Definition = typeof exported === "function" ? await exported() : exported;
    await definition.initialize?.({ model, signal: model.signal });
    return definition;
  }
}
