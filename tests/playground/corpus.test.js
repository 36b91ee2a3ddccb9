// The WebAssembly module gives what the native binary gives, on every test program and example.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { isDeepStrictEqual } from "node:util";

import { ask, run } from "./engine.js";

const root = join(import.meta.dirname, "../..");
const scratch = mkdtempSync(join(tmpdir(), "cinq-corpus-"));
after(() => rmSync(scratch, { recursive: true }));

// The playground has no environment variables, so programs write their files where they are.
const files = ["tests/programs", "examples"]
  .flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => `${folder}/${name}`),
  )
  .filter((name) => /\.\w+$/.test(name))
  .map((name) => ({ name, text: readFileSync(join(root, name), "utf8") }))
  .map(({ name, text }) => ({
    name,
    text: text.replaceAll('(get-environment-variable "CINQ_TEST_DIR")', '"."'),
  }));
for (const { name, text } of files) {
  mkdirSync(dirname(join(scratch, name)), { recursive: true });
  writeFileSync(join(scratch, name), text);
}

const directives = (text, key) =>
  [...text.matchAll(new RegExp(`^;; ${key}:(.*)`, "gm"))].map(([, rest]) => rest.trim());

/** These test limits or surroundings that the playground does not let a visitor choose. */
const needsCommandLine = (text) =>
  /--sandbox/.test(directives(text, "options")) ||
  (/--max-/.test(directives(text, "options")) && directives(text, "error").length > 0) ||
  text.includes("get-environment-variable");

function native(args, input = "") {
  const { stdout, error } = spawnSync(process.env.CINQ, args, {
    cwd: scratch,
    input,
    maxBuffer: 1 << 28,
  });
  assert.ifError(error);
  return JSON.parse(stdout);
}

/** The options of a test program, as the playground's settings and as the command line's flags. */
function optionsOf(text) {
  const all = [
    ...directives(text, "options")
      .join(" ")
      .matchAll(/--([a-z-]+)(?: (\w\S*))?/g),
  ];
  const kept = all.filter(([, name]) => !/^(max-|seed)/.test(name));
  return {
    seed: Number(all.find(([, name]) => name === "seed")?.[2] ?? 1),
    flags: kept.flatMap(([option]) => option.split(" ")),
    settings: Object.fromEntries(
      kept.map(([, name, value]) => [name.replaceAll("-", "_"), value ?? true]),
    ),
  };
}

const programs = files.filter(
  ({ name }) => /\.(scm|rkt|mini)$/.test(name) && !name.includes("/support/"),
);

test("test programs end alike, with the same output and counts", () => {
  const chosen = programs.filter(({ text }) => !needsCommandLine(text));
  assert.ok(chosen.length > 0.9 * programs.length, `only ${chosen.length} of ${programs.length}`);
  const differences = chosen.flatMap((file) => {
    const { seed, flags, settings } = optionsOf(file.text);
    const input = directives(file.text, "input")
      .map((line) => `${line}\n`)
      .join("");
    const project = { files, main: files.indexOf(file), settings };
    const { reply, failure, stdout } = run(project, { seed, input, input_ended: true });
    const expected = native(
      ["run", "--json", "--values", "--seed", `${seed}`, ...flags, file.name],
      input,
    );
    const got = failure
      ? { ...expected, error: { ...expected.error, message: failure.message } }
      : { ...reply.result, output: stdout };
    const fields = ["status", "value", "output", "steps", "max_depth", "pushes", "error"];
    const differing = fields.filter((field) => !isDeepStrictEqual(got[field], expected[field]));
    return differing.map((field) => ({
      program: file.name,
      field,
      got: got[field],
      expected: expected[field],
    }));
  });
  assert.equal(differences.length, 0, differences.map((it) => JSON.stringify(it)).join("\n"));
});

test("the examples get the same verdicts from the same runs", () => {
  for (const file of programs.filter(({ name }) =>
    /^examples\/(homework|fibonacci|factorial)\./.test(name),
  )) {
    const { verdicts } = ask({ do: "explain", project: { files: [file], main: 0 } });
    const { procedures } = native(["explain", "--json", file.name]);
    const essence = ({ name, summary, runs }) => [
      name,
      summary,
      runs.map(({ n, work }) => [n, work]),
    ];
    assert.ok(verdicts.length > 0, file.name);
    assert.deepEqual(verdicts.map(essence), procedures.map(essence));
  }
});
