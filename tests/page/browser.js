// Making pages with the real `cinq`, and opening them in Chromium. The scripts set both variables.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const { CINQ, CHROMIUM } = process.env;
if (!CINQ || !CHROMIUM) throw new Error("set CINQ and CHROMIUM, or run scripts/test-page");

/** A folder that lasts as long as the process. */
export const scratch = mkdtempSync(join(tmpdir(), "cinq-page-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

export const browser = await chromium.launch({
  executablePath: CHROMIUM,
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
});

/** Runs `cinq trace`, and gives its status, stdout and stderr. */
export function trace(...args) {
  const result = spawnSync(CINQ, ["trace", ...args], { encoding: "utf8", maxBuffer: 1 << 28 });
  if (result.error) throw result.error;
  return result;
}

let pages = 0;

/**
 * Opens the page that `cinq trace` writes for `args`. `problems` gathers what no page may cause:
 * console messages, uncaught errors, dialogs and requests for anything else.
 */
export async function open(args, { hash = "", ...options } = {}) {
  pages += 1;
  const file = join(scratch, `${pages}.html`);
  const { status, stderr } = trace(...args, "-o", file);
  const url = pathToFileURL(file).href;
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, ...options });
  const problems = [];
  page.on("console", (message) => problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.stack));
  page.on("dialog", (dialog) => dialog.dismiss().then(() => problems.push(dialog.message())));
  page.on("request", (request) => request.url().startsWith(url) || problems.push(request.url()));
  await page.goto(url + hash);
  await page.waitForSelector("#loading:is([hidden], [role=alert])", { state: "attached" });
  if (await page.isVisible("#loading")) throw new Error(await page.textContent("#loading"));
  return { page, problems, file, status, stderr };
}
