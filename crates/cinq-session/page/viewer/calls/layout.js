// Placing a tree of calls. Each subtree goes as close to its elder siblings as their outlines allow,
// and a parent is centred over its children. A tail call goes straight beneath its caller.

import { counted, cut, textWidth } from "../dom.js";

/** @import { Call, CallTree } from "../feed.js" */

/**
 * A call, or a count of folded calls. `x` is its middle and `y` its top.
 * @typedef {{call?: Call, lines: string[], width: number, x: number, y: number, parent?: TreeNode,
 *   children: TreeNode[], outline: [left: number, right: number][]}} TreeNode
 */

export const NODE_HEIGHT = 32;
const [LEVEL_HEIGHT, NODE_GAP, TREE_GAP, TREE_MARGIN] = [54, 8, 28, 10];

/** @type {Record<string, string>} */
const OUTCOMES = { jump: "left by a jump", raise: "left by a raise", unfinished: "unfinished" };

/** @param {string[]} lines @param {Call} [call] @returns {TreeNode} */
function treeNode(lines, call) {
  const width = Math.max(...lines.map(textWidth)) + 10;
  return { call, lines, width, x: 0, y: 0, children: [], outline: [] };
}

/** @param {Call} call */
export function outcomeOf({ result, outcome }) {
  return result === null ? OUTCOMES[outcome] : `⇒ ${result}`;
}

/**
 * Puts the children of `node` side by side, and notes how far it reaches at each level beneath it.
 * Until the tree is placed, a node's `x` is measured from its parent's.
 * @param {TreeNode} node
 */
function gather(node) {
  /** @type {TreeNode["outline"]} */
  const below = [];
  for (const child of node.children) {
    const gaps = child.outline.slice(0, below.length).map(([left], at) => below[at][1] - left);
    child.x = gaps.length > 0 ? Math.max(...gaps) + NODE_GAP : 0;
    child.outline.forEach(([left, right], at) => {
      below[at] = [below[at]?.[0] ?? left + child.x, right + child.x];
    });
  }
  const last = node.children.at(-1);
  const middle = last?.call?.tail ? last.x : (last?.x ?? 0) / 2;
  for (const child of node.children) child.x -= middle;
  node.outline = [[-node.width / 2, node.width / 2]];
  for (const [left, right] of below) node.outline.push([left - middle, right - middle]);
}

/**
 * The nodes of a tree in their places. The trees of top-level forms run on in rows.
 * @param {CallTree} tree
 * @param {Set<Call>} closed The calls whose own calls are only counted.
 * @param {number} room The width at which a row is full.
 */
export function layOutTree({ calls, folded }, closed, room) {
  const replaced = new Set(calls.filter(({ tail }) => tail).map(({ parent }) => parent));
  /** @param {number} count */
  const fold = (count) => treeNode([counted(count, "more call")]);
  const [nodes, open, folds] = /** @type {TreeNode[][]} */ ([[], [], []]);
  calls.forEach((call, at) => {
    const [parent, isClosed] = [open[call.parent ?? -1], closed.has(call)];
    if (call.parent !== null && !parent) return;
    // A chain of tail calls has one outcome, which stands at its end.
    const lines = [call.text, ...(replaced.has(at) && !isClosed ? [] : [outcomeOf(call)])];
    const node = {
      ...treeNode(
        lines.map((line) => cut(line, 30)),
        call,
      ),
      parent,
    };
    nodes.push(node);
    if (!isClosed) open[at] = node;
    const hidden = isClosed ? call.size : call.folded;
    if (hidden > 0) folds.push({ ...fold(hidden), parent: node });
  });
  nodes.push(...folds, ...(folded > 0 ? [fold(folded)] : []));
  for (const node of nodes) node.parent?.children.push(node);
  nodes.toReversed().forEach(gather);

  let [x, y, width, height] = [TREE_MARGIN, TREE_MARGIN, 0, 0];
  for (const node of nodes) {
    if (node.parent) {
      [node.x, node.y] = [node.x + node.parent.x, node.parent.y + LEVEL_HEIGHT];
      continue;
    }
    const left = Math.min(...node.outline.map((reach) => reach[0]));
    const right = Math.max(...node.outline.map((reach) => reach[1]));
    if (x > TREE_MARGIN && x + right - left > room) [x, y] = [TREE_MARGIN, height + TREE_GAP];
    [node.x, node.y] = [x - left, y];
    width = Math.max(width, x + right - left);
    height = Math.max(height, y + (node.outline.length - 1) * LEVEL_HEIGHT + NODE_HEIGHT);
    x += right - left + TREE_GAP;
  }
  return { nodes, width: width + TREE_MARGIN, height: height + TREE_MARGIN };
}
