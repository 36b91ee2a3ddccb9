// node screenshot.js FOLDER: the pictures of the page that the README and docs/page.md show.

import { join } from "node:path";

import { browser, open } from "./browser.js";

const FIB = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (fib 5)";

/** Each picture's name, program, keys to press and part of the page. */
const PICTURES = [
  ["page", ["examples/factorial.scm"], "d ]", "body"],
  ["environments", ["examples/counters.scm"], "3 End [", "#diagram"],
  ["calls", ["-e", FIB], "4 ] ] ] ] ] ] ]", "#tree"],
];

for (const [name, args, keys, part] of PICTURES) {
  const { page } = await open(args, { viewport: { width: 1200, height: 760 } });
  for (const key of keys.split(" ")) await page.keyboard.press(key);
  await page.locator(part).screenshot({ path: join(process.argv[2], `${name}.png`) });
}
await browser.close();
