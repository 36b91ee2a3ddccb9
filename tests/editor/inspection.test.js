// The stack, the variables and expressions.

import assert from "node:assert/strict";
import { test } from "node:test";
import { FACTORIAL, open } from "./support.js";

async function stoppedAt(t, program, line) {
  const editor = await open(t, program);
  await editor.breakAt([line]);
  await editor.run();
  return editor;
}

test("the stack has each unfinished call, innermost first", async (t) => {
  const editor = await stoppedAt(t, FACTORIAL, 3);
  const callers = [1, 2, 3, 4].map((n) => `(fact ${n}):4`);
  assert.deepEqual(await editor.stack(), ["(fact 0):3", ...callers, "top level:7"]);
  const page = await editor.ask("stackTrace", { startFrame: 4, levels: 20 });
  assert.deepEqual([page.stackFrames.length, page.totalFrames], [2, 6]);
});

test("a million calls come in pages", async (t) => {
  const editor = await stoppedAt(t, FACTORIAL.replace("* n", "+ n").replace("4", "1000000"), 3);
  const { stackFrames, totalFrames } = await editor.ask("stackTrace", { levels: 20 });
  assert.equal(stackFrames.length, 20);
  assert.ok(totalFrames >= 1_000_002);
  assert.deepEqual(await editor.stack({ startFrame: 5000, levels: 1 }), ["(fact 5000):4"]);
  assert.equal((await editor.evaluate("n", 5000)).result, "5000");
});

test("scopes are a call's own variables, its closure, the globals and the registers", async (t) => {
  const program = `(define (adder start)
  (lambda (x)
    (let ((y "two"))
      (list start x y))))
(define add (adder 'one))
(display (add #\\a))`;
  const editor = await stoppedAt(t, program, 4);
  const scopes = await editor.scopes();
  assert.deepEqual(
    scopes.map(({ name }) => name),
    ["Locals", "Closure", "Globals", "Registers"],
  );
  const [locals, closure, globals, registers] = await Promise.all(
    scopes.map((it) => editor.values(it)),
  );
  assert.deepEqual([locals, closure], [{ x: "#\\a", y: '"two"' }, { start: "one" }]);
  assert.deepEqual(Object.keys(globals), ["add", "adder"]);
  assert.deepEqual(Object.keys(registers), ["label", "EXP", "ENV", "VAL", "CLO", "CTX"]);
  assert.equal(registers.EXP, "(list start x y)");
  const ctx = (await editor.children(scopes[3])).at(-1);
  assert.deepEqual(await editor.values(ctx), { "1 rand-ctx": "(display □)" });
});

test("cyclic and huge values unfold a page at a time", async (t) => {
  const program = `(define ring (list 1 2)) (set-cdr! (cdr ring) ring)
(define huge (make-vector 1000000 ring))
(newline)`;
  const editor = await stoppedAt(t, program, 3);
  const [huge, ring] = await editor.children((await editor.scopes())[1]);
  assert.equal(ring.value, "#0=(1 2 . #0#)");
  const tail = (await editor.children(ring)).at(-1);
  assert.deepEqual(await editor.values(tail), { 0: "1", 1: "2", tail: ring.value });

  assert.ok(huge.value.length <= 200 && huge.indexedVariables === 1_000_000);
  const page = await editor.values(huge, { filter: "indexed", start: 999_998, count: 100 });
  assert.deepEqual(Object.keys(page), ["999998", "999999"]);
  assert.deepEqual(await editor.children(huge, { filter: "named" }), []);
  assert.equal((await editor.children(huge)).at(-1).value, "990,000 more");
});

test("an expression is evaluated in the chosen call, and changes nothing", async (t) => {
  const editor = await stoppedAt(t, FACTORIAL + "(define n 'late)", 3);
  assert.equal((await editor.evaluate("(* n 10)", 2, "hover")).result, "20");
  assert.deepEqual(await editor.values(await editor.evaluate("(list n 'a)", 3)), {
    0: "3",
    1: "a",
  });
  await assert.rejects(editor.ask("evaluate", { expression: "n" }), /\bn\b/);
  assert.equal((await editor.ask("evaluate", { expression: "(fact 5)" })).result, "120");

  const meddling = '(begin (set! n 9) (set! fact 0) (display "hi") n)';
  for (const context of ["watch", "repl"]) {
    assert.equal((await editor.evaluate(meddling, 1, context)).result, "9");
  }
  assert.equal(editor.output("console"), "hi");
  await assert.rejects(editor.evaluate("(let loop () (loop))"), /given up/);
  await assert.rejects(editor.evaluate("(car"), /./);
  await assert.rejects(editor.evaluate('(open-output-file "made")'), /sandbox/);
  assert.equal(await editor.go("continue"), "terminated");
  assert.equal(editor.output(), "before 24 after");
});

test("a frame or a reference from before a move is refused", async (t) => {
  const editor = await stoppedAt(t, FACTORIAL, 2);
  const [[frame], [locals]] = [await editor.frames(), await editor.scopes()];
  await editor.go("continue");
  assert.deepEqual(await editor.values((await editor.scopes())[0]), { n: "3" });
  await assert.rejects(editor.children(locals), /before the last move/);
  await assert.rejects(editor.ask("scopes", { frameId: frame.id }), /before the last move/);
});
