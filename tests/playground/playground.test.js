// The playground in Chromium, as a student uses it.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";

import axe from "axe-core";

import { browser } from "../page/browser.js";
import { address, downloaded, editorText, linkTo, openFiles, run } from "./visitor.js";
import { sees, seesStep, sharedLink, withPlayground, write } from "./visitor.js";

after(() => browser.close());

const SUM = "(define (sum n)\n  (if (= n 0) 0 (+ n (sum (- n 1)))))\n";
const cinq = (args, input) => spawnSync(process.env.CINQ, args, { input, encoding: "utf8" });

async function assertAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run());
  assert.deepEqual(
    violations.map(({ id, nodes }) => [id, nodes.map((node) => node.html)]),
    [],
  );
}

test("the first screen holds an example, its output and its verdicts", () =>
  withPlayground(address, async (page) => {
    await sees(page, "#explaining", /\d+ procedures/);
    await sees(page, "#counts", /^steps \d+/);
    await sees(page, ".verdict", "linear recursion");
    assert.ok((await page.locator("[data-verdict]").count()) > 0);
    assert.ok(await page.isVisible(".verdict details[open] .growth svg"));
    await page.selectOption("#examples", "gcd.scm");
    await sees(page, ".verdict", /gcd.*iteration/);
  }));

test("typing indents, and a verdict leads to its call, both ways", () =>
  withPlayground(linkTo(""), async (page) => {
    await page.click(".cm-content");
    await page.keyboard.type("(define (sum n)\n(if (= n 0) 0 (+ n (sum (- n 1)))))\n(sum 10)");
    assert.equal(await editorText(page), `${SUM}(sum 10)`);
    await page.keyboard.press("Control+Enter");
    await sees(page, "#console", "55");
    await sees(page, ".cm-content .waiting-call", "(sum (- n 1))");
    await page.click("[aria-label='Watch sum']");
    await sees(page, "#process", /\(\+ 2 \(\+ 1 0\)\)/);
    await page.click("[data-action=next-call]");
    await sees(page, "#rule", "closure");
    const step = Number(await page.inputValue("#step"));
    await page.keyboard.press("ArrowRight");
    await seesStep(page, step + 1);
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.press("ArrowLeft");
    await seesStep(page, step - 1);
  }));

test("an error is underlined, in the terminal's words, and text stays text", () =>
  withPlayground(linkTo('(display "😀<img src=x>") (cra 1)'), async (page) => {
    await sees(page, ".cm-lintRange-error", /^cra$/);
    assert.equal(await page.textContent("#console"), "😀<img src=x>");
    const terminal = cinq(["run", "-"], await editorText(page)).stderr;
    assert.equal(
      await page.textContent("#ending .report"),
      terminal.replaceAll("<stdin>", "program.scm").trim(),
    );
    await run(page, "(define (f x)\n  (+ x 1)");
    await sees(page, "#ending", "error:");
    await page.waitForSelector(".cm-lintRange-error");
  }));

test("a program reads input, and stepping repeats that run", () =>
  withPlayground(linkTo("(display (* 2 (read))) (eof-object? (read))"), async (page) => {
    await page.fill("#ending input", "21");
    await page.keyboard.press("Enter");
    await sees(page, "#console", "42");
    await page.click("text=End of input");
    await sees(page, "#console", "#t");
    await page.click("#step-through");
    await page.click("[data-action=end]");
    await sees(page, "#output", "42");
  }));

test("breakpoints stop in both directions, and a link keeps the options and the step", () =>
  withPlayground(linkTo(`${SUM}(sum 5)`), async (page) => {
    await page.click("#show-options");
    await page.check("[name=no_tail_calls]");
    await page.keyboard.press("Escape");
    await page.click("#step-through");
    await page.waitForSelector("#step");
    await page.fill("#place", "sum if (= n 2)");
    await page.keyboard.press("Enter");
    await sees(page, "#breakpoints", "sum");
    await page.click("#continue");
    await sees(page, "#process [aria-current]", "(sum 2)");
    const step = await page.inputValue("#step");
    await page.click("[data-action=end]");
    await sees(page, "#process [aria-current]", /^15$/);
    await page.click("#reverse-continue");
    await seesStep(page, step);
    await withPlayground(await sharedLink(page), async (other) => {
      await seesStep(other, step);
      await sees(other, "#flags", "--no-tail-calls");
      await sees(other, "#process [aria-current]", "(sum 2)");
    });
  }));

test("any step of a run of hundreds of millions can be shown, and left backwards", () =>
  withPlayground(
    linkTo("(define (down n) (if (> n 0) (down (- n 1)) 'done)) (down 12000000)"),
    async (page) => {
      await sees(page, "#console", "done");
      await page.click("#step-through");
      await sees(page, "#last", /^\d{3},\d{3},\d{3}$/);
      await page.fill("#step", "200000000");
      await page.keyboard.press("Enter");
      await sees(page, "#process [aria-current]", /\(down \d{5,}\)/);
      await page.click("[data-action=back]");
      await seesStep(page, 199_999_999);
    },
  ));

test("several files load each other, in any encoding", () =>
  withPlayground(address, async (page) => {
    const main = Buffer.from('\ufeff(load "sum.scm")\r\n(display "é") (sum 4)', "utf16le");
    await openFiles(page, { "sum.scm": SUM, "main.scm": main, "picture.png": "\x89PNG\0\0\0\0\0" });
    await sees(page, "#console", /é\s10/);
    await sees(page, "#files [aria-pressed=true]", "main.scm");
    await sees(page, "#notice", "cannot read picture.png");
  }));

test("snapshots pass to and from the command line, and traces are the same", () =>
  withPlayground(linkTo(`${SUM}(display (sum 5))`), async (page) => {
    await page.click("#download");
    const trace = await downloaded(page, "#download-traces button:text-is('calls')");
    assert.equal(
      `${trace}`,
      cinq(["trace", "-f", "calls", "--values", "-"], `${SUM}(display (sum 5))`).stdout,
    );
    await page.keyboard.press("Escape");
    await page.click("#step-through");
    await page.fill("#step", "60");
    await page.keyboard.press("Enter");
    await sees(page, "#process [aria-current]", "(+ 5");
    assert.equal(cinq(["resume", "-"], await downloaded(page, "#save-snapshot")).stdout, "15");

    const snapshot = cinq([
      "run",
      "-e",
      `${SUM}(display (sum 9))`,
      "--max-steps",
      "50",
      "--save",
      "/dev/stdout",
    ]);
    await openFiles(page, { "saved.json": snapshot.stdout });
    await seesStep(page, 50);
    await page.click("[data-action=end]");
    await sees(page, "#output", "45");
    await openFiles(page, { "cut.json": snapshot.stdout.slice(0, 300) });
    await sees(page, "#watch-ending", "cut.json: cannot restore the snapshot");
  }));

test("nothing typed is lost to a reload, a link, an example or another window", () =>
  withPlayground(linkTo("'linked"), async (page) => {
    await write(page, "'first");
    await page.waitForURL(address);
    await page.reload();
    await sees(page, "#console", "first");
    const other = await page.context().newPage();
    await other.goto(address);
    await sees(other, "#console", "first");
    await write(other, "'second");
    await write(page, "'third");
    await page.goto(linkTo("'stranger"));
    await sees(page, "#console", "stranger");
    await page.selectOption("#examples", "gcd.scm");
    for (const [at, text] of ["third", "second"].entries()) {
      await page.click("#show-drafts");
      await page.locator("#draft-list li button:first-child").nth(at).click();
      await sees(page, "#console", text);
    }
  }));

test("runaways end in a message, and leave the page and the text as they were", () =>
  withPlayground(linkTo("(define (spin) (display 'x) (spin)) (spin)"), async (page) => {
    await sees(page, "#console", "xxx");
    await page.click("#stop");
    await sees(page, "#ending", "interrupted");
    const runaways = [
      ["(define (f n) (+ 1 (f n))) (f 0)", /frames|memory/],
      ["(make-vector 1000000000 0)", "memory"],
      ["(let grow ((all '())) (grow (cons (make-vector 1000 0) all)))", "memory"],
      ["(let spin () (spin))", "the time limit of 10s ran out"],
    ];
    for (const [program, message] of runaways) {
      await run(page, program);
      await sees(page, "#ending", message);
      assert.equal(await editorText(page), program);
    }
    await run(page, "(let spin () (number->string (expt 7 2000000)) (spin))");
    await sees(page, "#counts", "running");
    await page.click("#stop");
    await sees(page, "#ending", "interrupted");
    await run(page, "(* 6 7)");
    await sees(page, "#console", "42");
  }));

test("code nested 600 deep runs, and deeper code runs or gets a clear error", () =>
  withPlayground(linkTo(""), async (page) => {
    const forms = [
      ["(+ 0 ", ")"],
      ["(let ((x 1)) ", ")"],
      ["(cond (#f 0) (else ", "))"],
      ["(if #t ", " 0)"],
    ];
    for (const [at, [open, close]] of forms.entries()) {
      await openFiles(page, { "deep.scm": `${open.repeat(600)}${600 + at}${close.repeat(600)}` });
      await sees(page, "#console", `${600 + at}`);
    }
    await openFiles(page, { "deep.scm": `${"(+ 1 ".repeat(15_000)}0${")".repeat(15_000)}` });
    await sees(page, "#ending", "nested");
  }));

test("a damaged link gets a message, and a released one opens in the compact page", async () => {
  await withPlayground(`${address}#v1=eNqrVkrLz`, (page) =>
    sees(page, "#notice", "this link is damaged"),
  );
  const fragment = readFileSync(
    new URL("../fixtures/links-v1/embedded.txt", import.meta.url),
    "utf8",
  );
  await withPlayground(`${address}#${fragment.trim()}`, async (page) => {
    await sees(page, "#console", "10");
    assert.ok(await page.isHidden("#examples"));
    await write(page, "'edited");
    await page.reload();
    await sees(page, "#console", "edited");
    assert.ok(await page.isVisible("#full-page"));
  });
});

for (const [colorScheme, width] of [
  ["light", 1366],
  ["dark", 360],
]) {
  test(`axe-core finds nothing in ${colorScheme}, ${width} pixels wide, and Tab leaves the editor`, () =>
    withPlayground(
      linkTo(`${SUM}(sum 3) (car 1)`),
      async (page) => {
        await sees(page, "#explaining", "1 procedure");
        await assertAccessible(page);
        assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= width);
        await page.focus(".cm-content");
        for (let presses = 0; presses < 10; presses += 1) {
          if ((await page.getAttribute(":focus", "aria-label")) !== "Watch sum")
            await page.keyboard.press("Tab");
        }
        await page.keyboard.press("Enter");
        await sees(page, "#process", "(sum 1)");
        await assertAccessible(page);
        assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= width);
        await page.click("#share");
        await page.waitForSelector("#sharing[open]");
        await assertAccessible(page);
      },
      { colorScheme, viewport: { width, height: 768 } },
    ));
}
