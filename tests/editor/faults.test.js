// Whatever goes wrong gets an error in reply, and the adapter goes on until its client goes.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Editor, FACTORIAL, open } from "./support.js";

const SPIN = '(display "go") (let loop () (loop))';

const framed = (body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;

test("a launch that cannot be made names the cause, and another can follow", async (t) => {
  const editor = new Editor(t, { "p.scm": FACTORIAL, "bad.scm": "1\n  (display" });
  await assert.rejects(editor.ask("initialize", { pathFormat: "uri" }), /pathFormat/);
  await assert.rejects(editor.ask("continue"), /no program/);
  for (const [configuration, cause] of [
    [{ program: "bad.scm" }, /bad\.scm:2:\d+: missing `\)`/],
    [{ program: "absent.scm" }, /cannot read .*absent\.scm/],
    [{ program: "-" }, /cannot read/],
    [{ program: null }, /`program` is missing/],
    [{ cwd: "absent" }, /cannot work in/],
    [{ args: "one" }, /`args` is wrong/],
    [{ noTailCalls: "yes" }, /`noTailCalls` is wrong/],
    [{ callBy: "phone" }, /phone.*value, reference/],
    [{ dialect: "cobol" }, /cobol.*mit/],
    [{ maxMemory: "much" }, /`maxMemory` is wrong/],
  ]) {
    await assert.rejects(editor.ask("launch", { program: "p.scm", ...configuration }), cause);
  }
  await editor.load();
  await assert.rejects(editor.load(), /already/);
  assert.equal(await editor.run(), "terminated");
  await assert.rejects(editor.ask("next"), /has ended/);
});

test("a malformed message or an unknown request gets one error", async (t) => {
  const editor = await open(t, FACTORIAL);
  await assert.rejects(editor.ask("levitate"), /does not know the request `levitate`/);
  for (const bytes of [
    framed("{ not json"),
    framed(""),
    framed("[1]"),
    framed("[".repeat(100_000)),
    framed('{"seq":900,"type":"request"}'),
    framed('{"seq":901,"type":"request","command":"next","arguments":7}'),
    "Content-Length: many\r\n\r\n{}",
    `Content-Length: 99999999999\r\n\r\n${"x".repeat(100_000)}`,
    "Content-Type: text\r\n\r\n",
    Buffer.from("Content-Length: 3\r\n\r\n\xff\xfe\xfd", "latin1"),
  ]) {
    const start = editor.messages.length;
    editor.process.stdin.write(bytes);
    await editor.ask("threads");
    const [reply, ...rest] = editor.messages.slice(start);
    assert.deepEqual([reply.success, rest.length], [false, 1]);
    assert.match(reply.body.error.format, /malformed/);
  }
  assert.equal(await editor.run(), "terminated");
});

test("the program cannot reach the protocol's streams", async (t) => {
  const program = `(write (eof-object? (call-with-input-file "/dev/stdin" read)))
    (guard (e (#t 0)) (call-with-output-file "/dev/stdout" (lambda (port) (write 'stray port))))`;
  const editor = await open(t, program);
  let bytes = "";
  editor.process.stdout.on("data", (data) => (bytes += data));
  assert.equal(await editor.run(), "terminated");
  assert.equal(editor.output(), "#t");
  assert.doesNotMatch(bytes, /stray/);
});

test("a launch cannot open the sandbox of the command line", async (t) => {
  const editor = new Editor(t, '(open-input-file "p.scm")', ["--sandbox"]);
  await editor.load({ sandbox: false });
  assert.match((await editor.run()).text, /sandbox/);
});

test("the adapter exits when the client goes, even in an endless loop", async (t) => {
  for (const [leave, status] of [
    [(editor) => editor.disconnectRequest(), 0],
    [(editor) => editor.process.stdin.end(), 0],
    [(editor) => editor.process.kill("SIGTERM"), 130],
  ]) {
    const editor = await open(t, SPIN);
    await editor.ask("configurationDone");
    await editor.next(["output"]);
    await leave(editor);
    assert.deepEqual(await editor.exit, [status, null]);
  }
});

test("random requests with random fields are each answered", async (t) => {
  let state = 1;
  const pick = (items) => items[(state = (state * 48271) % 2147483647) % items.length];
  const commands = `next stepIn stepOut stepBack continue reverseContinue pause restart stackTrace
    stackTrace scopes variables evaluate source exceptionInfo setBreakpoints setFunctionBreakpoints
    setExceptionBreakpoints configurationDone terminate initialize`.split(/\s+/);
  const names = `startFrame levels frameId variablesReference start count filter expression context
    granularity sourceReference source breakpoints lines filters filterOptions`.split(/\s+/);
  const odd = [
    0,
    1,
    2,
    3,
    -1,
    1.5,
    2 ** 53,
    2 ** 63,
    "",
    "n",
    "(",
    "instruction",
    true,
    [],
    {},
    [0],
  ];
  const editor = await open(t, FACTORIAL, { stopOnEntry: true, stopOnExit: true });
  const latest = (name) => editor.messages.findLast(({ body }) => body?.[name])?.body[name].at(-1);
  const succeeded = new Set();
  for (let round = 0; round < 1000; round++) {
    if (round % 5 === 0) await editor.scopes().catch(() => {});
    const fields = {
      frameId: latest("stackFrames")?.id,
      variablesReference: latest("scopes")?.variablesReference,
      expression: "(list 1)",
      source: { path: editor.file() },
      breakpoints: [{ line: pick(odd), name: "fact", hitCondition: pick(["2", "%0", null]) }],
      [pick(names)]: pick(odd),
      [pick(names)]: pick(odd),
    };
    const command = pick(commands);
    const reply = editor.ask(command, fields).then(
      () => succeeded.add(command),
      () => {},
    );
    await Promise.race([reply, editor.exit.then(() => assert.fail(`it died of ${command}`))]);
  }
  for (const command of ["next", "stepBack", "scopes", "variables", "evaluate", "setBreakpoints"]) {
    assert.ok(succeeded.has(command), `no ${command} was carried out`);
  }
});
