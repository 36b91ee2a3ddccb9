// Makes the picture of the playground, in the folder that it is given.

import { join } from "node:path";

import { browser } from "../page/browser.js";
import { address, sees, withPlayground } from "./visitor.js";

await withPlayground(address, async (page) => {
  await sees(page, "#explaining", "procedures");
  await page.screenshot({ path: join(process.argv[2], "playground.png") });
});
await browser.close();
