// Puts the page, its scripts and the WebAssembly module into one file. `scripts/playground` runs it.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

const [bound, page] = process.argv.slice(2);
const here = import.meta.dirname;

/** @param {string} entry */
function bundle(entry) {
  const { outputFiles } = buildSync({
    entryPoints: [join(here, entry)],
    alias: { binding: resolve(bound, "cinq_web.js") },
    bundle: true,
    minify: true,
    write: false,
  });
  return outputFiles[0].text;
}

/** The licences of the editor's packages ask that their notices go with their code. */
function notices() {
  const { packages } = JSON.parse(readFileSync(join(here, "package-lock.json"), "utf8"));
  const folders = Object.keys(packages).filter((folder) => folder && !packages[folder].dev);
  const texts = folders.map((folder) => readFileSync(join(here, folder, "LICENSE"), "utf8"));
  return `/* CodeMirror and its parts:\n\n${[...new Set(texts)].join("\n")}*/\n`;
}

const module = gzipSync(readFileSync(join(bound, "cinq_web_bg.wasm")), { level: 9 });
/** @type {Record<string, string>} */
const parts = {
  style: bundle("playground.css"),
  module: module.toString("base64"),
  worker: bundle("engine/worker.js"),
  script: notices() + bundle("main.js"),
};
const template = readFileSync(join(here, "index.html"), "utf8");
const text = template.replace(/\/\* (\w+) \*\//g, (_, name) => parts[name]);
mkdirSync(dirname(page), { recursive: true });
writeFileSync(page, text);
console.log(`Wrote ${page}: ${(gzipSync(text).length / 1e6).toFixed(2)} MB when compressed.`);
