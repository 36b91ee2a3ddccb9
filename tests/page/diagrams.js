// Environment diagrams, laid beside the textbook's figures.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { END, at, count, pageTest, press, texts, tool, visit } from "./support.js";

const program = (name) => [`tests/page/programs/${name}.scm`];
const atStep = (step) => at(step, "environments");

/** Each frame but the global one, as its title, its state and its variables. */
function frames(page) {
  return page.$$eval(".env:not(.global)", (all) =>
    all.map((frame) => {
      const [title, ...slots] = frame.querySelectorAll(".title, .slot");
      return [title.textContent, frame.classList[1], ...slots.map((slot) => slot.textContent)];
    }),
  );
}

const words = (page) => page.locator("#view-environments .words").textContent();

/** Whether all of the picture is inside its pane. */
function isWhole(page) {
  return page.$eval("#diagram", (picture) => {
    const [inner, outer] = [picture, picture.parentNode].map((e) => e.getBoundingClientRect());
    return inner.right <= outer.right && inner.bottom <= outer.bottom && inner.top >= outer.top;
  });
}

/** The arrows that pass through a frame or a box other than those at their ends. */
function strayArrows(page) {
  return page.$eval("#diagram", (picture) => {
    const boxes = [...picture.querySelectorAll("rect.body")].map((body) => body.getBBox());
    const holds = (box, { x, y }, margin) =>
      Math.min(x - box.x, y - box.y, box.x + box.width - x, box.y + box.height - y) > margin;
    const stray = [...picture.querySelectorAll(".arrow")].filter((arrow) => {
      const others = boxes.filter((box) => !holds(box, arrow.getPointAtLength(0), -1));
      const points = Array.from({ length: arrow.getTotalLength() / 8 }, (_, at) =>
        arrow.getPointAtLength(8 * at),
      );
      return points.some((point) => others.some((box) => holds(box, point, 1)));
    });
    return stray.map((arrow) => arrow.getAttribute("d"));
  });
}

pageTest(
  "the failing call has its frame",
  program("failing-call"),
  async (page) => {
    assert.deepEqual((await frames(page)).at(-1), ["E3 total", "unfinished", "items:"]);
    assert.match(await words(page), /E3 extends global.*items points to pair 3 of items in E1\./);
    assert.match(await words(page), /items points to a list of 4 pairs, \(1 2 three 4\)/);
    assert.deepEqual(await strayArrows(page), []);
  },
  atStep(END),
);

pageTest(
  "every unfinished call has its frame, and an option keeps finished ones",
  program("factorial"),
  async (page) => {
    await page.click("#tab-environments");
    const calls = [4, 3, 2, 1].map((n) => [`E${5 - n} fact`, "dropped", `n:${n}`]);
    assert.deepEqual(await frames(page), calls.with(3, ["E4 fact", "unfinished", "n:1"]));
    for (const [step, unfinished] of [
      [34, 1],
      [37, 1],
      [62, 2],
      [65, 2],
      [END, 0],
    ]) {
      await visit(page, step);
      assert.equal((await frames(page)).length, unfinished, `step ${step}`);
    }
    await tool(page, "Finished frames");
    assert.deepEqual(
      await frames(page),
      calls.map((call) => call.with(1, "finished")),
    );
  },
  { hash: "#step=94" },
);

pageTest(
  "internal definitions are in the frame of their call",
  program("square-root"),
  async (page) => {
    assert.deepEqual(await frames(page), [
      ["E1 sqrt", "kept", "x:2", "good-enough?:", "improve:", "sqrt-iter:"],
      ["E2 sqrt-iter", "unfinished", "guess:1.0"],
      ["E3 good-enough?", "unfinished", "guess:1.0"],
    ]);
    assert.match(await words(page), /E2 extends E1.*E3 extends E1/);
    assert.equal(await count(page, ".to-parent"), 3);
    assert.equal(await count(page, ".to-env"), 6);
  },
  atStep(32),
);

pageTest(
  "a procedure shows its parameters and its body",
  program("procedures"),
  async (page) => {
    assert.deepEqual(await texts(page, ".parameters, .code"), [
      ...["parameters: x", "body: (* x x)"],
      ...["parameters: k", "body: k"],
      ...["parameters: (none)", "body: (lambda (k) k)"],
    ]);
    await tool(page, "Text");
    const said = "t points to a procedure with parameters (k) and body k, whose environment is E1.";
    assert.ok(await page.getByText(said).isVisible());
    assert.ok(await page.isHidden("#diagram"));
  },
  atStep(END),
);

pageTest(
  "long lists give their length, their end and a shared tail, and unfold",
  program("long-lists"),
  async (page) => {
    const cells = () => texts(page, "#diagram .box text.middle");
    assert.deepEqual(await texts(page, ".length"), ["12 pairs", "200 pairs"]);
    assert.deepEqual(await texts(page, "#diagram .fold"), ["6 more", "194 more", "191 more"]);
    assert.deepEqual((await cells()).slice(0, 9), "198 199 200 1 2 3 4 11 12".split(" "));
    assert.equal(await count(page, ".to-shared"), 1);
    assert.match(await words(page), /the cdr of its pair 197 points to pair 1 of tail/);
    await page.click(".fold[data-thing=v]");
    assert.ok((await cells()).includes("here"));
    await page.focus(".fold[data-thing=xs]");
    await press(page, "Enter");
    assert.equal(await count(page, "[data-kind=pair]"), 200 + 6);
    assert.deepEqual(await strayArrows(page), []);
    await press(page, " ");
    assert.equal(await count(page, "[data-kind=pair]"), 9 + 6);
  },
  atStep(END),
);

pageTest(
  "a diagram is fitted, zoomed, enlarged and saved",
  program("accounts"),
  async (page) => {
    const titles = (await frames(page)).map(([title]) => title);
    assert.deepEqual(titles, ["E1 make-account", "E2 make-account", "E4 deposit"]);
    assert.deepEqual(await strayArrows(page), []);
    const width = async () => (await page.locator("#diagram").boundingBox()).width;
    const fitted = await width();
    assert.ok(await isWhole(page));
    await tool(page, "+");
    assert.ok((await width()) > 1.2 * fitted && !(await isWhole(page)));
    await tool(page, "Fit");
    assert.equal(await width(), fitted);

    await tool(page, "Enlarge");
    await page.waitForFunction(
      (old) => document.getElementById("diagram").clientWidth > old,
      fitted,
    );
    assert.equal((await page.locator("dialog.enlarged[open]").boundingBox()).width, 1366);
    assert.ok(await isWhole(page));
    assert.equal(await press(page, "ArrowRight", "Escape"), 59);
    await page.waitForSelector("#view-environments > * > .canvas #diagram");

    const save = async (label) => {
      const [download] = await Promise.all([page.waitForEvent("download"), tool(page, label)]);
      assert.equal(download.suggestedFilename(), `environments-59.${label.toLowerCase()}`);
      return readFileSync(await download.path());
    };
    const [svg, png] = [`${await save("SVG")}`, await save("PNG")];
    assert.match(svg, /<text[^>]* fill="rgb\(23, 28, 38\)"[^>]*>E2 make-account</);
    const [, svgWidth] = svg.match(/^<svg xmlns="http:[^>]* width="(\d+)"/);
    assert.deepEqual([`${png.subarray(1, 4)}`, png.readUInt32BE(16)], ["PNG", 2 * svgWidth]);
  },
  atStep(58),
);

pageTest(
  "closures point to their own environments",
  ["examples/counters.scm"],
  async (page) => {
    assert.deepEqual(await texts(page, ".env:not(.global) .slot"), ["count:3", "count:1"]);
    assert.equal(await count(page, "[data-kind=procedure]"), 3);
    assert.equal(await count(page, ".to-env"), 3);
    assert.equal(await count(page, ".to-shared"), 1);
  },
  atStep(END),
);

pageTest(
  "shared and circular pairs are drawn once",
  ["-e", "(define ring (list 1 2 3)) (set-cdr! (cddr ring) ring) (define both (cons ring ring))"],
  async (page) => {
    assert.equal(await count(page, "[data-kind=pair]"), 4);
    assert.equal(await count(page, ".to-shared"), 3);
    assert.deepEqual(await strayArrows(page), []);
  },
  atStep(END),
);

pageTest(
  "every kind of store shows, and going back undoes it",
  [
    "-e",
    `
  (define n 1) (define p (list 1)) (define v (vector 1 2)) (define s (string #\\😀 #\\b))
  (define t (make-hash)) (define d (delay 7))
  (set! n 2) (set-car! p 9) (vector-set! v 1 8) (string-set! s 1 #\\c) (force d)
  (hash-set! t 'a 1) (hash-set! t 'b 2) (hash-remove! t 'a) 0`,
  ],
  async (page) => {
    const [forwards, backwards] = await page.evaluate(async () => {
      const seen = { ArrowRight: [], ArrowLeft: [] };
      for (const key of Object.keys(seen)) {
        for (let step = 0; step <= Number(document.getElementById("step").max); step += 1) {
          seen[key].push(document.getElementById("diagram").outerHTML);
          document.dispatchEvent(new KeyboardEvent("keydown", { key }));
          await new Promise((done) => setTimeout(done));
        }
      }
      return Object.values(seen);
    });
    assert.deepEqual(backwards.reverse(), forwards);
    await press(page, "End");
    const cells = await texts(page, "#diagram .box text.middle");
    assert.equal(cells.join(" "), "forced promise 7 9 table b 2 vector 1 8");
    assert.deepEqual(await texts(page, ".slot .end"), ["2", '"😀c"']);
  },
  atStep(0),
);
