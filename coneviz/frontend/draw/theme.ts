/** Colours by role, light or dark as the page around us is. */

import palette from "../../drawing/palette.json";

export type Role = keyof typeof palette;
export type Theme = "light" | "dark";

export const FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif';
export const MATH_FONT = '"STIX Two Text", Cambria, "Times New Roman", "Liberation Serif", serif';

const BLOCK_ROLES: readonly Role[] = ["block0", "block1", "block2", "block3"];
const listeners = new Set<() => void>();
let theme: Theme | undefined;

export function blockRole(index: number): Role {
  return BLOCK_ROLES[index % BLOCK_ROLES.length];
}

/** Print has no page, and is always light. */
export function currentTheme(): Theme {
  return theme ?? (typeof document === "undefined" ? "light" : installTheme());
}

/** Do `work` in the palette of print, whatever the page's theme is. */
export function inLight<Result>(work: () => Result): Result {
  const before = currentTheme();
  theme = "light";
  try {
    return work();
  } finally {
    theme = before;
  }
}

/** The colour of a role, as "#rrggbb". */
export function color(role: Role): string {
  return (palette[role] ?? palette.ink)[currentTheme()];
}

/** The colour that lies `share` of the way from one "#rrggbb" to another. */
export function mix(from: string, to: string, share: number): string {
  let mixed = "#";
  for (const at of [1, 3, 5]) {
    const start = Number.parseInt(from.slice(at, at + 2), 16);
    const end = Number.parseInt(to.slice(at, at + 2), 16);
    const channel = Math.round(start + (end - start) * share);
    mixed += channel.toString(16).padStart(2, "0");
  }
  return mixed;
}

/** Call `listener` when the theme changes. Returns the function that stops this. */
export function onTheme(listener: () => void): () => void {
  installTheme();
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Define `--cv-ROLE` for the whole page, and keep `<html data-cv-theme>` up to date. */
export function installTheme(): Theme {
  if (theme) return theme;
  if (!document.getElementById("coneviz-theme")) {
    const style = document.createElement("style");
    style.id = "coneviz-theme";
    style.textContent = styleSheet();
    document.head.append(style);
  }
  const system = matchMedia("(prefers-color-scheme: dark)");
  const update = () => {
    const wanted = hostTheme() ?? (system.matches ? "dark" : "light");
    if (wanted !== theme) {
      theme = wanted;
      document.documentElement.dataset.cvTheme = wanted;
      for (const listener of listeners) listener();
    }
    return wanted;
  };
  system.addEventListener("change", update);
  new MutationObserver(update).observe(document.body, { attributeFilter: ["data-jp-theme-light"] });
  return update();
}

/** JupyterLab's theme is its user's choice. Voila's light theme is only a default, unless named. */
function hostTheme(): Theme | undefined {
  const { jpThemeLight, voila } = document.body.dataset;
  const named = new URLSearchParams(location.search).get("theme");
  if (named === "light" || named === "dark") return named;
  if (jpThemeLight?.toLowerCase() === "false") return "dark";
  return jpThemeLight !== undefined && voila === undefined ? "light" : undefined;
}

function styleSheet(): string {
  const variables = (name: Theme) =>
    Object.entries(palette)
      .map(([role, colors]) => `--cv-${role}: ${colors[name]};`)
      .join("");
  return `
    :root { ${variables("light")} --cv-font: ${FONT}; --cv-math-font: ${MATH_FONT}; }
    :root[data-cv-theme="dark"] { ${variables("dark")} }
    :root[data-cv-theme="dark"] body[data-voila] {
      color-scheme: dark;
      background: var(--cv-paper);
      --jp-layout-color0: var(--cv-paper);
      --jp-layout-color1: var(--cv-paper);
      --jp-layout-color2: var(--cv-panel);
      --jp-rendermime-table-row-background: var(--cv-panel);
      --jp-content-font-color0: var(--cv-ink);
      --jp-content-font-color1: var(--cv-ink);
      --jp-ui-font-color0: var(--cv-ink);
      --jp-ui-font-color1: var(--cv-ink);
      --jp-widgets-color: var(--cv-ink);
      --jp-widgets-label-color: var(--cv-ink);
      --jp-content-link-color: var(--cv-accent);
    }`;
}
