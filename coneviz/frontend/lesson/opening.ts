/** What the address asks of a page as it opens. A site acts on it at once, with or without Python. */

import { strFromU8, unzlibSync } from "fflate";
import { compressed } from "../page/address";
import { button, element } from "../page/dom";
import { askedFor, embedForm, stepAddress, withForm } from "../page/embedding";
import type { HeaderModel } from "../page/header_model";
import { inSite, isRecording, onPythonState } from "../page/host";
import { stepCalled } from "./outline";

/** The limit of coneviz/course/links.py on a link's JSON. */
const MAX_BYTES = 2 ** 20;
const DAMAGED = "This link is damaged: it may have been cut short. Ask for it again.";
const NOT_APPLIED =
  "This link also holds settings, which a recording cannot apply. It shows the recorded ones.";

interface Link {
  settings: object;
  views: { lesson?: { step?: unknown; line?: unknown } };
  hidden: unknown[];
}

export class Opening {
  /** The link's word as Python is to get it: with the step of `?step=`, unless it names its own. */
  readonly word: string;
  /** The step that the address names, whether or not the lesson has it. */
  readonly name: string | undefined;
  private readonly link: Link | null;

  constructor(
    private readonly header: HeaderModel,
    word: string,
  ) {
    const { version } = header.get("link_format");
    const link = word ? decoded(word, version) : { settings: {}, views: {}, hidden: [] };
    const own = link?.views.lesson?.step;
    this.name = typeof own === "string" ? own : askedFor("step") || undefined;
    this.link = link;
    this.word = word;
    if (word && link && this.place && own === undefined) {
      const views = { ...link.views, lesson: { ...link.views.lesson, step: this.place.step } };
      this.word = `${version}.${compressed(JSON.stringify({ ...link, views }))}`;
    }
  }

  /** Where the address leads, if the lesson has that step. */
  get place(): { step: string; line: number } | undefined {
    const step = stepCalled(this.header, this.name);
    const line = this.link?.views.lesson?.line;
    const fits = typeof line === "number" && Number.isInteger(line) && line >= 0;
    return step && { step: step.name, line: fits && line < step.lines ? line : 0 };
  }

  /** Whether the link has no place, settings or views, so that it leaves the step open. */
  get leavesThePlace(): boolean {
    return (
      this.link !== null && Object.keys({ ...this.link.settings, ...this.link.views }).length === 0
    );
  }

  /** What a site cannot show of this address. Python tells of the faults in a link that it gets. */
  notice(signal: AbortSignal): HTMLElement {
    const text = element("span");
    const dismiss = button("Dismiss", () => {
      notice.hidden = true;
    });
    const notice = element("div", { class: "coneviz-notice", role: "alert" }, text, dismiss);
    const show = () => {
      const faults = inSite() ? [...this.unknownStep(), ...this.otherFaults()] : [];
      const earlier = text.textContent;
      text.replaceChildren(...faults);
      if (faults.length === 0 || text.textContent !== earlier) notice.hidden = faults.length === 0;
    };
    onPythonState(show, signal);
    show();
    return notice;
  }

  private unknownStep(): (Node | string)[] {
    if (this.name === undefined || this.place) return [];
    const links = this.header.get("steps").flatMap(({ name }, at) => {
      const href = withForm(stepAddress(name), embedForm() ?? null);
      return [at > 0 ? ", " : "", element("a", { href, target: "_self" }, name)];
    });
    const others = links.length > 0 ? ["Its steps are ", ...links, ". "] : ["It has no steps. "];
    return [`This page has no step called “${this.name.slice(0, 40)}”. `, ...others];
  }

  private otherFaults(): string[] {
    const faults = [];
    if (askedFor("embed") !== null && !embedForm()) {
      faults.push("To show one part alone, write embed=step or embed=figure in the address. ");
    }
    if (!isRecording()) return faults;
    if (!this.link) return [...faults, DAMAGED];
    const { settings, views, hidden } = this.link;
    const held = [...Object.keys(settings), ...Object.keys(views).filter((v) => v !== "lesson")];
    return held.length + hidden.length > 0 ? [...faults, NOT_APPLIED] : faults;
  }
}

function decoded(word: string, version: number): Link | null {
  try {
    const [prefix, data] = word.split(".");
    const base64 = data.replaceAll("-", "+").replaceAll("_", "/");
    const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    const text = strFromU8(unzlibSync(bytes, { out: new Uint8Array(MAX_BYTES) }));
    const { settings = {}, views = {}, hidden = [] } = JSON.parse(text);
    const isLink = prefix === String(version) && settings && views && Array.isArray(hidden);
    return isLink ? { settings, views, hidden } : null;
  } catch {
    return null;
  }
}
