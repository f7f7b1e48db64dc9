// Bundles each coneviz/frontend/entries/NAME.ts into coneviz/static/NAME.js and NAME.css.
// `npm run build` bundles every entry, and `npm run build -- NAME` only those named.
import { existsSync, readdirSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";

const entries = "coneviz/frontend/entries";

async function bundle(name) {
  const source = `${entries}/${name}.ts`;
  if (!existsSync(source)) {
    console.error(`There is no entry ${source}.`);
    process.exitCode = 1;
    return;
  }
  try {
    await build({
      entryPoints: [source],
      outdir: "coneviz/static",
      bundle: true,
      minify: true,
      // Not every browser takes a module as a service worker.
      format: name === "offline" ? "iife" : "esm",
      target: "es2022",
      // Fonts and icons go inside the bundle, so that a page has nothing else to fetch.
      // Print has no page, and so no style sheet.
      loader: { ".woff2": "dataurl", ".svg": "text", ".css": name === "print" ? "empty" : "css" },
      logLevel: "info",
    });
  } catch {
    // esbuild has printed the error, and the other entries can still be built.
    process.exitCode = 1;
  }
}

const named = process.argv.slice(2);
const all = readdirSync(entries)
  .filter((file) => file.endsWith(".ts"))
  .map((file) => basename(file, ".ts"));
await Promise.all((named.length > 0 ? named : all).map(bundle));
