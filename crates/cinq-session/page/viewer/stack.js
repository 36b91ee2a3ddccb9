// The registers, and CTX as a list of frames, top first, with the middle of a deep one folded.

import { button, counted, grouped, html } from "./dom.js";

/** @import { Scene, StackRow } from "./feed.js" */

/** The frames above the fold, below it, and that each click on it brings out. */
const [ABOVE_FOLD, BELOW_FOLD, UNFOLDED] = [9, 2, 50];

/** @param {StackRow} row @param {number} depth */
function frameRow({ tag, text, waiting, env }, depth) {
  // Each side of the hole is cut short by itself, so that the hole stays in sight.
  const sides = waiting.match(/^(.*?)(□)(.*)$/s)?.slice(1) ?? [waiting];
  return html(
    "li",
    { class: "frame", title: `${text}\n${waiting}` },
    html("span", { class: "depth" }, grouped(depth)),
    html("code", {}, ...sides.map((side, at) => html(at === 1 ? "b" : "span", {}, side))),
    html("span", { class: "tag" }, env ? `${env} ${tag}` : tag),
  );
}

/**
 * The label of a fold of `count` frames, of which `rows` are known.
 * @param {StackRow[]} rows
 * @param {number} count
 */
function foldText(rows, count) {
  const more = counted(count, "more frame");
  const isUniform = rows.length === count && rows.every(({ awaits }) => awaits === rows[0].awaits);
  return isUniform ? `${more}, all waiting for ${rows[0].awaits}` : more;
}

export class StackView {
  #label = html("code", { id: "label", title: "The label that the next step starts from" });
  #meaning = html("small", { id: "meaning" });
  #cells = ["exp", "env", "val", "clo", "ctx"].map((id) => html("dd", { id }));
  #list = html("ol", { id: "stack", class: "pane", tabindex: 0, "aria-label": "CTX, top first" });
  element = html(
    "div",
    { class: "canvas" },
    html("h2", {}, this.#label, this.#meaning),
    html(
      "dl",
      { id: "registers" },
      ...this.#cells.map((cell) => html("div", {}, html("dt", {}, cell.id.toUpperCase()), cell)),
    ),
    html("h2", {}, "CTX ", html("small", {}, "each frame waits for a value at □")),
    this.#list,
  );

  /** @param {Scene} scene */
  show(scene) {
    const { label, meaning, exp, env, val, clo } = scene.registers;
    const ctx = label === "HALT" ? null : counted(scene.depth, "frame");
    [exp, env, val, clo, ctx].forEach((text, at) => {
      const cell = this.#cells[at];
      cell.textContent = cell.title = text ?? "";
      cell.parentElement?.classList.toggle("dead", text === null);
    });
    this.#label.textContent = label;
    this.#meaning.textContent = meaning;
    this.#showFrames(scene, ABOVE_FOLD);
  }

  /** @param {Scene} scene @param {number} wanted The frames to show above the fold. */
  #showFrames(scene, wanted) {
    const { stack, depth } = scene;
    const below = stack.length === depth ? BELOW_FOLD : 0;
    // The fold takes the room of two frames.
    const above = Math.min(stack.length, depth - wanted - below > 2 ? wanted : depth);
    const rows = stack.slice(0, above).map((row, at) => frameRow(row, depth - at));
    if (above < depth) {
      const text = foldText(stack.slice(above, depth - below), depth - above - below);
      const unfold = () => {
        this.#showFrames(scene, above + UNFOLDED);
        this.#list.focus({ preventScroll: true });
      };
      const fold = above < stack.length ? button(text, {}, unfold) : html("span", {}, text);
      const bottom = stack.slice(depth - below).map((row, at) => frameRow(row, below - at));
      rows.push(html("li", { class: "fold" }, fold), ...bottom);
    }
    if (depth === 0) rows.push(html("li", { class: "nothing" }, "Empty: nothing is waiting."));
    this.#list.replaceChildren(...rows);
  }
}
