/** Runs the cells that the student asks for, one at a time, each after the cells above it. */

import { onPythonState, pythonState } from "../page/host";

export type Outcome = "done" | "error" | "stopped";

export interface Interpreter {
  /** How many Pythons there have been. */
  readonly starts: number;
  run(cell: number, source: string): Promise<Outcome>;
  stop(): void;
}

/** A cell's text at the press of Run. What is typed or loaded afterwards is not run. */
export interface Order {
  cell: number;
  text: string;
}

interface Run extends Order {
  outcome: Outcome;
  /** The count of `starts` when it ended. */
  start: number;
}

export class Runner {
  current: Order | null = null;
  private waiting: (Order & { isAsked: boolean })[] = [];
  private readonly runs = new Map<number, Run>();

  /** Each new Python has run the `originals`, which are the cells as their author wrote them. */
  constructor(
    private readonly python: Interpreter,
    private readonly originals: Map<number, string>,
    private readonly onChange: () => void,
    signal: AbortSignal,
  ) {
    const follow = () => {
      if (pythonState() === "failed") this.waiting = [];
      this.advance();
    };
    onPythonState(follow, signal);
  }

  /** The student's last run of `cell`. A stopped one outlasts its Python, so it is not repeated. */
  lastRun(cell: number): Run | undefined {
    const run = this.runs.get(cell);
    return run?.start === this.python.starts || run?.outcome === "stopped" ? run : undefined;
  }

  /** Whether `cell` is running, or has been asked for and waits. */
  isBusy(cell: number): boolean {
    return this.current?.cell === cell || this.waiting.some((o) => o.isAsked && o.cell === cell);
  }

  ask(order: Order, above: Order[]): void {
    if (this.isBusy(order.cell)) return;
    this.waiting.push(...above.map((each) => ({ ...each, isAsked: false })));
    this.waiting.push({ ...order, isAsked: true });
    this.advance();
  }

  /** Stop the running cell, and run none of those that wait. */
  stop(): void {
    this.waiting = [];
    if (this.current) this.python.stop();
    this.onChange();
  }

  private hasRun({ cell, text }: Order): boolean {
    return text === (this.lastRun(cell)?.text ?? this.originals.get(cell));
  }

  private async advance(): Promise<void> {
    while (!this.current && pythonState() === "ready") {
      const order = this.waiting.shift();
      if (!order) break;
      if (!order.isAsked && this.hasRun(order)) continue;
      const start = this.python.starts;
      this.current = order;
      this.onChange();
      const outcome = await this.python.run(order.cell, order.text);
      this.runs.set(order.cell, { ...order, outcome, start: this.python.starts });
      // A new Python lacks the names that the waiting cells rely on.
      if (start !== this.python.starts) this.waiting = [];
      this.current = null;
    }
    this.onChange();
  }
}
