// Which items of a long list or row are in view, until it is unfolded.

/** @import { Cell, Diagram, EnvFrame, Item, Pointer } from "../feed.js" */

/**
 * An item, or a fold that stands for `count` of them. It can be opened if any of those is known.
 * @typedef {{item: Item} | {count: number, canOpen: boolean}} Piece
 */

/** A thing with no more items than `WHOLE` is never folded. */
const [WHOLE, LEADING, TRAILING] = [7, 4, 2];

/** @param {Cell} cell @returns {cell is Pointer} */
export function isPointer(cell) {
  return Array.isArray(cell);
}

/**
 * The pairs that something points to, each as `thing,pair`.
 * @param {Diagram} diagram
 * @param {EnvFrame[]} frames Those that are drawn.
 */
export function pointedAt({ things }, frames) {
  const inThings = things.flatMap((thing) => [
    ...("items" in thing ? thing.items.map(([, cell]) => cell) : []),
    ...("tail" in thing ? [thing.tail] : []),
  ]);
  const inFrames = frames.flatMap(({ slots }) => slots.map(({ cell }) => cell));
  return new Set([...inThings, ...inFrames].filter(isPointer).map(String));
}

/**
 * @param {{items: Item[], length: number}} thing
 * @param {(position: number) => boolean} isWanted Whether an item must stay in view.
 * @returns {Piece[]}
 */
export function piecesOf({ items, length }, isWanted) {
  /** @type {Piece[]} */
  const pieces = [];
  /** @type {Item[]} */
  let hidden = [];
  let next = 0;
  /** @param {number} position */
  function foldUpTo(position) {
    // A fold takes the room of one item.
    if (position - next === 1 && hidden.length === 1) pieces.push({ item: hidden[0] });
    else if (position > next) pieces.push({ count: position - next, canOpen: hidden.length > 0 });
    [hidden, next] = [[], position + 1];
  }
  for (const item of items) {
    const [position] = item;
    if (
      length <= WHOLE ||
      position < LEADING ||
      position >= length - TRAILING ||
      isWanted(position)
    ) {
      foldUpTo(position);
      pieces.push({ item });
    } else hidden.push(item);
  }
  foldUpTo(length);
  return pieces;
}
