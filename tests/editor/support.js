// A client of the real `cinq dap`, in a folder of its own.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { DebugClient } from "@vscode/debugadapter-testsupport";

export const CINQ = process.env.CINQ;

export const FACTORIAL = `(define (fact n)
  (if (= n 0)
      1
      (* n (fact (- n 1)))))

(display "before ")
(display (fact 4))
(display " after")
`;

/** A folder with these files, which is removed after the test `t`. */
export function folderWith(t, files) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "cinq-editor-")));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

export class Editor extends DebugClient {
  /** Every response and event so far. */
  messages = [];

  /** `files` is the text of p.scm, or texts by name. */
  constructor(t, files, options = []) {
    super(CINQ, "dap", "cinq");
    this.defaultTimeout = 60_000;
    this.folder = folderWith(t, typeof files === "string" ? { "p.scm": files } : files);
    this.process = spawn(CINQ, ["dap", ...options], { cwd: this.folder });
    this.exit = once(this.process, "exit");
    this.connect(this.process.stdout, this.process.stdin);
    t.after(() => this.process.kill("SIGKILL"));
  }

  dispatch(text) {
    const message = JSON.parse(text, (name, value) => value ?? assert.fail(`${name} is null`));
    assert.equal(message.seq, this.messages.push(message));
    super.dispatch(text);
  }

  file(name = "p.scm") {
    return path.join(this.folder, name);
  }

  async ask(command, fields = {}) {
    return (await this.send(command, { threadId: 1, ...fields })).body;
  }

  /** Loads p.scm, which starts at `configurationDone`. */
  async load(configuration = {}) {
    await this.launch({ program: this.file(), ...configuration });
    return this;
  }

  /** Makes a request, and gives the body of the stop that follows, or "terminated". */
  async go(command, fields) {
    const start = this.messages.length;
    await this.ask(command, fields);
    const event = await this.next(["stopped", "terminated"], start);
    const response = this.messages.findLast((message) => message.command === command);
    assert.ok(response.seq < event.seq, "the response comes first");
    return event.body ?? event.event;
  }

  run() {
    return this.go("configurationDone");
  }

  /** The first event of one of these names, from the message with the index `start` on. */
  async next(names, start = 0) {
    for (;;) {
      const found = this.messages.slice(start).find(({ event }) => names.includes(event));
      if (found) return found;
      await once(this.process.stdout, "data", { signal: AbortSignal.timeout(this.defaultTimeout) });
    }
  }

  events(name) {
    return this.messages.filter(({ event }) => event === name).map(({ body }) => body);
  }

  output(category = "stdout") {
    const events = this.events("output").filter((body) => body.category === category);
    return events.map((body) => body.output).join("");
  }

  /** Each breakpoint is a line or an object. */
  async breakAt(wanted, name) {
    const breakpoints = wanted.map((line) => (typeof line === "number" ? { line } : line));
    const source = { path: this.file(name) };
    return (await this.ask("setBreakpoints", { source, breakpoints })).breakpoints;
  }

  async frames(fields) {
    return (await this.ask("stackTrace", fields)).stackFrames;
  }

  /** The calls as `name:line`, innermost first. */
  async stack(fields) {
    return (await this.frames(fields)).map(({ name, line }) => `${name}:${line}`);
  }

  async scopes(call = 0) {
    const [{ id }] = await this.frames({ startFrame: call, levels: 1 });
    return (await this.ask("scopes", { frameId: id })).scopes;
  }

  async children({ variablesReference }, fields) {
    return (await this.ask("variables", { variablesReference, ...fields })).variables;
  }

  /** The children's values by name. */
  async values(parent, fields) {
    const children = await this.children(parent, fields);
    return Object.fromEntries(children.map(({ name, value }) => [name, value]));
  }

  async evaluate(expression, call = 0, context = "watch") {
    const [{ id }] = await this.frames({ startFrame: call, levels: 1 });
    return this.ask("evaluate", { expression, frameId: id, context });
  }
}

/** An editor that has loaded the program. */
export function open(t, files, configuration) {
  return new Editor(t, files).load(configuration);
}
