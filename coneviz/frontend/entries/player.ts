/** The player, as a widget and as the script of an exported file. */

import type { InitializeProps, RenderProps } from "@anywidget/types";
import { bind, type PlayerModel } from "../player/binding";
import type { Session } from "../player/session";
import { showExported } from "../player/standalone";
import { PlayerView } from "../player/view";

const exported = document.querySelector("body.coneviz-player-page > script#coneviz-run");
if (exported) {
  showExported(document.body, JSON.parse(exported.textContent ?? ""));
  document.querySelector<HTMLElement>(".coneviz-player")?.focus();
}

/** Each widget gets a session of its own, which all of its views share. */
export default () => {
  let session: Session;
  let views = 0;
  return {
    initialize({ model, signal }: InitializeProps) {
      session = bind(model as PlayerModel, signal);
    },
    render({ el, signal }: RenderProps) {
      el.classList.add("coneviz-host");
      new PlayerView(el, session, signal);
      views++;
      signal.addEventListener("abort", () => {
        if (--views === 0 && session.playback.playing) session.playback.pause("program");
      });
    },
  };
};
