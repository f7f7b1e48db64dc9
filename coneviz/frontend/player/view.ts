/** One showing of a player on the page: its panels, laid out and kept up to date. */

import { installTheme } from "../draw";
import { Hold } from "../draw/hold";
import { element, mark } from "../page/dom";
import { hasPanel, ownPlace } from "../pictures/pictures";
import { frameShown } from "../run/moment";
import type { PanelName } from "../run/viewing";
import { AlgorithmPanel } from "./algorithm";
import { Callout } from "./callout";
import { Certificate } from "./certificate";
import { PotentialChart, WidthChart } from "./charts";
import { holdsStep, pressKey } from "./controls";
import { fittingHeight, Projector } from "./fitting";
import { Headline, Sentence } from "./narration";
import { OwnView } from "./own_panel";
import { box, type Panel } from "./panel";
import type { Change, Session } from "./session";
import { Slacks } from "./slacks";
import { MainView, SectionView } from "./stages";
import { Toolbar } from "./toolbar";
import { Transport } from "./transport";
import "./layout.css";
import "./panels.css";
import "./controls.css";
import "./simple.css";
import "../own/layout.css";

/** While steps hurry by, the words change only this often, so that they can still be read. */
const READING_MILLISECONDS = 300;

export class PlayerView {
  readonly root = element("div", { class: "coneviz-player", tabindex: -1, role: "group" });
  private readonly toolbar: Toolbar;
  private readonly main: MainView;
  private readonly own: OwnView;
  private readonly callout: Callout;
  private readonly optional: Record<Exclude<PanelName, "export">, Panel>;
  private readonly headline = new Headline();
  private readonly slacks = new Slacks();
  private readonly columns: HTMLElement[];
  /** The panels that follow every picture, and those that are read. */
  private readonly pictures: Panel[];
  private readonly texts: Panel[];
  private written = { step: -1, phase: -1, playing: false, time: 0 };

  constructor(
    parent: HTMLElement,
    private readonly session: Session,
    signal: AbortSignal,
  ) {
    installTheme();
    const { root } = this;
    const { playback } = session;
    const projector = new Projector(root, signal);
    const [headline, transport] = [this.headline, new Transport(session)];
    this.toolbar = new Toolbar(session, projector.toggle);
    const magnifier = new SectionView();
    this.callout = new Callout(magnifier.window);
    this.main = new MainView(session, this.callout);
    this.own = new OwnView(session);
    this.optional = {
      section: magnifier,
      algorithm: new AlgorithmPanel(),
      sentence: new Sentence(),
      certificate: new Certificate(session),
      width: new WidthChart(playback),
      potential: new PotentialChart(playback),
    };
    const { section, algorithm, sentence, certificate, width, potential } = this.optional;
    // Canvases go first: drawing text on one makes the browser work out any styles that are pending.
    const canvases = [this.main, this.own, section, width, potential];
    this.pictures = [...canvases, headline, algorithm, transport];
    this.texts = [sentence, certificate, this.slacks];

    const column = (name: string, ...panels: Panel[]) =>
      box(name, ...panels.map((panel) => panel.element));
    this.columns = [
      column("measures", section, width),
      column("reasons", algorithm, certificate, potential),
    ];
    const view = box("view", this.main.element, this.slacks.element);
    const story = box("story", headline.element, view, sentence.element);
    const body = box("body", story, ...this.columns, this.callout.element);
    root.append(box("frame", this.toolbar.element, body, transport.element));
    // JupyterLab would otherwise take the arrow keys to move between cells.
    Object.assign(root.dataset, { lmSuppressShortcuts: "true" });
    root.ariaLabel = "Run of the algorithm";
    parent.append(root);

    const hold = new Hold((held) => playback.hold(held));
    const press = (event: PointerEvent | KeyboardEvent) => {
      if (holdsStep(event)) hold.press(event);
    };
    root.addEventListener("pointerdown", press);
    root.addEventListener("keydown", press);
    root.addEventListener("keydown", (event) => {
      if (event.defaultPrevented || !pressKey(playback, event, projector.toggle)) return;
      event.preventDefault();
      event.stopPropagation();
    });
    const stopListening = session.listen((change) => this.follow(change));
    const watcher = new ResizeObserver(() => requestAnimationFrame(() => this.fit()));
    for (const watched of [root, view, magnifier.window]) watcher.observe(watched);
    // What stands above the player may arrive after it, and push it down.
    const watchPage = () => {
      for (const around of ancestors(root)) watcher.observe(around);
    };
    const arrival = new IntersectionObserver(watchPage);
    arrival.observe(root);
    window.addEventListener("resize", () => this.fit(), { signal });
    signal.addEventListener("abort", () => {
      stopListening();
      hold.release();
      watcher.disconnect();
      arrival.disconnect();
      for (const panel of this.pictures) panel.destroy?.();
      root.remove();
    });
    this.follow({ what: "settings", cause: "program" });
  }

  private follow({ what, cause }: Change): void {
    // Opening or closing an inner run takes away the button that was pressed.
    const hasFocus = this.root.matches(":focus-within");
    if (what === "run" && cause === "user" && hasFocus) this.root.focus({ preventScroll: true });
    if (what === "run" || what === "settings") this.arrange();
    if (what === "run" || what === "settings" || what === "camera") this.main.aim();
    if (what === "camera") this.own.redraw();
    if (what === "notice") this.toolbar.show();
    if (what === "moment" || what === "settings") this.draw();
  }

  private arrange(): void {
    const { settings, run, outer } = this.session;
    const compact = settings.compact || settings.simple;
    for (const [name, panel] of Object.entries(this.optional) as [PanelName, Panel][]) {
      panel.element.hidden = !hasPanel(run, settings, name);
    }
    const own = ownPlace(run, settings);
    this.own.arrange(this.main.element);
    this.main.element.hidden = own === "alone";
    mark(this.root, "data-own", own === "off" ? null : own);
    this.headline.element.hidden = settings.simple;
    this.slacks.element.hidden = !run.scene.slices || compact || own === "alone";
    for (const column of this.columns)
      column.hidden = !column.querySelector(":scope > :not([hidden])");
    mark(this.root, "data-compact", compact ? "true" : null);
    mark(this.root, "data-simple", settings.simple ? "true" : null);
    const showsCode = hasPanel(run, settings, "algorithm") && run.method.showsCode;
    mark(this.root, "data-code", showsCode ? "true" : null);
    mark(this.root, "data-inner", outer ? String(outer.step) : null);
    this.toolbar.show();
    this.written.step = -1;
    this.fit();
  }

  private fit(): void {
    const height = this.session.settings.height ?? fittingHeight(this.root);
    if (!this.root.dataset.projector) mark(this.root, "style", `--height: ${height}px`);
    this.main.moved();
    this.callout.moved();
  }

  private draw(): void {
    const { playback, settings } = this.session;
    const { moment } = playback;
    const { run, step, playing, hurried } = moment;
    const now = { step, phase: run.phaseAround(step)[0], playing, time: performance.now() };
    const before = this.written;
    const isNew = before.step !== step || before.playing !== playing;
    const isFresh = before.phase === now.phase && now.time - before.time < READING_MILLISECONDS;
    const rewrite = isNew && !(hurried && isFresh);
    if (rewrite) this.written = now;
    for (const panel of [...this.pictures, ...(rewrite ? this.texts : [])]) {
      if (!panel.element.hidden) panel.show(moment, settings);
    }
    mark(this.root, "data-step", String(step));
    mark(this.root, "data-width", String(run.scene.frames.lower[frameShown(moment)]));
    mark(this.root, "data-morph", String(moment.morph));
  }
}

function* ancestors(start: HTMLElement): Generator<HTMLElement> {
  for (let around = start.parentElement; around; around = around.parentElement) yield around;
}
