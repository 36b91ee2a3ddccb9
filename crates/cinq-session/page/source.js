// The program's text, with the expression that the machine is at marked in it.

import { byId, html, reveal } from "./dom.js";

/** @import { Run } from "./run.js" */
/** @import { State } from "./state.js" */
/** @import { WrittenExp } from "./trace.js" */

/** A long source is shown a few such blocks of lines at a time. */
const BLOCK_LINES = 100;
/** Strings and characters are matched only so that a semicolon in them starts no comment. */
const COMMENTS = /"(?:\\.|[^"\\])*"|#\\.|;/g;

const MARK_CAPTIONS = {
  exp: "EXP",
  library: "this call is in the library",
  value: "VAL goes here",
  call: "being called",
};

/**
 * The expression to mark after `step`, and why.
 * @param {Run} run
 * @param {number} step
 * @returns {[WrittenExp | undefined, keyof typeof MARK_CAPTIONS]}
 */
function markAt(run, step) {
  const { next, exp, at } = run.at(step);
  if (next === "HALT") return [undefined, "value"];
  const top = run.frames[run.top(step)];
  const own = run.written(next === "APPLY_CTX" ? top?.hole : exp);
  if (own) return [own, next === "INTERP" ? "exp" : "value"];
  const nearest = run.written(run.at(step + 1)?.at) ?? run.written(at);
  if (next === "APPLY_CLO") return [nearest, "call"];
  return [nearest, next === "INTERP" || (top && next === "APPLY_CTX") ? "library" : "value"];
}

/**
 * The lines of `text`, with the UTF-8 offsets by which the trace names places.
 * @param {string} text
 */
function splitLines(text) {
  const encoder = new TextEncoder();
  let offset = 0;
  return text
    .replace(/\n$/, "")
    .split("\n")
    .map((line) => {
      const [start, bytes] = [offset, encoder.encode(line)];
      offset += bytes.length + 1;
      const comment = [...line.matchAll(COMMENTS)].find(([token]) => token === ";")?.index;
      return { line, start, bytes, comment: comment ?? line.length };
    });
}

/**
 * One line, with the part of it that is in `exp` marked.
 * @param {ReturnType<typeof splitLines>[number]} line
 * @param {WrittenExp | undefined} exp
 */
function markLine({ line, start, bytes, comment }, exp) {
  /** @param {number} offset */
  const index = (offset) => new TextDecoder().decode(bytes.subarray(0, Math.max(0, offset))).length;
  const [code, remark] = [line.slice(0, comment), html("i", {}, line.slice(comment))];
  if (!exp || exp.end <= start || exp.start > start + bytes.length) return [code, remark];
  const from = Math.max(index(exp.start - start), code.search(/\S|$/));
  const to = Math.max(from, Math.min(index(exp.end - start), code.trimEnd().length));
  const mark = from < to ? html("mark", {}, code.slice(from, to)) : "";
  return [code.slice(0, from), mark, code.slice(to), remark];
}

export class SourceView {
  #pane = byId("source");
  /** @type {ReturnType<typeof splitLines>[]} */
  #lines = [];
  #shown = { source: 1, block: -1 };
  /** The rows on the page, by the index of their line. @type {Map<number, HTMLElement>} */
  #rows = new Map();
  /** @type {number[]} */
  #marked = [];

  /** @param {State} state @param {(step: number) => void} go */
  constructor(state, go) {
    this.state = state;
    this.go = go;
  }

  show() {
    const { run, step } = this.state;
    const [exp, why] = markAt(run, step);
    const source = run.sources[exp?.source ?? this.#shown.source];
    if (!source) return;
    const lines = (this.#lines[source.id] ??= splitLines(source.text));
    const block = Math.max(1, exp ? Math.floor(exp.line / BLOCK_LINES) : this.#shown.block);
    if (source.id !== this.#shown.source || block !== this.#shown.block) {
      this.#shown = { source: source.id, block };
      byId("source-name").textContent = source.name;
      this.#lay(lines, (block - 1) * BLOCK_LINES, (block + 2) * BLOCK_LINES);
    }
    const stale = this.#marked;
    this.#marked = [...this.#rows.keys()].filter(
      (index) => exp && index >= exp.line - 1 && lines[index].start < exp.end,
    );
    for (const index of new Set([...stale, ...this.#marked])) {
      this.#rows.get(index)?.replaceChildren(...markLine(lines[index], exp));
    }
    byId("source-panel").dataset.mark = why;
    byId("mark-caption").replaceChildren(exp ? html("mark", {}, MARK_CAPTIONS[why]) : "");
    const mark = this.#pane.querySelector("mark");
    if (mark) reveal(this.#pane, mark);
  }

  /** @param {ReturnType<typeof splitLines>} lines @param {number} from @param {number} to */
  #lay(lines, from, to) {
    this.#rows.clear();
    const rows = lines.slice(from, to).map((line, at) => {
      const number = from + at + 1;
      const code = html("code", {}, ...markLine(line, undefined));
      const title = `Go to the next step on line ${number}`;
      const button = html("button", { title, tabindex: -1 }, `${number}`);
      button.addEventListener("click", () => this.#runTo(number));
      this.#rows.set(number - 1, code);
      // A remark that is lined up after code would only add blank rows if it wrapped.
      const isRemarked = line.comment < line.line.length && !/^\s*;/.test(line.line);
      return html("div", { class: isRemarked ? "line remarked" : "line" }, button, code);
    });
    this.#pane.replaceChildren(...rows);
  }

  /**
   * Goes to the next step whose EXP starts on `line`, or else to the first.
   * @param {number} line
   */
  #runTo(line) {
    const { run, step } = this.state;
    /** @param {number} from */
    const after = (from) =>
      run.find(from, 1, (record) => {
        const exp = run.written(record.exp);
        return exp?.line === line && exp.source === this.#shown.source;
      });
    this.go(after(step) ?? after(run.first - 1) ?? step);
  }
}
