// The page on a phone, by keyboard alone and with a screen reader.

import assert from "node:assert/strict";

import axe from "axe-core";

import { END, FACTORIAL, at, pageTest, press, stepOf, tool } from "./support.js";

const PHONE = { viewport: { width: 360, height: 700 }, hasTouch: true };

async function assertAccessible(page, what) {
  const { violations } = await page.evaluate(() => window.axe.run());
  const found = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 120)}`);
  assert.deepEqual(found, [], what);
}

const FAILING = `(define xs (iota 20))
(define (walk xs) (display (car xs)) (+ 1 (walk (cdddr xs)))) ; It runs off the end.
(walk xs)`;

for (const [name, options] of [
  ["a light screen", {}],
  ["a dark phone", { ...PHONE, colorScheme: "dark" }],
]) {
  pageTest(
    `axe finds no fault on ${name}`,
    ["-e", FAILING],
    async (page) => {
      await page.evaluate(axe.source);
      await press(page, "[", "[");
      for (const view of ["1", "2", "4", "3"]) {
        await press(page, view);
        await assertAccessible(page, `view ${view}`);
        const width = await page.evaluate(() => document.documentElement.scrollWidth);
        assert.equal(width, page.viewportSize().width);
      }
      await tool(page, "Enlarge");
      await assertAccessible(page, "enlarged");
      await press(page, "Escape", "?");
      await assertAccessible(page, "help");
    },
    { ...options, ...at(END, "process") },
  );
}

pageTest("the keyboard reaches the tabs, and a picture's zoom", FACTORIAL, async (page) => {
  const focused = () => page.evaluate(() => document.activeElement.id);
  for (let presses = 0; (await focused()) !== "tab-process"; presses += 1) {
    assert.ok(presses < 30);
    await page.keyboard.press("Tab");
  }
  assert.equal(await press(page, "ArrowRight", "ArrowRight"), 0);
  assert.equal(await page.getAttribute("#tab-environments", "aria-selected"), "true");
  await press(page, "Tab", " ");
  assert.equal(await page.getAttribute("#finished", "aria-pressed"), "true");
  await page.focus("#view-environments .sheet");
  const width = () => page.$eval("#diagram", (picture) => picture.clientWidth);
  const before = await width();
  await press(page, "+");
  assert.ok((await width()) > before);
  assert.equal(await stepOf(page), 0);
});

pageTest(
  "it follows or overrides the dark scheme",
  FACTORIAL,
  async (page) => {
    const red = () =>
      page.evaluate(() => +getComputedStyle(document.body).backgroundColor.match(/\d+/));
    assert.ok((await red()) < 50);
    await page.tap("#theme");
    assert.ok((await red()) > 200);
  },
  { ...PHONE, colorScheme: "dark" },
);
