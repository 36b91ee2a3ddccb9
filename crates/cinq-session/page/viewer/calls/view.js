// The tree of calls, with the calls that are in progress picked out.

import { Canvas } from "../canvas.js";
import { button, counted, html, latest, svg } from "../dom.js";
import { NODE_HEIGHT, layOutTree, outcomeOf } from "./layout.js";

/** @import { Call, CallTree, Scene, Story } from "../feed.js" */
/** @import { TreeNode } from "./layout.js" */

/** In a tree with more calls than this, a repeat shows its own calls only while it is in progress. */
const SMALL_TREE = 30;

/** @param {TreeNode} node */
function drawEdge({ x, y, parent, call }) {
  if (!parent) return svg("g", {});
  const from = `M${parent.x} ${parent.y + NODE_HEIGHT}`;
  if (!call?.tail) return svg("path", { class: "edge", d: `${from}L${x} ${y}` });
  return svg(
    "g",
    {},
    svg("path", { class: "edge chain", d: `${from}L${x} ${y - 6}` }),
    svg("path", { class: "tip", d: `M${x} ${y}l-4-8h8Z` }),
  );
}

/** @param {TreeNode} node */
function drawNode({ x, y, width, lines, call }) {
  const top = y + (lines.length > 1 ? 13 : call ? 20 : 14);
  const isLeft = call?.outcome === "jump" || call?.outcome === "raise";
  const kinds = call ? ["call", call.repeats !== null && "repeat", isLeft && "left"] : ["fold"];
  return svg(
    "g",
    { class: kinds.filter(Boolean).join(" ") },
    call ? svg("title", {}, `${callInWords(call)}. Click to go to step ${call.step}.`) : "",
    svg("rect", { class: "body", x: x - width / 2, y, width, height: NODE_HEIGHT, rx: 5 }),
    ...lines.map((line, at) =>
      svg("text", { x, y: top + 14 * at, class: at > 0 ? "middle result" : "middle" }, line),
    ),
  );
}

/** @param {Call} call */
function callInWords(call) {
  const remarks = [call.tail && "a tail call", call.repeats !== null && "a repeat"];
  return [`${call.text} ${outcomeOf(call)}`, ...remarks.filter(Boolean)].join(", ");
}

/** @param {Call} call @param {number} step */
function isActive(call, step) {
  return call.step <= step && (call.end === null || step <= call.end);
}

export class CallsView {
  /** @type {HTMLElement} */
  #all = button("Unfold repeats", { "aria-pressed": "false" }, () => {
    this.#all.ariaPressed = `${this.#all.ariaPressed === "false"}`;
    this.#update();
  });
  /** @type {Canvas} */
  #canvas = new Canvas("tree", "The tree of calls", [this.#all], () => this.#update(true));
  element = this.#canvas.element;
  /** @type {CallTree | undefined} */
  #tree;
  /** @type {Set<Call>} */
  #closed = new Set();
  /** For each call that is drawn, its node and the edge that leads to it. @type {Map<Call, Element[]>} */
  #parts = new Map();
  #step = 0;
  #go;

  /** @param {(step: number) => void} go */
  constructor(go) {
    this.#go = go;
    this.#canvas.fileName = "calls";
  }

  /** @param {Scene} scene @param {() => Promise<Story>} story */
  async show({ step }, story) {
    const { tree } = await story();
    const isNew = tree !== this.#tree;
    [this.#tree, this.#step] = [tree, step];
    if (isNew) this.#describe(tree);
    this.#update(isNew);
  }

  #update(mustRedraw = false) {
    const [tree, step] = [this.#tree, this.#step];
    if (!tree) return;
    const repeats = tree.calls.filter((call) => call.repeats !== null && call.size > 0);
    this.#all.hidden = tree.calls.length <= SMALL_TREE || repeats.length === 0;
    const isFolded = !this.#all.hidden && this.#all.ariaPressed === "false";
    const closed = isFolded ? repeats.filter((call) => !isActive(call, step)) : [];
    if (
      mustRedraw ||
      closed.length !== this.#closed.size ||
      !closed.every((call) => this.#closed.has(call))
    ) {
      this.#closed = new Set(closed);
      this.#redraw(tree);
    }
    const drawn = [...this.#parts.keys()];
    const current = drawn.findLast((call) => isActive(call, step));
    for (const [call, parts] of this.#parts) {
      for (const part of parts) part.classList.toggle("active", isActive(call, step));
      parts[0].classList.toggle("later", call.step > step);
      parts[0].classList.toggle("current", call === current);
    }
    this.#canvas.reveal(this.#parts.get(current ?? drawn[Math.max(0, latest(drawn, step))])?.[0]);
  }

  /** @param {CallTree} tree */
  #redraw(tree) {
    const { nodes, ...size } = layOutTree(tree, this.#closed, this.#canvas.room.width);
    const [boxes, edges] = [nodes.map(drawNode), nodes.map(drawEdge)];
    this.#parts.clear();
    nodes.forEach(({ call }, at) => {
      if (!call) return;
      this.#parts.set(call, [boxes[at], edges[at]]);
      boxes[at].addEventListener("click", () => this.#go(call.step));
    });
    this.#canvas.draw(size, [svg("g", { "aria-hidden": "true" }, ...edges, ...boxes)]);
  }

  /**
   * The tree as nested lists. A chain of tail calls stays in one list.
   * @param {CallTree} tree
   */
  #describe({ calls, total, folded }) {
    const [roots, items] = /** @type {HTMLElement[][]} */ ([[], []]);
    calls.forEach((call, at) => {
      const link = button(callInWords(call), { tabindex: -1 }, () => this.#go(call.step));
      items[at] = html(
        "li",
        {},
        link,
        call.folded ? `, with ${counted(call.folded, "more call")}` : "",
      );
      const parent = items[call.parent ?? -1];
      if (call.tail && parent?.parentElement) parent.after(items[at]);
      else if (call.tail || !parent) roots.push(items[at]);
      else (parent.querySelector("ul") ?? parent.appendChild(html("ul", {}))).append(items[at]);
    });
    if (folded > 0) roots.push(html("li", {}, counted(folded, "more call")));
    this.#canvas.describe(roots);
    this.#canvas.annotate([
      `${counted(total, "call")}.`,
      calls.some(({ repeats }) => repeats !== null) ? "A dashed call repeats an earlier one." : "",
      calls.some(({ tail }) => tail) ? "An arrow is a tail call." : "",
      total > 0 ? "Click a call to go to it." : "",
    ]);
  }
}
