// node screenshot.js PROGRAM PICTURE: the page of a program, at the first call after its deepest step.

import { browser, open } from "./browser.js";

const [program, path] = process.argv.slice(2);
const { page } = await open([program], { viewport: { width: 1200, height: 760 } });
await page.keyboard.press("d");
await page.keyboard.press("]");

await page.screenshot({ path });
await browser.close();
