// The playground's WebAssembly module, run by Node with no page around it.

import { readFileSync } from "node:fs";

const bound = new URL("../../target/web/bound/", import.meta.url);
const glue = readFileSync(new URL("cinq_web.js", bound), "utf8");
const { Engine, initSync } = await import(`data:text/javascript,${encodeURIComponent(glue)}`);
initSync({ module: readFileSync(new URL("cinq_web_bg.wasm", bound)) });
const engine = new Engine();

/** Carries a request out, and gives its last news with all the `stdout` and `verdicts` before it. */
export function ask(request, bytes = new Uint8Array()) {
  engine.begin(JSON.stringify(request), bytes);
  let [stdout, verdicts] = ["", []];
  for (;;) {
    const news = JSON.parse(engine.work());
    for (const [stream, text] of news.output?.pieces ?? []) if (stream === "output") stdout += text;
    verdicts = [...verdicts, ...(news.verdicts ?? news.reply?.verdicts ?? [])];
    if ("reply" in news || news.failure) return { ...news, stdout, verdicts };
  }
}

/** Runs a project to its end, as a visitor would who chose Keep going whenever time ran out. */
export function run(project, chance) {
  let answer = ask({ do: "run", project, chance });
  while (answer.reply?.can_go_on) {
    const next = ask({ do: "run-on", typed: null });
    answer = { ...next, stdout: answer.stdout + next.stdout };
  }
  return answer;
}
