// Measures the playground in Chromium beside the native binary. `playground.sh` runs it.

import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { browser } from "../page/browser.js";
import { address, linkTo, sees, withPlayground, write } from "../playground/visitor.js";

const RUNS = 3;

async function best(measure) {
  const times = [];
  for (let run = 0; run < RUNS; run += 1) times.push(await measure());
  return Math.min(...times);
}

/** The milliseconds from a click until an element's text matches a pattern, by the page's clock. */
function timeClick(page, button, id, pattern) {
  const time = ([button, id, pattern]) =>
    new Promise((resolve) => {
      const [start, element] = [performance.now(), document.getElementById(id)];
      const check = () => pattern.test(element.textContent) && resolve(performance.now() - start);
      new MutationObserver(check).observe(element, { childList: true });
      document.getElementById(button).click();
    });
  return page.evaluate(time, [button, id, pattern]);
}

const size = gzipSync(readFileSync(new URL(address))).length;
console.log(`Size when compressed: ${(size / 1e6).toFixed(2)} MB`);

const opening = await best(async () => {
  let time;
  await withPlayground(address, async (page) => {
    await page.waitForFunction(() => document.querySelector(".verdict"), null, { polling: 5 });
    time = await page.evaluate(() => performance.now());
  });
  return time;
});
console.log(`From opening to the first verdict: ${opening.toFixed(0)} ms`);

await withPlayground(linkTo("(let spin () (spin))"), async (page) => {
  const times = [];
  for (let run = 0; run < 10; run += 1) {
    await page.click("#run");
    await page.waitForTimeout(300);
    times.push(await timeClick(page, "stop", "ending", /interrupted/));
  }
  console.log(`Stop, the slowest of ${times.length}: ${Math.max(...times).toFixed(0)} ms\n`);

  console.log("| program | native, ms | playground, ms | ratio |\n|---|---|---|---|");
  const folder = join(import.meta.dirname, "programs");
  const ratios = [];
  for (const name of readdirSync(folder).filter((file) => file.endsWith(".scm"))) {
    let result;
    const native = await best(() => {
      const start = performance.now();
      result = JSON.parse(
        spawnSync(process.env.CINQ, ["run", "--json", join(folder, name)]).stdout,
      );
      return performance.now() - start;
    });
    await write(page, readFileSync(join(folder, name), "utf8"));
    const web = await best(async () => {
      const time = await timeClick(page, "run", "counts", /^steps/);
      await sees(page, "#counts", `steps ${result.steps}, max depth ${result.max_depth},`);
      await sees(page, "#explaining", "procedure");
      return time;
    });
    ratios.push(web / native);
    console.log(
      `| ${name} | ${native.toFixed(0)} | ${web.toFixed(0)} | ${(web / native).toFixed(2)} |`,
    );
  }
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(`| geometric mean | | | ${mean.toFixed(2)} |`);
});
await browser.close();
