// The first screen, the process and the tree of calls.

import assert from "node:assert/strict";

import { trace } from "./browser.js";
import { FACTORIAL, at, count, pageTest, press, stepOf, texts, tool } from "./support.js";

const FIB = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))";

pageTest("the first screen has one large view, and needs no scrolling", FACTORIAL, async (page) => {
  const tabs = ["Process", "Stack and registers", "Environments", "Calls"];
  assert.deepEqual(await texts(page, "[role=tab]"), tabs);
  for (const tab of tabs) {
    await page.getByRole("tab", { name: tab }).click();
    assert.equal(await count(page, "[role=tabpanel]:visible"), 1);
    const { width, height } = await page.getByRole("tabpanel", { name: tab }).boundingBox();
    assert.ok(width > 750 && height > 480, tab);
    const size = await page.$eval("html", (root) => [root.scrollWidth, root.scrollHeight]);
    assert.deepEqual(size, [1366, 768]);
  }
});

pageTest("the process is the terminal's, and a line goes to its step", FACTORIAL, async (page) => {
  const lines = trace(...FACTORIAL, "--format=process").stdout.split("\n");
  assert.deepEqual(await texts(page, "#process code"), lines.filter(Boolean));
  await page.click("#process code:text-is('(* 10 (* 9 (fact 8)))')");
  assert.match(await page.textContent("#sentence"), /^Called fact with n = 8/);
  await page.focus("#process");
  await press(page, "ArrowUp");
  assert.deepEqual(await texts(page, "#process [aria-current]"), ["(* 10 (fact 9))"]);
});

pageTest("a line's number goes to the next step on it", FACTORIAL, async (page) => {
  await page.click("#source .number:text-is('3')");
  assert.deepEqual(await texts(page, "#source mark"), ["1"]);
});

pageTest(
  "the tree of calls is the textbook's, and a call goes to its step",
  ["-e", `${FIB} (fib 5)`],
  async (page) => {
    const calls = await page.$$eval("#tree .call", (all) =>
      all.map((call) => {
        const { x, y, width } = call.getBBox();
        const text = [...call.querySelectorAll("text")].map((t) => t.textContent).join(" ");
        return { text, x, y, width, isRepeat: call.classList.contains("repeat") };
      }),
    );
    assert.equal(calls.length, 15);
    const firsts = calls.filter(({ isRepeat }) => !isRepeat).map(({ text }) => text);
    assert.deepEqual(
      firsts,
      [5, 3, 2, 1, 1, 0].map((value, k) => `(fib ${5 - k}) ⇒ ${value}`),
    );
    for (const [index, one] of calls.entries()) {
      const later = calls.slice(index + 1).filter(({ y }) => y === one.y);
      assert.ok(
        later.every(({ x }) => x > one.x + one.width),
        `${one.text} overlaps`,
      );
    }
    await page.locator("#tree .call").nth(2).click();
    assert.match(await page.textContent("#sentence"), /^Called fib with n = 3/);
    assert.deepEqual(await texts(page, "#tree .call.active text:not(.result)"), [
      "(fib 5)",
      "(fib 4)",
      "(fib 3)",
    ]);
    assert.ok((await stepOf(page)) > 0);
  },
  at(0, "calls"),
);

pageTest(
  "tail calls are a chain, and a call says how it was left",
  [
    "-e",
    `(define (down n) (if (= n 0) 'end (down (- n 1)))) (down 2)
     (define (leave k) (+ 1 (k 0))) (call/cc leave)`,
  ],
  async (page) => {
    const lines = await texts(page, "#tree text");
    assert.deepEqual(lines.slice(0, 4), ["(down 2)", "(down 1)", "(down 0)", "⇒ end"]);
    assert.equal(lines.at(-1), "left by a jump");
    const chain = await page.$$eval("#tree .chain", (all) => all.map((e) => e.getBBox().width));
    assert.deepEqual(chain.slice(0, 2), [0, 0]);
  },
  at(0, "calls"),
);

pageTest(
  "a big tree is folded, with a count",
  ["-e", `${FIB} (fib 13)`],
  async (page) => {
    const drawn = async () => {
      const [calls, folds] = [await count(page, "#tree .call"), await texts(page, "#tree .fold")];
      assert.ok(folds.length > 0);
      assert.equal(
        folds.reduce((sum, fold) => sum + parseInt(fold), calls),
        753,
      );
      return calls;
    };
    const few = await drawn();
    assert.ok(few < 30);
    await page.locator("#tree .call.repeat").last().click();
    assert.equal(await drawn(), few + 2);
    await tool(page, "Unfold repeats");
    assert.ok((await drawn()) > 200);
    assert.match(await page.textContent("#view-calls .notes"), /^753 calls/);
  },
  at(0, "calls"),
);
