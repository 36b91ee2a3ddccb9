// The extension's use of `cinq explain`. `code-server.js` tests what it shows in a real editor.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { explain, offsetOf } from "../../crates/cinq-cli/vscode/src/explain.js";
import { CINQ, folderWith } from "./support.js";

function explainText(t, text, options = []) {
  const file = path.join(folderWith(t, { "p.scm": text }), "p.scm");
  return explain({ program: CINQ, options }, file);
}

test("a verdict has a summary, and its costly mark falls on the expression", async (t) => {
  const costly = "(append (r (cdr xs)) (list (car xs)))";
  const text = `(define (r xs) #|😀|# (if (null? xs) '() ${costly}))`;
  const [{ summary, marks }] = (await explainText(t, text)).procedures;
  assert.equal(summary, "linear recursion · time n² · stack n");
  const { column, end_column } = marks.find(({ kind }) => kind === "costly");
  assert.equal(text.slice(offsetOf(text, column), offsetOf(text, end_column)), costly);
});

test("the file is run in the sandbox", async (t) => {
  const secret = path.join(folderWith(t, { "secret.scm": "(define (hidden) 1)" }), "secret.scm");
  const made = `${secret}.made`;
  const text = `(load "${secret}") (open-output-file "${made}") (define (f) 1)`;
  const { procedures } = await explainText(t, text);
  assert.deepEqual(
    procedures.map(({ name }) => name),
    ["f"],
  );
  assert.ok(!fs.existsSync(made));
});

test("a file that does not read, or a wrong option, gives an error to show", async (t) => {
  assert.equal((await explainText(t, "1\n(car")).error.line, 2);
  assert.match((await explainText(t, "1", ["--no-such"])).error.message, /--no-such/);
});
