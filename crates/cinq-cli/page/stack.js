// CTX as a list of frames, top first, with the middle of a deep one folded.

import { byId, counted, grouped, html } from "./dom.js";

/** @import { Run } from "./run.js" */
/** @import { State } from "./state.js" */
/** @import { Frame } from "./trace.js" */

/** The frames above the fold, below it, and that each click on it brings out. */
const [ABOVE_FOLD, BELOW_FOLD, UNFOLDED] = [9, 2, 50];

/** @param {Frame} frame @param {number} depth @param {boolean} isNew */
function frameRow({ tag, text, waiting }, depth, isNew) {
  const parts = waiting.split(/(□)/).map((part) => (part === "□" ? html("b", {}, part) : part));
  return html(
    "li",
    { class: isNew ? "frame new" : "frame", title: `${text}\n${waiting}` },
    html("span", { class: "depth" }, grouped(depth)),
    html("code", {}, ...parts),
    html("span", { class: "tag" }, tag),
  );
}

/** Says what most of the folded frames wait for.
 * @param {Run} run @param {number} folded @param {Map<number, number>} holes */
function foldText(run, folded, holes) {
  const [hole, count] = [...holes].reduce((most, entry) => (entry[1] > most[1] ? entry : most));
  const who = count === folded ? "all" : grouped(count);
  const exp = run.written(hole);
  const what = exp ? `waiting for ${exp.text}` : run.expText(hole);
  return counted(folded, "more frame") + (count > 1 ? `, ${who} ${what}` : "");
}

/** @param {State} state @param {number} [above] */
export function showStack(state, above = ABOVE_FOLD) {
  const { run, record } = state;
  const folded = record.depth - above - BELOW_FOLD;
  const rows = [];
  /** How many of the folded frames wait for each expression. @type {Map<number, number>} */
  const holes = new Map();
  let depth = record.depth;
  for (const frame of run.chain(state.top)) {
    if (folded > 2 && depth > BELOW_FOLD && depth <= BELOW_FOLD + folded) {
      holes.set(frame.hole, (holes.get(frame.hole) ?? 0) + 1);
    } else {
      rows.push(frameRow(frame, depth, frame.id === record.push));
    }
    depth -= 1;
  }
  if (holes.size > 0) {
    const button = html("button", { title: "Show more frames" }, foldText(run, folded, holes));
    button.addEventListener("click", () => showStack(state, above + UNFOLDED));
    rows.splice(above, 0, html("li", { class: "fold" }, button));
  }
  if (rows.length === 0) rows.push(html("li", { class: "nothing" }, "Empty: nothing is waiting."));
  byId("stack").replaceChildren(...rows);
}
