// The page as a user meets it. Run with scripts/test-page.

import assert from "node:assert/strict";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { after } from "node:test";

import { browser, scratch, trace } from "./browser.js";
import { FACTORIAL, at, count, pageTest, press, stepOf, texts, visit } from "./support.js";

// They share one browser, which is slow to start.
import "./diagrams.js";
import "./views.js";
import "./access.js";

after(() => browser.close());

const SUM = "(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))";

/** The state after each step, read from the JSON trace without any of the page's code. */
function expectedStates(args) {
  const { state, steps } = JSON.parse(trace(...args, "--format", "json").stdout);
  const [frames, exps] = [new Map(), new Map()];
  let [top, output] = [state.ctx, ""];
  return [state, ...steps].map((record) => {
    for (const frame of record.frames ?? []) frames.set(frame.id, frame);
    for (const exp of record.exps ?? []) exps.set(exp.id, exp);
    if (record.pop) top = frames.get(record.pop).below;
    top = record.push ?? record.jump ?? top;
    output += (record.output ?? []).map(({ text }) => text).join("");
    const waiting = [];
    for (let id = top; id !== 0; id = frames.get(id).below) waiting.push(frames.get(id).waiting);
    return { ...record, exp: exps.get(record.exp), waiting, output };
  });
}

pageTest("buttons and keys step and jump both ways", FACTORIAL, async (page) => {
  const states = expectedStates(FACTORIAL);
  const calls = states.filter(({ rule }) => rule === "closure").map(({ step }) => step);
  const deepest = states.find(({ depth }) => depth === 12).step;
  const moves = [
    ["step", "ArrowRight", 1],
    ["next-call", "]", calls[0]],
    ["next-call", "]", calls[1]],
    ["previous-call", "[", calls[0]],
    ["back", "ArrowLeft", calls[0] - 1],
    ["deepest", "d", deepest],
    ["end", "End", states.length - 1],
    ["step", "ArrowRight", states.length - 1],
    ["start", "Home", 0],
    ["back", "ArrowLeft", 0],
  ];
  for (const [action, , step] of moves) {
    await page.click(`nav [data-action=${action}]`);
    assert.equal(await stepOf(page), step, action);
  }
  for (const [, key, step] of moves) assert.equal(await press(page, key), step, key);
  assert.equal(await press(page, "Shift+ArrowRight"), 10);
  await press(page, "Home", "]");
  assert.match(await page.textContent("#sentence"), /^Called fact with n = 10/);
  await press(page, "n", "2");
  assert.equal(await page.textContent("#val"), "3628800");
});

pageTest("it plays to either end", FACTORIAL, async (page) => {
  await press(page, "2");
  await page.selectOption("#speed", "10000");
  await page.click("#play");
  await page.waitForSelector("#label:text-is('HALT')");
  await page.keyboard.press("r");
  await page.waitForSelector("#rule:text-is('start')");
  assert.deepEqual(await texts(page, "#play, #rewind"), ["Rewind", "Play"]);
});

pageTest("the chart names each call's depth, and scrubs", FACTORIAL, async (page) => {
  assert.deepEqual(await texts(page, ".form"), ["(fact 10)", "(fact-iter 10)", "(fact-cps 10)"]);
  assert.deepEqual(await texts(page, ".peak"), [
    "depth 12: 10 × (* n □) waiting",
    "depth 2: 12 calls, no frames pile up",
    "depth 2: 23 calls, no frames pile up",
  ]);
  const { x, y, width, height } = await page.locator("#chart").boundingBox();
  const last = Number(await page.getAttribute("#chart", "aria-valuemax"));
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  assert.ok(Math.abs((await stepOf(page)) / last - 0.5) < 0.02);
  await page.mouse.move(x + width, y + height + 40);
  assert.equal(await stepOf(page), last);
  await page.mouse.move(x, y);
  await page.mouse.up();
  await page.mouse.move(x + width / 2, y + height / 2);
  assert.equal(await stepOf(page), 0);
  await press(page, "+", "+", "End");
  assert.deepEqual(await texts(page, ".form"), ["(fact-cps 10)"]);
});

pageTest(
  "a link opens a step, and the address follows",
  FACTORIAL,
  async (page) => {
    assert.equal(await stepOf(page), 57);
    await press(page, "ArrowRight");
    await page.waitForURL(/#step=58$/);
    await page.reload();
    await page.waitForSelector("#page");
    assert.equal(await stepOf(page), 58);
    await visit(page, 1e9);
    await page.click("#tab-stack");
    await page.waitForURL(/#step=1090&view=stack$/);
    assert.equal(await page.textContent("#label"), "HALT");
  },
  { hash: "#step=57" },
);

for (const args of [
  FACTORIAL,
  ["examples/generator.scm", "--values"],
  ["examples/handlers.scm", "--values"],
  ["examples/handlers.mini"],
  ["examples/parameters.mini", "--call-by", "need"],
  ["examples/scope.mini", "--scope", "dynamic"],
]) {
  pageTest(`it agrees with the JSON trace of ${args.join(" ")}`, args, async (page) => {
    const states = expectedStates(args);
    await press(page, "2");
    for (let sample = 1; sample <= 30; sample += 1) {
      const { step, next, rule, depth, exp, val, waiting, output } =
        states[(sample * 7919) % states.length];
      await visit(page, step);
      const seen = await page.evaluate(() => {
        const all = (selector) =>
          [...document.querySelectorAll(selector)].map((e) => e.textContent);
        const cells = [...document.querySelectorAll("[id]")].map((e) => [e.id, e.textContent]);
        return {
          ...Object.fromEntries(cells),
          waiting: all(".frame code"),
          marks: all("#source mark"),
        };
      });
      assert.deepEqual([seen.label, seen.rule, seen.output], [next, rule ?? "start", output]);
      if (next !== "HALT") assert.equal(parseInt(seen.ctx), depth);
      assert.deepEqual(seen.waiting.slice(0, 9), waiting.slice(0, 9));
      if (typeof val === "string") assert.equal(seen.val, val);
      if (exp?.text) assert.equal(seen.exp, exp.text);
      if (exp?.text && !exp.text.includes("…")) assert.equal(seen.marks.join(" "), exp.text);
    }
  });
}

pageTest(
  "captures and re-entries are marked",
  [
    "-e",
    `
  (define again #f) (define turns 0)
  (+ 1 (call/cc (lambda (k) (set! again k) 1)))
  (again 5)`,
  ],
  async (page) => {
    for (const mark of ["capture", "reentry", "arc"])
      assert.equal(await count(page, `#chart .${mark}`), 1);
    await press(page, "c", "c", "2");
    assert.equal(await page.textContent("#rule"), "continuation");
    assert.deepEqual(await texts(page, ".frame code"), ["(+ 1 □)"]);
  },
);

const MARKUP = "</script><!--<script>alert(1)</script><img src=x onerror=alert(2)>&amp;/* data */";
const markupFile = join(scratch, "<img src=x>&lt;.scm");
writeFileSync(
  markupFile,
  `; é ${MARKUP}
(define (</script><u> <u>) (display <u>) (list <u> '<u>x</u>))
(define kept (</script><u> "${MARKUP}"))
(error "${MARKUP}" kept)`,
);

pageTest("markup in strings, names and file names stays text", [markupFile], async (page) => {
  const last = await press(page, "End");
  for (let step = 0; step <= last; step += 1) {
    await press(page, `${(step % 4) + 1}`);
    await visit(page, step);
    assert.equal(await count(page, "img, u, script"), 2);
  }
  assert.equal(await page.textContent("#output"), MARKUP);
  assert.equal(await page.textContent("h1"), basename(markupFile));
  assert.equal((await texts(page, ".line code")).join("\n"), readFileSync(markupFile, "utf8"));
  assert.ok((await page.textContent("#error")).includes(MARKUP));
  await press(page, "3");
  assert.ok((await texts(page, "#diagram .name")).includes("</script><u>:"));
});

pageTest("a failed run shows its error", ["-e", '"é" (+ 1 (car 5))'], async (page, { status }) => {
  assert.equal(status, 1);
  assert.match(await page.textContent("#error"), /Failed after step \d+: .*car/);
  await page.click("#to-error");
  assert.deepEqual(await texts(page, "#source mark"), ["(car 5)"]);
});

pageTest("a program of no steps has a page", ["-e", ""], async (page) => {
  assert.equal(await press(page, "End", " ", "d", "+", "4", "3", "2"), 0);
  assert.equal(await page.textContent("#label"), "HALT");
});

pageTest(
  "a long run has a window on its whole chart",
  ["-e", `${SUM} (sum 20000)`],
  async (page, run) => {
    assert.match(run.stderr, /steps 0 to 100000 of \d+; --from and --to/);
    assert.ok(statSync(run.file).size < 3e6);
    assert.match(await page.textContent("#facts"), /greatest depth 20,002/);
    assert.equal(await press(page, "End", "2"), 100000);
    const [{ depth }] = JSON.parse(
      trace("-e", `${SUM} (sum 20000)`, "--from=100000", "--to=100000", "--format=json").stdout,
    ).steps;
    assert.equal(await page.textContent("#ctx"), `${depth.toLocaleString("en")} frames`);
    assert.match(await page.textContent(".fold"), /more frames, all waiting for \(sum \(- n 1\)\)/);
    assert.equal(await count(page, ".frame"), 11);
    await page.click(".fold button");
    assert.equal(await count(page, ".frame"), 61);
    await page.click("#overview");
    assert.match(await page.textContent("#advice"), /For step .* --from \d+/);
  },
);

const log = join(scratch, "log.txt");
pageTest(
  "--from and --to move the window of a single run",
  [
    "--from=500",
    "--to=600",
    "-e",
    `
  ${SUM} (display "early") (sum 100)
  (define is-second (file-exists? ${JSON.stringify(log)}))
  (with-output-to-file ${JSON.stringify(log)} (lambda () (display is-second)))`,
  ],
  async (page) => {
    assert.deepEqual([await stepOf(page), await press(page, "End")], [499, 600]);
    assert.equal(await page.textContent("#output"), "early");
    assert.match(await page.textContent("#facts"), /greatest depth 102/);
    assert.equal(readFileSync(log, "utf8"), "#f");
    const numbers = await texts(page, ".env:not(.global) .slot");
    assert.deepEqual(numbers.slice(0, 3), ["n:100", "n:99", "n:98"]);
  },
  at(0, "environments"),
);

pageTest(
  "an endless run is charted up to a bound",
  ["--to=50", "-e", "(define (spin) (spin)) (spin)"],
  async (page, run) => {
    assert.match(run.stderr, /--max-steps/);
    assert.match(await page.textContent("#facts"), /100,000,050 steps.*stopped before its end/);
  },
);
