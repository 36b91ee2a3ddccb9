// Opening the playground from a `file:` address, and doing what a visitor does.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { browser } from "../page/browser.js";

export const address = new URL("../../target/playground/index.html", import.meta.url).href;

export const linkTo = (program) => `${address}#code=${encodeURIComponent(program)}`;

/**
 * Calls `visit` with a page in a browser that has never seen the playground. Any console message,
 * uncaught error or request for anything else fails the test.
 */
export async function withPlayground(url, visit, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, ...options });
  const problems = [];
  context.on("console", (message) => problems.push(message.text()));
  context.on("weberror", (failure) => problems.push(failure.error().stack));
  context.on(
    "request",
    (request) => /^(file|blob|data):/.test(request.url()) || problems.push(request.url()),
  );
  context.setDefaultTimeout(60_000);
  try {
    const page = await context.newPage();
    await page.goto(url);
    await page.waitForSelector("#page");
    await visit(page);
    assert.deepEqual(problems, []);
  } finally {
    await context.close();
  }
}

/** Waits until an element shows some text, or text that matches a pattern. */
export async function sees(page, selector, hasText) {
  await page
    .locator(selector, { hasText })
    .first()
    .waitFor()
    .catch(async () => {
      assert.fail(
        `${selector} does not show ${hasText}, but ${await page.locator(selector).allTextContents()}`,
      );
    });
}

/** Replaces the editor's text. */
export async function write(page, program) {
  await page.click(".cm-content");
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(program);
  // A reload within the same millisecond would overtake the page's note of its draft.
  await page.waitForFunction(() => history.state?.draft);
}

export async function run(page, program) {
  await write(page, program);
  await page.keyboard.press("Control+Enter");
}

export async function editorText(page) {
  return (await page.locator(".cm-line").allTextContents()).join("\n");
}

/** Waits until the viewer shows this step. */
export function seesStep(page, step) {
  return page.waitForFunction(
    (wanted) => document.querySelector("#step")?.value === wanted,
    `${step}`,
  );
}

/** The contents of the file that a click downloads. */
export async function downloaded(page, selector) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
  return readFileSync(await download.path());
}

export async function sharedLink(page) {
  await page.click("#share");
  await page.waitForSelector("#sharing[open]");
  const link = await page.inputValue("#link");
  await page.keyboard.press("Escape");
  return link;
}

export function openFiles(page, files) {
  const chosen = Object.entries(files).map(([name, contents]) => ({
    name,
    mimeType: "text/plain",
    buffer: Buffer.from(contents),
  }));
  return page.setInputFiles("#chooser", chosen);
}
