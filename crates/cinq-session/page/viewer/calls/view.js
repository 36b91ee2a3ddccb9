// The tree of calls, with the calls that are in progress picked out.

import { Canvas } from "../canvas.js";
import { button, counted, html, latest, svg } from "../dom.js";
import { NODE_HEIGHT, layOutTree, outcomeOf } from "./layout.js";

/** @import { Call, CallTree, Scene, Story } from "../feed.js" */
/** @import { TreeNode } from "./layout.js" */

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

export class CallsView {
  #canvas = new Canvas("tree", "The tree of calls", [], () => this.#redraw());
  element = this.#canvas.element;
  /** @type {CallTree | undefined} */
  #tree;
  /** By call, its node and the edge that leads to it. @type {Element[][]} */
  #parts = [];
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
    if (isNew) this.#redraw();
    else this.#highlight(tree);
  }

  #redraw() {
    const tree = this.#tree;
    if (!tree) return;
    const { nodes, ...size } = layOutTree(tree, this.#canvas.room.width);
    this.#parts = nodes.map((node) => [drawNode(node), drawEdge(node)]);
    tree.calls.forEach(({ step }, at) => {
      this.#parts[at][0].addEventListener("click", () => this.#go(step));
    });
    const layers = [1, 0].map((layer) => this.#parts.map((parts) => parts[layer]));
    this.#canvas.draw(size, [svg("g", { "aria-hidden": "true" }, ...layers.flat())]);
    this.#highlight(tree);
  }

  /** @param {CallTree} tree */
  #highlight({ calls }) {
    const step = this.#step;
    /** @param {Call} call */
    const isActive = (call) => call.step <= step && (call.end === null || step <= call.end);
    const current = calls.slice(0, latest(calls, step) + 1).findLastIndex(isActive);
    calls.forEach((call, at) => {
      for (const part of this.#parts[at]) part.classList.toggle("active", isActive(call));
      this.#parts[at][0].classList.toggle("later", call.step > step);
      this.#parts[at][0].classList.toggle("current", at === current);
    });
    this.#canvas.reveal(this.#parts[current < 0 ? Math.max(0, latest(calls, step)) : current]?.[0]);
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
