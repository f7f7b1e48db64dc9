/** This page's connection to its room. coneviz/server/classroom.py is the other side. */

import { element } from "../page/dom";
import { baseUrl } from "../page/host";

/** Pairs of an answer and its count. `null` stands for the answers that were too various to list. */
export type Counts = [answer: number | null, count: number][];

export interface Tally {
  round: number;
  counts: Counts;
  earlier: Counts;
}

export interface LecturersPlace {
  file: string;
  step: string;
  line: number;
  /** The tasks of that step whose answers the lecturer has not yet revealed. */
  held: string[];
}

/** All that the server has said. A student and the lecturer each hear a part of it. */
interface Heard {
  role?: "student" | "lecturer";
  place?: LecturersPlace | null;
  rounds?: Record<string, number>;
  counted?: string[];
  tallies?: Record<string, Tally>;
  present?: number;
  following?: number;
}

const EVENT = "coneviz-class";
const PAUSE_MILLISECONDS = { first: 500, longest: 15_000 };

export class Classroom {
  heard: Heard = {};
  /** Only `setFollowing` may change it. */
  isFollowing = false;
  /** The place in the steps' bar for the lecturer's buttons, where the text is hidden. */
  readonly barSlot = element("div", { class: "coneviz-class-slot" });
  private socket: WebSocket | null = null;
  /** Answers that the server has yet to confirm. They are sent again after a broken connection. */
  private readonly waiting = new Map<string, { vote: number; round?: number }>();
  private readonly onRelease = new Map<string, () => void>();

  connect(page: string, pause = PAUSE_MILLISECONDS.first): void {
    const address = new URL(`coneviz/class?${new URLSearchParams({ page })}`, baseUrl());
    const socket = new WebSocket(address.href.replace(/^http/, "ws"));
    let isNew = true;
    socket.onopen = () => {
      this.socket = socket;
      this.setFollowing(this.isFollowing);
    };
    socket.onmessage = ({ data }) => {
      const news: Heard = JSON.parse(data);
      Object.assign(this.heard, news);
      if (news.rounds) this.settleVotes(isNew);
      isNew &&= !news.rounds;
      this.announce();
    };
    socket.onclose = () => {
      const wait = this.socket ? PAUSE_MILLISECONDS.first : pause;
      const next = Math.min(2 * wait, PAUSE_MILLISECONDS.longest);
      this.socket = null;
      setTimeout(() => this.connect(page, next), wait * (1 + Math.random()));
      this.announce();
    };
  }

  get isConnected(): boolean {
    return this.socket !== null;
  }

  roundOf(task: string): number {
    const { rounds = {} } = this.heard;
    return Object.hasOwn(rounds, task) ? rounds[task] : 1;
  }

  tallyOf(task: string): Tally {
    const { tallies = {} } = this.heard;
    return Object.hasOwn(tallies, task) ? tallies[task] : { round: 1, counts: [], earlier: [] };
  }

  isWaiting(task: string): boolean {
    return this.waiting.has(task);
  }

  /** Only the first answer of a round counts, here and in the server. */
  vote(task: string, vote: number): void {
    const { role, rounds, counted } = this.heard;
    if (role === "lecturer" || counted?.includes(task) || this.waiting.has(task)) return;
    const ballot = { vote, round: rounds && this.roundOf(task) };
    this.waiting.set(task, ballot);
    if (rounds) this.send({ task, ...ballot });
    this.announce();
  }

  send(message: object): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
  }

  /** Say whether this page follows, now and after each new connection. */
  setFollowing(following: boolean): void {
    this.isFollowing = following;
    this.send({ following });
    this.announce();
  }

  /** Whoever follows gets their verdict only with the class, so that a discussion is not spoilt. */
  holds(task: string): boolean {
    return this.isFollowing && (this.heard.place?.held.includes(task) ?? false);
  }

  /** Call `check` when `task` is no longer held, and before the page follows to another step. */
  whenReleased(task: string, check: () => void): void {
    this.onRelease.set(task, check);
  }

  watch(listener: () => void, signal: AbortSignal): void {
    addEventListener(EVENT, listener, { signal });
    listener();
  }

  private announce(): void {
    for (const [task, check] of this.onRelease) {
      if (!this.holds(task) && this.onRelease.delete(task)) check();
    }
    dispatchEvent(new Event(EVENT));
  }

  private settleVotes(sendsAgain: boolean): void {
    for (const [task, ballot] of this.waiting) {
      ballot.round ??= this.roundOf(task);
      const isOver = this.heard.counted?.includes(task) || ballot.round !== this.roundOf(task);
      if (isOver) this.waiting.delete(task);
      else if (sendsAgain) this.send({ task, ...ballot });
    }
  }
}

/** The one that a page's widgets share. Outside a room it never connects, and has no role. */
export function classroom(): Classroom {
  const holder = window as { conevizClass?: Classroom };
  holder.conevizClass ??= new Classroom();
  return holder.conevizClass;
}
