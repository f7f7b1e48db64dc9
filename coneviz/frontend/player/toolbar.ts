/** The row above the picture: which space and which things are shown, warnings, and export. */

import { element, mark, write } from "../page/dom";
import { menu } from "../page/menu";
import { ownPlace } from "../pictures/pictures";
import { lettered, wouldBeEmpty } from "../run/inner_letters";
import type { Layer } from "../run/layers";
import type { Run } from "../run/run";
import type { PanelName, Space } from "../run/viewing";
import { whole } from "../run/words";
import { control, icon, MOVES } from "./controls";
import { box } from "./panel";
import type { Session } from "./session";

const SPACES: Record<Space, string> = { rescaled: "Rescaled", original: "Original", both: "Both" };
const LAYERS: Record<Layer, string> = {
  ball: "Inscribed ball",
  trail: "Trail of x",
  grid: "Grid and sphere of a rescaling",
  blocks: "Each block’s boundary",
  dual: "Dual cone F*",
  margin: "σ-margin",
};
const PANELS: Partial<Record<PanelName, string>> = {
  section: "Cross-section",
  width: "Width chart",
  algorithm: "Algorithm",
  certificate: "Certificate",
  potential: "Potential chart",
};
const DOWNLOADS: [label: string, figure: string, formats: string[]][] = [
  ["The whole run", "run", ["html", "gif"]],
  ["This picture", "step", ["svg", "pdf", "png"]],
  ["Width chart", "width", ["svg", "pdf", "png"]],
  ["Potential chart", "potential", ["svg", "pdf", "png"]],
];

export class Toolbar {
  readonly element: HTMLElement;
  private readonly title = box("title");
  private readonly badge = box("badge");
  private readonly notice = box("notice");
  private readonly back: HTMLButtonElement;
  private readonly own = element("input", { type: "checkbox" });
  private readonly detail: HTMLButtonElement;
  private readonly spaces: HTMLElement;
  private readonly downloads: HTMLElement;
  private readonly unavailable = box("unavailable");
  private readonly switches = new Map<string, HTMLInputElement>();

  constructor(
    private readonly session: Session,
    project: () => void,
  ) {
    this.back = control(() => session.closeInner(), "← Back to the outer run");
    this.spaces = box("choice", ...Object.entries(SPACES).map((each) => this.spaceButton(...each)));
    Object.assign(this.spaces, { role: "group", ariaLabel: "Space" });
    this.notice.role = "status";
    this.own.onchange = () => session.set({ own: this.own.checked ? "beside" : "off" });
    const shown = menu(
      element("summary", {}, "Show"),
      ...Object.entries(LAYERS).map((each) => this.switch("layers", ...each)),
      element("hr"),
      element("label", {}, this.own, "The problem’s own picture"),
      ...Object.entries(PANELS).map((each) => this.switch("panels", ...each)),
    );
    this.downloads = menu(
      element("summary", {}, "Export"),
      ...this.downloadRows(),
      this.unavailable,
    );
    // A site's Python may fail at any time.
    this.downloads.addEventListener("toggle", () => this.markMissingFormats());
    this.markMissingFormats();
    const projector = control(project, icon("projector"));
    Object.assign(projector, { title: "Full screen, in large type (F)", ariaLabel: "Full screen" });
    const keys = menu(element("summary", {}, "Keys"), keyList());
    keys.classList.add("coneviz-player-keys");
    shown.classList.add("coneviz-player-shown");
    // A camera means another thing in the simple view, which turns with F.
    this.detail = control(() => session.set({ simple: !session.settings.simple, camera: {} }));
    const tools = box("tools", this.detail, shown, this.downloads, keys, projector);
    const parts = [this.back, this.spaces, this.title, this.badge, this.notice, tools];
    this.element = box("toolbar", ...parts);
  }

  show(): void {
    const { run, settings, outer, services, notice } = this.session;
    this.back.hidden = !outer;
    write(this.detail, settings.simple ? "Full view" : "Simple view");
    this.own.disabled = !run.scene.own;
    this.own.checked = ownPlace(run, settings) !== "off";
    this.spaces.hidden = !run.rescales || ownPlace(run, settings) === "alone";
    for (const button of this.spaces.querySelectorAll("button")) {
      mark(button, "aria-pressed", String(button.value === settings.space));
    }
    const inner = outer && `Inner run of step ${whole(outer.step)}: system (12), in the unknown w`;
    write(this.title, inner || settings.title || run.scene.name);
    write(this.badge, run.method.warning(run));
    write(this.notice, notice);
    this.downloads.hidden = !services.download || !settings.panels.includes("export");
    const chosen: readonly string[] = [...settings.layers, ...settings.panels];
    for (const [name, input] of this.switches) {
      input.checked = chosen.includes(name);
      input.disabled = !isAvailable(run, name) || wouldBeEmpty(run, name);
      const label = { ...LAYERS, ...PANELS }[name as Layer];
      if (input.nextSibling) input.nextSibling.textContent = lettered(run, label);
    }
  }

  private spaceButton(space: string, label: string): HTMLButtonElement {
    const button = control(() => this.session.set({ space: space as Space }), label);
    button.value = space;
    return button;
  }

  private switch(list: "layers" | "panels", name: string, label: string): HTMLElement {
    const input = element("input", { type: "checkbox" });
    input.addEventListener("change", () => {
      const others = this.session.settings[list].filter((other) => other !== name);
      this.session.set({ [list]: input.checked ? [...others, name] : others });
    });
    this.switches.set(name, input);
    return element("label", {}, input, label);
  }

  private markMissingFormats(): void {
    const missing = this.session.services.missingFormats?.() ?? [];
    for (const button of this.downloads.querySelectorAll("button")) {
      button.disabled = missing.includes(button.value);
    }
    const names = new Intl.ListFormat("en-GB").format(missing.map((each) => each.toUpperCase()));
    write(this.unavailable, names && `${names} need an installed coneviz.`);
  }

  private downloadRows(): HTMLElement[] {
    const { session } = this;
    return DOWNLOADS.map(([label, figure, formats]) => {
      const buttons = formats.map((format) => {
        const name = format.toUpperCase();
        const button = control(() => {
          this.downloads.removeAttribute("open");
          session.playback.pause();
          session.attempt(`Making the ${name}…`, async () => {
            await session.services.download?.(figure, format, session);
          });
        }, name);
        Object.assign(button, { value: format, ariaLabel: `${label} as ${name}` });
        return button;
      });
      return box("download", element("span", {}, label), ...buttons);
    });
  }
}

function isAvailable({ scene, method }: Run, name: string): boolean {
  if (name === "blocks") return (scene.outlines?.blocks.length ?? 0) > 0;
  if (method.missingLayers.includes(name as Layer)) return false;
  return name === "dual" || name === "margin" ? !!scene.outlines?.dual : true;
}

function keyList(): HTMLElement {
  const keys = [
    ["Space or K", "Play or pause"],
    ...MOVES.map(({ keys, name }) => [keys, name]),
    ["Home, End", "First or last step"],
    ["F", "Full screen"],
    ["Tab to the picture", "Then arrows turn it, + and − zoom, 0 resets"],
  ];
  const rows = keys.flatMap(([key, use]) => [element("dt", {}, key), element("dd", {}, use)]);
  return element("dl", {}, ...rows);
}
