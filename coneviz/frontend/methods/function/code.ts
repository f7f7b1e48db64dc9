/** The user's code as the lines of an algorithm. */

import type { Role } from "../../draw";
import type { Run } from "../../run/run";
import type { AlgorithmText, Line } from "../../run/telling";
import { callsOf, roleAt } from "./calls";

export function lineName(run: Run, step: number): string {
  const { listing, line } = callsOf(run);
  return `${listing[step]}:${line[step]}`;
}

export function codeOf(run: Run): AlgorithmText {
  const { source, listing, line } = callsOf(run);
  const roles = new Map<string, Role>();
  for (let step = 0; step <= run.last; step++) {
    if (roleAt(run, step) !== "muted") roles.set(lineName(run, step), roleAt(run, step));
  }
  const lines = source.flatMap(({ name, first_line, lines: texts }, index): Line[] => {
    const numbered = (number: number, text: string): Line => {
      const name = `${index}:${number}`;
      return { name, number: String(number), role: roles.get(name) ?? "start", text };
    };
    const remark = (text: string): Line => ({
      name: `${index}${text}`,
      number: "",
      role: "muted",
      text,
    });
    const gap = index > 0 ? [remark(" ")] : [];
    if (texts.length > 0)
      return [...gap, ...texts.map((text, i) => numbered(first_line + i, text))];
    const used = [...new Set(line.filter((_, step) => listing[step] === index))].sort(
      (a, b) => a - b,
    );
    const missing = remark(
      `# The text of ${name} was not found, or has changed since it was loaded.`,
    );
    return [...gap, missing, ...used.map((number) => numbered(number, "…"))];
  });
  return { title: "Your code", lines };
}
