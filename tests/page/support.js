// What the tests of the page share.

import assert from "node:assert/strict";
import { test } from "node:test";

import { open } from "./browser.js";

export const FACTORIAL = ["examples/factorial.scm", "--values"];

/** A test of the page for `args`, which also fails on any console message or request. */
export function pageTest(name, args, body, options) {
  test(name, async () => {
    const opened = await open(args, options);
    try {
      await body(opened.page, opened);
      assert.deepEqual(opened.problems, []);
    } finally {
      await opened.page.close();
    }
  });
}

export const stepOf = async (page) => Number(await page.inputValue("#step"));
export const texts = (page, selector) => page.locator(selector).allTextContents();
export const count = (page, selector) => page.locator(selector).count();

/** Presses a button of the view that is showing. */
export const tool = (page, label) => page.click(`.tools button:text-is("${label}"):visible`);

/** The options that open a page at a step in a view. */
export const at = (step, view) => ({ hash: `#step=${step}&view=${view}` });

/** A step beyond the end of any run. */
export const END = 1e12;

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
  return stepOf(page);
}

/** Follows a link to `step`, and waits until the page has. */
export function visit(page, step) {
  return page.evaluate((step) => {
    if (document.getElementById("step").value === `${step}`) return undefined;
    history.replaceState(null, "", "#");
    location.hash = `step=${step}`;
    return new Promise((done) => addEventListener("hashchange", () => done(), { once: true }));
  }, step);
}
