/** Shows recorded widgets: as much of Jupyter's widget manager as the course's pages use. */

import { child } from "../draw/surface";
import { fromMarkdown } from "./markdown";
import { typeset } from "./mathematics";
import { type RecordedModel, StandIn } from "./model";
import { type RecordedSteps, replaySteps } from "./steps";

export interface Recording {
  models: Record<string, RecordedModel>;
  /** The scripts and style sheets, to which a model's `_esm` and `_css` are indices. */
  sources: string[];
  steps: RecordedSteps[];
}

interface Definition {
  initialize?(props: object): unknown;
  render?(props: object): unknown;
}

type End = [model: string, trait: string];

const SILENT = { connect() {}, disconnect() {} };

export class Manager {
  private readonly models = new Map<string, StandIn>();
  private readonly addresses = new Map<number, string>();
  private readonly styled = new Set<number>();
  private readonly definitions = new Map<StandIn, Promise<Definition>>();
  private readonly signal = new AbortController().signal;

  /** A kernel that seems to be there, so that a widget asks and is told why it cannot answer. */
  readonly kernel = {
    status: "idle",
    connectionStatus: "connected",
    statusChanged: SILENT,
    connectionStatusChanged: SILENT,
    disposed: SILENT,
  };

  readonly rendermime = {
    markdownParser: true,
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
    private readonly recording: Recording,
    onUnanswered: () => void,
  ) {
    for (const [id, recorded] of Object.entries(recording.models)) {
      this.models.set(id, new StandIn(recorded, this, onUnanswered));
    }
    for (const link of this.models.values()) {
      if (!link.name.endsWith("LinkModel")) continue;
      const [source, target] = [link.get<End>("source"), link.get<End>("target")];
      this.follow(source, target);
      if (link.name === "LinkModel") this.follow(target, source);
    }
    for (const steps of recording.steps) replaySteps(steps, (id) => this.find(id));
  }

  async get_model(id: string): Promise<StandIn | undefined> {
    return this.find(id);
  }

  /** Draw the widget `id` in `el`. */
  async show(id: string, el: HTMLElement): Promise<void> {
    const model = this.find(id);
    if (!model) return;
    el.classList.add(...(model.get<string[]>("_dom_classes") ?? []));
    const layout = this.find(model.get<string>("layout") ?? "");
    for (const key of ["display", "width", "height", "grid_template_columns"]) {
      el.style.setProperty(key.replaceAll("_", "-"), layout?.get<string>(key) ?? "");
    }
    if (model.get("children")) {
      el.classList.add("widget-box", `widget-${model.name.replace("Model", "").toLowerCase()}`);
      const fill = () => {
        el.replaceChildren();
        return model.get<string[]>("children").map((inner) => this.show(inner, child(el, "div")));
      };
      model.on("change:children", fill);
      await Promise.all(fill());
    } else if (model.name === "AnyModel") {
      if (!this.definitions.has(model)) this.definitions.set(model, this.load(model));
      await (await this.definitions.get(model))?.render?.({ model, el, signal: this.signal });
    } else if (model.name.startsWith("HTML")) {
      el.innerHTML = model.get("value");
      if (model.name === "HTMLMathModel") typeset(el);
    } else {
      child(el, "p", "coneviz-recorded").textContent = "This widget needs a Python kernel.";
    }
  }

  private find(id: string): StandIn | undefined {
    return this.models.get(id.replace("IPY_MODEL_", ""));
  }

  private follow([from, read]: End, [to, written]: End): void {
    const [source, target] = [this.find(from), this.find(to)];
    source?.on(`change:${read}`, () => target?.set(written, source.get(read)));
  }

  private async load(model: StandIn): Promise<Definition> {
    const { sources } = this.recording;
    const [script, style] = [model.get<number>("_esm"), model.get<number>("_css")];
    if (!this.styled.has(style)) child(document.head, "style").textContent = sources[style] ?? "";
    this.styled.add(style);
    const address =
      this.addresses.get(script) ??
      URL.createObjectURL(new Blob([sources[script]], { type: "text/javascript" }));
    this.addresses.set(script, address);
    const exported = (await import(address)).default;
    const definition: Definition = typeof exported === "function" ? await exported() : exported;
    await definition.initialize?.({ model, signal: this.signal });
    return definition;
  }
}
