// Where a run stops.

import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { Editor, FACTORIAL, open } from "./support.js";

/** The innermost call at each stop, up to the end. */
async function stops(editor) {
  const calls = [];
  for (let stop = await editor.run(); stop !== "terminated"; stop = await editor.go("continue")) {
    calls.push((await editor.stack())[0]);
  }
  return calls;
}

test("each is verified, moved or not possible, and a request replaces a file's set", async (t) => {
  const editor = await open(t, FACTORIAL);
  const wrong = [
    { line: 2, condition: "(= n" },
    { line: 2, hitCondition: "often" },
  ];
  const [kept, moved, ...failed] = await editor.breakAt([3, 5, 99, ...wrong]);
  assert.deepEqual([kept.verified, kept.line, kept.message], [true, 3, undefined]);
  assert.deepEqual([moved.verified, moved.line], [true, 6]);
  assert.ok(failed.every((it) => !it.verified && it.reason === "failed" && it.message));
  assert.deepEqual((await editor.run()).hitBreakpointIds, [moved.id]);
  await editor.breakAt([8]);
  await editor.go("continue");
  assert.deepEqual(await editor.stack(), ["top level:8"]);
});

test("those that are set before the launch are reported after it", async (t) => {
  const editor = new Editor(t, FACTORIAL);
  await editor.initializeRequest();
  const [{ id, verified, reason }] = await editor.breakAt([3]);
  assert.deepEqual([verified, reason], [false, "pending"]);
  await editor.ask("configurationDone");
  assert.equal((await editor.go("launch", { program: editor.file() })).reason, "breakpoint");
  const breakpoint = { id, verified: true, line: 3 };
  assert.deepEqual(editor.events("breakpoint"), [{ reason: "changed", breakpoint }]);
});

test("conditions and hit counts choose the stops", async (t) => {
  for (const [options, expected] of [
    [{ condition: "(odd? n)" }, [3, 1]],
    [{ hitCondition: "2" }, [3]],
    [{ hitCondition: ">= 2", condition: "(even? n)" }, [2, 0]],
    [{ condition: "", hitCondition: "", logMessage: "" }, [4, 3, 2, 1, 0]],
  ]) {
    const editor = await open(t, FACTORIAL);
    await editor.breakAt([{ line: 2, ...options }]);
    assert.deepEqual(
      await stops(editor),
      expected.map((n) => `(fact ${n}):2`),
    );
  }
});

test("a condition that fails stops the run and shows its error", async (t) => {
  const editor = await open(t, FACTORIAL);
  await editor.breakAt([{ line: 3, condition: "(car n)" }]);
  assert.equal((await editor.run()).reason, "breakpoint");
  assert.match(editor.output("console"), /the condition fails: car/);
});

test("a log message is written once, even if the set is sent again", async (t) => {
  const editor = await open(t, FACTORIAL);
  const wanted = [{ line: 4, logMessage: "n is {n}" }, 8];
  await editor.breakAt(wanted);
  await editor.run();
  await editor.breakAt(wanted);
  await editor.go("reverseContinue");
  await editor.go("continue");
  assert.equal(editor.output("console"), "n is 4\nn is 3\nn is 2\nn is 1\n");
});

test("a procedure stops by its name, in both directions", async (t) => {
  const editor = await open(t, FACTORIAL);
  const breakpoints = [{ name: "fact", condition: "(< n 3)" }, { name: "fcat" }];
  const [known, unknown] = (await editor.ask("setFunctionBreakpoints", { breakpoints }))
    .breakpoints;
  assert.deepEqual([known.verified, unknown.verified], [true, false]);
  assert.equal((await editor.run()).reason, "function breakpoint");
  await editor.go("continue");
  assert.equal((await editor.evaluate("n")).result, "1");
  assert.equal((await editor.go("reverseContinue")).reason, "function breakpoint");
  assert.equal((await editor.evaluate("n")).result, "2");
});

test("a file that is loaded later stops, however the program spells its name", async (t) => {
  const library = "(define (twice x)\n  (* 2 x))";
  for (const [name, isKnown] of [
    ['"../lib.scm"', true],
    ['(string-append "../lib" ".scm")', false],
  ]) {
    const files = { "in/p.scm": `(load ${name})\n(twice 4)`, "lib.scm": library };
    const editor = await open(t, files, { program: "in/p.scm" });
    const [{ verified }] = await editor.breakAt([2], "lib.scm");
    assert.equal(verified, isKnown);
    assert.equal((await editor.run()).reason, "breakpoint");
    const [{ source, line }] = await editor.frames();
    assert.deepEqual([source.path, line], [editor.file("lib.scm"), 2]);
    const changes = editor.events("breakpoint").map(({ breakpoint }) => breakpoint.verified);
    assert.deepEqual(changes, isKnown ? [] : [true]);
  }
});

test("a file is known through a link, and one that is never loaded is refused", async (t) => {
  const editor = await open(t, { "p.scm": FACTORIAL, "other.scm": FACTORIAL });
  fs.symlinkSync(editor.file(), editor.file("link.scm"));
  assert.match((await editor.breakAt([2], "other.scm"))[0].message, /does not load/);
  await editor.breakAt([3], "link.scm");
  assert.deepEqual(await stops(editor), ["(fact 0):3"]);
});

test("a raise that is handled stops only on request", async (t) => {
  const program = "(define (f)\n  (raise 'oops))\n(guard (e (#t (display e))) (f))";
  assert.deepEqual(await stops(await open(t, program)), []);

  const editor = await open(t, program);
  const { breakpoints } = await editor.ask("setExceptionBreakpoints", { filters: ["raised", "x"] });
  assert.deepEqual(
    breakpoints.map(({ verified }) => verified),
    [true, false],
  );
  assert.equal((await editor.run()).reason, "exception");
  assert.match((await editor.ask("exceptionInfo")).description, /oops/);
  assert.equal(await editor.go("continue"), "terminated");
  assert.equal(editor.output(), "oops");
});

test("lines and columns follow the client's bases, in UTF-16", async (t) => {
  for (const base of [0, 1]) {
    const editor = new Editor(t, '(define (f)\r\n  (list "😀" (car 0)))\r\n(f)');
    const fromOne = base === 1;
    await editor.ask("initialize", { linesStartAt1: fromOne, columnsStartAt1: fromOne });
    await editor.ask("launch", { program: editor.file() });
    assert.equal((await editor.breakAt([2 + base]))[0].line, 2 + base);
    await editor.run();
    assert.deepEqual(await editor.stack(), [`top level:${2 + base}`]);
    await editor.go("continue");
    const [{ line, column, endLine, endColumn }] = await editor.frames();
    assert.deepEqual(
      [line, column, endLine, endColumn],
      [1, 13, 1, 20].map((n) => n + base),
    );
  }
});
