// Launching, moving in both directions, and the end of a run.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { test } from "node:test";
import { CINQ, Editor, FACTORIAL, open } from "./support.js";

test("the client library's own sequence comes to a breakpoint", async (t) => {
  const editor = new Editor(t, FACTORIAL);
  await editor.hitBreakpoint({ program: editor.file() }, { path: editor.file(), line: 3 });
});

test("a program runs to its end, with its arguments, folder, input and status", async (t) => {
  const program = `(write (list (cdr (command-line)) (read) (call-with-input-file "data" read)))
    (display "oh" (current-error-port)) (exit 7)`;
  for (const input of ["typed", "(a b)\n"]) {
    const files = { "in/p.scm": program, "in/data": "42", "in/typed": "(a b)" };
    const editor = await open(t, files, { program: "p.scm", cwd: "in", args: ["-x"], input });
    assert.equal(await editor.run(), "terminated");
    assert.deepEqual([editor.output(), editor.output("stderr")], ['(("-x") (a b) 42)', "oh"]);
    assert.deepEqual(editor.events("exited"), [{ exitCode: 7 }]);
  }
});

test("input is empty unless it is given or asked for, and is asked for once", async (t) => {
  const program = "(write (read))\n(write (eof-object? (read)))\n(newline)";
  const silent = await open(t, "(write (eof-object? (read)))");
  await silent.run();
  assert.equal(silent.output(), "#t");

  const editor = await open(t, program, { askForInput: true });
  await editor.breakAt([3]);
  await editor.ask("configurationDone");
  for (const [asked, expression] of ["(1", "2)", "#!eof"].entries()) {
    while (editor.output("console").split("type a line").length <= asked + 1) {
      await editor.next(["output"], editor.messages.length);
    }
    await editor.ask("evaluate", { expression, context: "repl" });
  }
  await editor.next(["stopped"]);
  await editor.go("reverseContinue");
  assert.equal((await editor.go("continue")).reason, "breakpoint");
  assert.equal(editor.output(), "(1 2)#t");
});

test("language options are taken in either spelling, and from the command line", async (t) => {
  const program = "(DEFINE (f x) 1) (display (f (car 0)))";
  for (const [options, configuration] of [
    [[], { callBy: "name", foldCase: true }],
    [[], { call_by: "need", fold_case: true }],
    [["--fold-case", "--call-by", "value"], { callBy: "name" }],
  ]) {
    const editor = await new Editor(t, program, options).load(configuration);
    assert.equal(await editor.run(), "terminated");
    assert.equal(editor.output(), "1");
  }
});

test("a launch chooses the dialect", async (t) => {
  const editor = await open(t, "(list (display 1) (display 2))", { dialect: "mit" });
  await editor.run();
  assert.equal(editor.output(), "21");
});

test("without debugging, nothing stops the program", async (t) => {
  const editor = await open(t, FACTORIAL + "(car 5)", { noDebug: true, stopOnEntry: true });
  assert.equal((await editor.breakAt([3]))[0].verified, false);
  assert.equal(await editor.run(), "terminated");
  assert.equal(editor.output(), "before 24 after");
  assert.match(editor.output("stderr"), /car.*\n.*p\.scm:9:1/);
  assert.deepEqual(editor.events("exited"), [{ exitCode: 1 }]);
});

test("steps go in, over, out and back, and output comes once", async (t) => {
  const editor = await open(t, FACTORIAL, { stopOnEntry: true });
  assert.equal((await editor.run()).reason, "entry");
  const top = async () => (await editor.stack())[0];
  assert.equal(await top(), "top level:1");
  for (const [request, place] of [
    ["next", "top level:6"],
    ["next", "top level:7"],
    ["stepIn", "(fact 4):2"],
    ["next", "(fact 4):4"],
    ["stepIn", "(fact 3):2"],
    ["stepBack", "(fact 4):4"],
    ["stepOut", "top level:7"],
    ["next", "top level:8"],
    ["stepBack", "top level:7"],
    ["stepBack", "top level:6"],
  ]) {
    assert.equal((await editor.go(request)).reason, "step");
    assert.equal(await top(), place, request);
  }
  assert.equal((await editor.go("reverseContinue")).reason, "entry");
  assert.equal(await editor.go("continue"), "terminated");
  assert.equal(editor.output(), "before 24 after");
});

test("an instruction is one transition, in both directions", async (t) => {
  const editor = await open(t, "(define x (+ 1 2))\n(* x x)", { stopOnEntry: true });
  const steps = execFileSync(CINQ, ["step", editor.file(), "--json"], {
    input: "step\n".repeat(14),
  });
  const states = String(steps).trim().split("\n").map(JSON.parse);
  const check = async (request, { label, sentence }) => {
    assert.equal((await editor.go(request, { granularity: "instruction" })).description, sentence);
    assert.equal((await editor.values((await editor.scopes()).at(-1))).label, label);
  };
  await editor.run();
  for (const state of states) await check(state.step % 2 ? "next" : "stepIn", state);
  for (const state of states.reverse().slice(1)) await check("stepBack", state);
});

test("an endless loop is paused, and goes on", async (t) => {
  const program = '(define (spin n) (spin (+ n 1)))\n(display "go")\n(spin 0)';
  const editor = await open(t, program);
  await editor.ask("configurationDone");
  await editor.next(["output"]);
  await assert.rejects(editor.frames(), /notStopped/);
  for (let polls = 0; polls < 3; polls++) await editor.ask("threads");
  assert.equal((await editor.go("pause")).reason, "pause");
  const count = async () => Number((await editor.evaluate("n")).result);
  const first = await count();
  assert.equal((await editor.frames()).length, 1, "a tail call leaves no entry");
  for (let pauses = 0, before = first; pauses < 10; pauses++) {
    await editor.ask("continue");
    await editor.go("pause");
    const now = await count();
    assert.ok(now > before);
    before = now;
  }
  assert.equal(await editor.go("terminate"), "terminated");
});

test("an uncaught error stops the run, which can go back or be left", async (t) => {
  const editor = await open(t, "(define (f x)\n  (display x)\n  (car x))\n(f 5)");
  await editor.ask("setExceptionBreakpoints", { filters: [] });
  assert.equal((await editor.run()).reason, "exception");
  const { description, breakMode } = await editor.ask("exceptionInfo");
  assert.match(description, /car.*5/);
  assert.equal(breakMode, "unhandled");
  assert.deepEqual(await editor.stack(), ["(f 5):3"]);
  assert.equal((await editor.go("next")).reason, "exception");
  await editor.go("stepBack");
  await assert.rejects(editor.ask("exceptionInfo"), /not stopped at an exception/);
  assert.equal((await editor.go("continue")).reason, "exception");
  assert.equal(await editor.go("continue"), "terminated");
  assert.deepEqual([editor.output(), editor.events("exited")], ["5", [{ exitCode: 1 }]]);
});

test("a form that is wrong stops the run at its line", async (t) => {
  const editor = await open(t, "(display 1)\n\n(if)");
  assert.equal((await editor.run()).reason, "exception");
  assert.deepEqual(await editor.stack(), ["top level:3"]);
});

test("a limit stops the run and says how to raise it", async (t) => {
  const editor = await open(t, "(define (f) (+ 1 (f))) (f)", { maxDepth: 50 });
  assert.match((await editor.run()).text, /"maxDepth"/);
  assert.equal(await editor.go("continue"), "terminated");
  assert.deepEqual(editor.events("exited"), [{ exitCode: 3 }]);
});

test("with stopOnExit, one can go back from the end", async (t) => {
  const editor = await open(t, FACTORIAL, { stopOnExit: true });
  assert.match((await editor.run()).description, /halted/);
  await editor.breakAt([3]);
  await editor.go("reverseContinue");
  assert.equal((await editor.stack())[0], "(fact 0):3");
  await editor.go("continue");
  assert.equal(await editor.go("continue"), "terminated");
});

test("a restart reads the file again, and one that fails loses nothing", async (t) => {
  const editor = await open(t, FACTORIAL);
  await editor.breakAt([3]);
  await editor.run();
  const [locals] = await editor.scopes();
  fs.writeFileSync(editor.file(), "(display");
  await assert.rejects(editor.ask("restart"), /p\.scm:1:\d+: missing `\)`/);
  assert.deepEqual(await editor.values(locals), { n: "0" });

  fs.writeFileSync(editor.file(), FACTORIAL.replace("fact 4", "fact 2"));
  assert.equal((await editor.go("restart")).reason, "breakpoint");
  assert.equal((await editor.scopes()).length, 3);
  await assert.rejects(editor.children(locals), /before the last move/);
  assert.equal(await editor.go("continue"), "terminated");
  assert.equal(editor.output(), "before before 2 after");
  const latest = { program: editor.file(), stopOnEntry: true };
  assert.equal((await editor.go("restart", { arguments: latest })).reason, "entry");
});

test("a snapshot shows its file, or its own text once the file has changed", async (t) => {
  for (const isChanged of [false, true]) {
    const editor = new Editor(t, { "in/p.scm": FACTORIAL });
    const save = ["run", "p.scm", "--max-steps", "40", "--save", "s.json"];
    assert.equal(spawnSync(CINQ, save, { cwd: editor.file("in") }).status, 3);
    if (isChanged) fs.writeFileSync(editor.file("in/p.scm"), "; rewritten");
    await editor.load({ program: "in/s.json", stopOnEntry: true });
    await editor.run();
    const [{ source }] = await editor.frames();
    if (isChanged) {
      const { sourceReference } = source;
      assert.equal((await editor.ask("source", { source, sourceReference })).content, FACTORIAL);
    } else {
      assert.equal(source.path, editor.file("in/p.scm"));
    }
    await editor.ask("setBreakpoints", { source, breakpoints: [{ line: 3 }] });
    await editor.go("continue");
    assert.equal((await editor.stack())[0], "(fact 0):3");
  }
});
