// Installs the packed extension in code-server, and uses it as a learner would: a verdict, a
// breakpoint and a step back. Usage: node code-server.js VSIX PICTURE

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { chromium } from "playwright-core";
import { CINQ, folderWith } from "./support.js";

const [vsix, picture] = process.argv.slice(2).map((name) => path.resolve(name));

const HOMEWORK = `(define (fib k)
  (if (< k 2)
      k
      (+ (fib (- k 1)) (fib (- k 2)))))

(define (backwards xs)
  (if (null? xs)
      '()
      (append (backwards (cdr xs)) (list (car xs)))))

(display (fib 10))
(display (backwards '(a b c)))
`;

const SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

/** Starts code-server with the extension in it, on a free port of this computer. */
async function serve(t, folder) {
  const inside = (name) => path.join(folder, name);
  const options = ["--user-data-dir", inside("data"), "--config", inside("config.yaml")];
  // An empty gallery keeps it from asking a marketplace about the extension.
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}" };
  execFileSync("code-server", [...options, "--install-extension", vsix], { env, stdio: "inherit" });
  const local = ["--bind-addr", "127.0.0.1:0", "--disable-telemetry", "--disable-update-check"];
  const stdio = ["ignore", "pipe", "inherit"];
  const server = spawn("code-server", [...options, ...local], { env, stdio, detached: true });
  t.after(() => process.kill(-server.pid));
  for await (const line of createInterface(server.stdout)) {
    const address = line.match(/listening on (http\S+)/)?.[1];
    if (address) return address;
  }
  assert.fail("code-server did not start");
}

/** Only the editor's log says whether an extension that shows nothing has been activated. */
function isActivated(folder) {
  const logs = path.join(folder, "data/logs");
  const names = fs
    .readdirSync(logs, { recursive: true })
    .filter((name) => name.endsWith("exthost.log"));
  return names.some((name) => fs.readFileSync(path.join(logs, name), "utf8").includes("cinq.cinq"));
}

test("the extension shows verdicts, stops at a breakpoint and steps back", async (t) => {
  const password = crypto.randomUUID();
  const folder = folderWith(test, {
    "course/homework.scm": HOMEWORK,
    "data/User/settings.json": JSON.stringify(SETTINGS),
    "data/Machine/settings.json": JSON.stringify({ "cinq.path": CINQ }),
    "config.yaml": `auth: password\npassword: ${password}\n`,
  });
  const address = await serve(t, folder);
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
  const page = await browser.newPage({ viewport: { width: 1200, height: 760 } });
  t.after(async () => {
    if (!t.passed) await page.screenshot({ path: "target/editor-failure.png" });
    await browser.close();
  });
  page.setDefaultTimeout(90_000);
  await page.route(
    (url) => !url.href.startsWith(address),
    (route) => route.abort(),
  );
  const seen = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
  const press = (key) => page.keyboard.press(key);
  const verdicts = page.locator(".codelens-decoration a");
  const line = (text) => page.locator(".view-line", { hasText: text }).first();

  await page.goto(`${address}?folder=${path.join(folder, "course")}`);
  await page.locator("input[type=password]").fill(password);
  await press("Enter");
  await page.getByRole("treeitem", { name: "homework.scm" }).dblclick();
  await line("(define (fib k)").click();
  await seen(".statusbar-item", "Scheme");

  // Nothing runs until the workspace is trusted.
  for (let seconds = 0; !isActivated(folder); seconds++) {
    assert.ok(seconds < 90, "the extension was not activated");
    await page.waitForTimeout(1000);
  }
  await press("Control+s");
  await page.waitForTimeout(6000);
  assert.equal(await verdicts.count(), 0);
  await page.locator(".statusbar-item", { hasText: "Restricted Mode" }).click();
  await page
    .getByRole("button", { name: /^Trust/ })
    .first()
    .click();
  await page
    .locator(".statusbar-item", { hasText: "Restricted Mode" })
    .waitFor({ state: "detached" });
  await page
    .locator(".monaco-modal-editor-block")
    .getByRole("button", { name: /^Close/ })
    .first()
    .click();
  await seen(".codelens-decoration", /tree\srecursion\s·\stime\s1\.62\^n\s·\sstack\sn/);

  // An edit takes the verdicts away, and saving brings them back.
  await line("(display (fib 10))").click();
  await page.keyboard.type(" ");
  await verdicts.first().waitFor({ state: "detached" });
  await press("Control+s");
  await seen(".codelens-decoration", /linear\srecursion\s·\stime\sn²/);
  await seen(".squiggly-info");
  assert.notEqual(fs.readFileSync(path.join(folder, "course/homework.scm"), "utf8"), HOMEWORK);

  await line("'()").click();
  await press("F9");
  await seen(".codicon-debug-breakpoint");
  await press("F5");
  await seen(".debug-call-stack .stack-frame", "(backwards ())");
  await seen(".repl", "55");

  const stepBack = page.getByRole("button", { name: "Step Back" });
  await stepBack.click();
  await seen(".debug-call-stack .stack-frame", "7:3");
  await stepBack.click();
  await seen(".debug-variables .expression", /xs.*\(c\)/);
  await page.getByRole("button", { name: "Make One Transition" }).click();
  await seen(".debug-call-stack .stack-frame", "9:8");
  await page.getByRole("button", { name: "Undo One Transition" }).click();
  await seen(".debug-call-stack .stack-frame", "9:7");

  await page.getByRole("button", { name: "Watch Section" }).click();
  await page.getByRole("treeitem", { name: "Scope Registers" }).click();
  await seen(".debug-variables .expression", "CTX");
  await page.mouse.move(900, 400);
  await page.waitForTimeout(1000);
  await page.screenshot({ path: picture });
});
