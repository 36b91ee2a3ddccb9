// CTX as a list of frames, top first, with the middle of a deep one folded.

import { byId, counted, grouped, html } from "./dom.js";
import { largestPile } from "./landmarks.js";
import { envName } from "./print.js";

/** @import { Run } from "./run.js" */
/** @import { State } from "./state.js" */
/** @import { Frame } from "./trace.js" */

/** The frames above the fold, below it, and that each click on it brings out. */
const [ABOVE_FOLD, BELOW_FOLD, UNFOLDED] = [9, 2, 50];

/** @param {Frame} frame @param {number} depth @param {boolean} isNew */
function frameRow({ tag, text, waiting, env }, depth, isNew) {
  // Each side of the hole is cut short by itself, so that the hole stays in sight.
  const sides = waiting.match(/^(.*?)(□)(.*)$/s)?.slice(1) ?? [waiting];
  return html(
    "li",
    { class: isNew ? "frame new" : "frame", title: `${text}\n${waiting}` },
    html("span", { class: "depth" }, grouped(depth)),
    html("code", {}, ...sides.map((side, at) => html(at === 1 ? "b" : "span", {}, side))),
    html("span", { class: "tag" }, env ? `${envName(env)} ${tag}` : tag),
  );
}

/**
 * Says what most of the folded frames wait for.
 * @param {Run} run
 * @param {Frame[]} folded
 */
function foldText(run, folded) {
  const [more, pile] = [counted(folded.length, "more frame"), largestPile(folded)];
  if (!pile || pile.count === 1) return more;
  const who = pile.count === folded.length ? "all" : grouped(pile.count);
  const exp = run.written(pile.frame.hole);
  return `${more}, ${who} ${exp ? `waiting for ${exp.text}` : run.expText(pile.frame.hole)}`;
}

/** @param {State} state @param {number} [above] */
export function showStack(state, above = ABOVE_FOLD) {
  const { run, record } = state;
  const frames = [...run.chain(state.top)];
  const surplus = frames.length - above - BELOW_FOLD;
  // The fold takes the room of two frames.
  const folded = frames.splice(above, surplus > 2 ? surplus : 0);
  const rows = frames.map((frame, at) => {
    const depth = record.depth - at - (at < above ? 0 : folded.length);
    return frameRow(frame, depth, frame.id === record.push);
  });
  if (folded.length > 0) {
    const button = html("button", { title: "Show more frames" }, foldText(run, folded));
    button.addEventListener("click", () => showStack(state, above + UNFOLDED));
    rows.splice(above, 0, html("li", { class: "fold" }, button));
  }
  if (rows.length === 0) rows.push(html("li", { class: "nothing" }, "Empty: nothing is waiting."));
  byId("stack").replaceChildren(...rows);
}
