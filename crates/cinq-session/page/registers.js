// The registers, and the words around them: what the last step did and how the run ended.

import { byId, counted, cut, grouped, html } from "./dom.js";
import { optionFor } from "./overview.js";
import { envName, printValue } from "./print.js";

/** @import { Run } from "./run.js" */
/** @import { State } from "./state.js" */
/** @import { Value } from "./trace.js" */

const REGISTER_WIDTH = 120;

/** @type {Record<string, string>} */
const LABEL_MEANINGS = {
  INTERP: "takes EXP apart",
  APPLY_CTX: "hands VAL to the top frame",
  APPLY_CLO: "applies CLO to VAL",
  APPLY_HANDLER: "looks for a handler",
  HALT: "the run is over",
};

/** @param {State} state */
export function showRegisters({ run, record, step }) {
  const { next, exp, env, val, clo, args, depth, rule } = record;
  /** @param {Value} value */
  const print = (value) => printValue(run, value, REGISTER_WIDTH);
  const operands = args?.slice(0, REGISTER_WIDTH).map(print).join(" ");
  const texts = {
    exp: exp === undefined ? undefined : run.expText(exp),
    env: env === undefined ? undefined : envName(env),
    val: args ? `(${cut(operands ?? "", REGISTER_WIDTH)})` : val && print(val),
    clo: clo && print(clo),
    ctx: next === "HALT" ? undefined : counted(depth, "frame"),
  };
  for (const [register, text] of Object.entries(texts)) {
    const cell = byId(register);
    cell.textContent = cell.title = text ?? "";
    cell.parentElement?.classList.toggle("dead", text === undefined);
  }
  byId("label").textContent = next;
  byId("meaning").textContent = LABEL_MEANINGS[next] ?? "";
  byId("rule").textContent = rule ?? "start";
  const opening = step === 0 ? "Nothing has run yet." : "The steps on this page start here.";
  byId("sentence").textContent =
    run.sentence(step) ?? `${opening} Press Play, or drag along the chart.`;
}

/**
 * The heading, and the error if the run met one.
 * @param {Run} run
 */
export function showSummary({ header, closing, last }) {
  const { scope, call_by, tail_calls } = header.variants;
  const { status, value, steps, max_depth, error } = closing.end;
  const facts = [
    scope !== "lexical" && `${scope} scope`,
    call_by !== "value" && `call by ${call_by}`,
    !tail_calls && "no tail calls",
    counted(steps, "step"),
    `greatest depth ${grouped(max_depth)}`,
    value !== null && `value ${cut(value, 40)}`,
    status !== "halted" && !error && "stopped before its end",
  ];
  const name = closing.name.replace(/^.*[/\\]/s, "");
  document.title = `${name} – cinq`;
  byId("name").textContent = name;
  byId("facts").textContent = facts.filter(Boolean).join(" · ");
  if (!error) return;

  const { message, file, line, column, help } = error;
  const verb = status === "failed" ? "Failed" : "Stopped";
  byId("error").hidden = false;
  byId("to-error").hidden = steps !== last;
  byId("error-text").replaceChildren(
    html("strong", {}, `${verb} after step ${grouped(steps)}: `),
    message,
    line === null ? "" : ` (${file}:${line}:${column})`,
    help ? html("div", {}, help) : "",
    steps === last ? "" : html("div", {}, "To see it, trace again with ", optionFor(steps), "."),
  );
}
