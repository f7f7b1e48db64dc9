/** In a room, the lecturer's page says where it is, and the students' pages may follow it. */

import { deliberateButton, element, write } from "../page/dom";
import type { HeaderModel } from "../page/header_model";
import { withTabStorage } from "../page/tab_storage";
import { type Classroom, classroom } from "./classroom";
import { goTo, onPlace } from "./outline";
import { attemptAt } from "./work";
import { storeOf } from "./work_store";
import "./classroom.css";

/** It holds the file in which this tab follows. Opening another page by hand ends that. */
const KEY = "coneviz-following";
/** The lecturer may only be passing through a page, and a class should not open it all at once. */
const PAGE_MILLISECONDS = 1000;

const noteFollowedFile = (file: string) => withTabStorage((tab) => tab.setItem(KEY, file));

/** Of the lecturer's tabs, the one in view leads. */
function lead(room: Classroom, header: HeaderModel, signal: AbortSignal): HTMLElement {
  const status = element("span", { class: "coneviz-class-status" });
  const tell = () => {
    const [{ name, file }, step] = [header.get("course").page, header.get("step")];
    const tasks = header.get("steps").find((each) => each.name === step)?.tasks ?? [];
    const held = tasks.filter((task) => !attemptAt(storeOf(header).read(), name, task)?.tried);
    const place = { file, step, line: header.get("line"), held };
    if (header.get("ready") && !document.hidden) room.send({ place });
  };
  let wasConnected = false;
  room.watch(() => {
    const { present = 0, following = 0 } = room.heard;
    write(
      status,
      room.isConnected ? `Class: ${present} here, ${following} following` : "Class: not connected",
    );
    if (room.isConnected && !wasConnected) tell();
    wasConnected = room.isConnected;
  }, signal);
  onPlace(header, () => queueMicrotask(tell), signal);
  header.on("change:ready", tell);
  storeOf(header).watch(tell, signal);
  addEventListener("focus", tell, { signal });
  document.addEventListener("visibilitychange", tell, { signal });
  return status;
}

function follow(room: Classroom, header: HeaderModel, signal: AbortSignal): HTMLElement {
  const { file } = header.get("course").page;
  const [verb, whom] = [element("span"), element("span", {}, "the lecturer")];
  const toggle = deliberateButton("", () => set(!room.isFollowing));
  let [obeyed, expected, timer] = ["", "", 0];

  function set(following: boolean): void {
    obeyed = "";
    noteFollowedFile(following ? file : "");
    toggle.ariaPressed = String(following);
    verb.textContent = following ? "Following" : "Follow";
    clearTimeout(timer);
    room.setFollowing(following);
  }

  function obey(): void {
    const { place } = room.heard;
    toggle.hidden = !place;
    if (!room.isFollowing || !place || !header.get("ready") || JSON.stringify(place) === obeyed)
      return;
    [obeyed, expected] = [JSON.stringify(place), header.get("step")];
    clearTimeout(timer);
    const step = header.get("steps").find(({ name }) => name === place.step);
    if (place.file !== file) {
      const open = () => {
        noteFollowedFile(place.file);
        location.assign(encodeURIComponent(place.file));
      };
      timer = window.setTimeout(open, PAGE_MILLISECONDS * (1 + Math.random()));
    } else if (step) {
      expected = step.name;
      goTo(header, step.name, place.line < step.lines ? place.line : 0);
    }
  }

  toggle.classList.add("coneviz-follow");
  toggle.ariaLabel = "Follow the lecturer";
  toggle.append(verb, whom);
  // Whoever goes to another step by themselves has left, and one click brings them back.
  header.on("change:step", () => obeyed && header.get("step") !== expected && set(false));
  header.on("change:ready", obey);
  set(withTabStorage((tab) => tab.getItem(KEY)) === file);
  room.watch(obey, signal);
  return toggle;
}

/** The student's button, or the lecturer's count, once the server has said which this is. */
export function joinClass(header: HeaderModel, signal: AbortSignal): HTMLElement {
  const room = classroom();
  const place = element("div", { class: "coneviz-class" }, room.barSlot);
  let hasRole = false;
  room.connect(header.get("course").page.name);
  room.watch(() => {
    if (hasRole || !room.heard.role) return;
    hasRole = true;
    place.append((room.heard.role === "lecturer" ? lead : follow)(room, header, signal));
  }, signal);
  return place;
}
