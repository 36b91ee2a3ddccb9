// The program's text, with the expression that the machine is at marked in it.

import { html, reveal } from "./dom.js";

/** @import { Mark, Move, Scene, Source } from "./feed.js" */

/** A long source is shown a few such blocks of lines at a time. */
const BLOCK_LINES = 100;
/** Strings and characters are matched only so that a semicolon in them starts no comment. */
const COMMENTS = /"(?:\\.|[^"\\])*"|#\\.|;/g;

/**
 * The lines of `text`, with the UTF-8 offsets by which a mark names places.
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
 * @param {Mark | null} exp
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
  #pane = html("div", { id: "source", class: "pane", tabindex: 0 });
  #name = html("small", { id: "source-name" });
  #caption = html("small", { id: "mark-caption", class: "aside" });
  element = html(
    "section",
    { id: "source-panel" },
    html("h2", {}, "Source ", this.#name, this.#caption),
    this.#pane,
  );
  /** @type {Source} */
  #source = { name: "", text: "" };
  /** @type {ReturnType<typeof splitLines>} */
  #lines = [];
  #block = -1;
  /** The rows on the page, by the index of their line. @type {Map<number, HTMLElement>} */
  #rows = new Map();
  /** @type {number[]} */
  #marked = [];
  #move;

  /** @param {(move: Move) => void} move */
  constructor(move) {
    this.#move = move;
  }

  /** @param {Scene} scene */
  show({ mark }) {
    if (mark) this.#open(mark);
    const exp = mark?.caption ? mark : null;
    const [lines, stale] = [this.#lines, this.#marked];
    this.#marked = [...this.#rows.keys()].filter((index) => {
      const { start, bytes } = lines[index];
      return exp && start < exp.end && exp.start <= start + bytes.length;
    });
    for (const index of new Set([...stale, ...this.#marked])) {
      this.#rows.get(index)?.replaceChildren(...markLine(lines[index], exp));
    }
    this.element.dataset.mark = exp?.is_exp ? "exp" : "other";
    this.#caption.replaceChildren(exp ? html("mark", {}, exp.caption) : "");
    const first = this.#pane.querySelector("mark");
    if (first) reveal(this.#pane, first);
  }

  /**
   * Lays out the lines around `mark`, unless they are there.
   * @param {Mark} mark
   */
  #open({ source, start }) {
    if (source.text !== this.#source.text || source.name !== this.#source.name) {
      [this.#source, this.#lines, this.#block] = [source, splitLines(source.text), -1];
      this.#name.textContent = source.name;
    }
    const line = this.#lines.findLastIndex((line) => line.start <= start);
    const block = Math.max(1, Math.floor(line / BLOCK_LINES));
    if (block !== this.#block) this.#lay((block - 1) * BLOCK_LINES, (block + 2) * BLOCK_LINES);
    this.#block = block;
  }

  /** @param {number} from @param {number} to */
  #lay(from, to) {
    this.#rows.clear();
    const rows = this.#lines.slice(from, to).map((text, at) => {
      const [line, { start, bytes }] = [from + at + 1, text];
      const code = html("code", {}, ...markLine(text, null));
      const title = `Go to the next step on line ${line}`;
      const number = html("span", { class: "number", title }, `${line}`);
      const move = { source: this.#source.name, line, start, end: start + bytes.length };
      number.addEventListener("click", () => this.#move(move));
      this.#rows.set(line - 1, code);
      // A remark that is lined up after code would only add blank rows if it wrapped.
      const isRemarked = text.comment < text.line.length && !/^\s*;/.test(text.line);
      return html("div", { class: isRemarked ? "line remarked" : "line" }, number, code);
    });
    this.#pane.replaceChildren(...rows);
  }
}
