/** The player, as a widget and as the script of an exported file. */

import type { InitializeProps, RenderProps } from "@anywidget/types";
import { passesKeys, passUnusedKeys } from "../page/outer_keys";
import { bind, LOADING, type PlayerModel } from "../player/binding";
import type { Session } from "../player/session";
import { showExported } from "../player/standalone";
import { PlayerView } from "../player/view";

const exported = document.querySelector("body.coneviz-player-page > script#coneviz-run");
if (exported) {
  passUnusedKeys();
  showExported(document.body, JSON.parse(exported.textContent ?? ""));
  // In a frame the keys belong to the page around it, until the reader turns to the player.
  if (!passesKeys()) document.querySelector<HTMLElement>(".coneviz-player")?.focus();
}

/** Each widget gets a session of its own, which all of its views share. */
export default () => {
  let ready: Promise<Session | Error>;
  let views = 0;
  return {
    // Neither hook waits, so that a long run on its way holds up nothing else on the page.
    initialize({ model, signal }: InitializeProps) {
      ready = bind(model as PlayerModel, signal).catch((error: Error) => error);
    },
    render({ el, signal }: RenderProps) {
      el.classList.add("coneviz-host");
      el.textContent = LOADING;
      ready.then((session) => {
        if (signal.aborted) return;
        el.textContent = session instanceof Error ? session.message : "";
        if (session instanceof Error) return;
        new PlayerView(el, session, signal);
        views++;
        signal.addEventListener("abort", () => {
          if (--views === 0 && session.playback.playing) session.playback.pause("program");
        });
      });
    },
  };
};
