// The shapes of a diagram and their sizes. Edges and pointers lie on a grid, along which arrows run.

import { cut, grouped, textWidth } from "../dom.js";

/** @import { Cell, EnvFrame, Pointer, Thing } from "../feed.js" */
/** @import { Piece } from "./fold.js" */

/**
 * @typedef {{x: number, y: number, width: number, height: number}} Rect
 * @typedef {[x: number, y: number]} Point
 *
 * A compartment, `left` from the edge of its box. A `label` is no value.
 * @typedef {{left: number, width: number, cell: Cell, label?: boolean}} Compartment
 *
 * @typedef {Rect & {kind: "frame", frame: EnvFrame, tops: number[]}} FrameShape
 * @typedef {Rect & {kind: "box", thing: Thing, at: Pointer, cells: Compartment[]}} BoxShape
 * @typedef {Rect & {kind: "procedure", thing: Thing, at: Pointer, lines: string[]}} ProcedureShape
 * @typedef {Rect & {kind: "fold", thing: Thing, text: string, canToggle: boolean}} FoldShape
 * @typedef {Rect & {kind: "caption", text: string}} CaptionShape
 * @typedef {FrameShape | BoxShape | ProcedureShape | FoldShape | CaptionShape} Shape
 */

/** The grid, and the height of a cell. */
export const [GRID, CELL] = [10, 20];

/** @param {number} length */
export function onGrid(length) {
  return Math.ceil(length / GRID) * GRID;
}

/** @param {Cell} cell */
export function cellWidth(cell) {
  return typeof cell === "string" ? Math.max(CELL, onGrid(textWidth(cell) + 5)) : CELL;
}

const UNPLACED = { x: 0, y: 0, height: CELL };

/**
 * @param {Thing} thing
 * @param {Pointer} at
 * @param {(Cell | {label: string})[]} contents
 * @returns {BoxShape}
 */
export function boxShape(thing, at, contents) {
  let width = 0;
  const cells = contents.map((content) => {
    const label = content instanceof Object && "label" in content;
    const [cell, left] = [label ? content.label : content, width];
    width += cellWidth(cell);
    return { left, width: width - left, cell, label };
  });
  return { ...UNPLACED, kind: "box", thing, at, cells, width };
}

/**
 * Two circles, with the code beside them.
 * @param {Thing & {kind: "procedure"}} thing
 * @param {Pointer} at
 * @returns {ProcedureShape}
 */
export function procedureShape(thing, at) {
  // A long body breaks at a space, unless that would leave its first line short.
  const [, first, rest] =
    `body: ${thing.body}`.match(/^(.{0,29}$|.{18,29}(?= )|.{29}) ?(.*)$/su) ?? [];
  const lines = [`parameters: ${thing.parameters || "(none)"}`, first, cut(rest, 29)].filter(
    Boolean,
  );
  const width = 2.5 * CELL + onGrid(Math.max(...lines.map(textWidth)));
  return { ...UNPLACED, kind: "procedure", thing, at, lines, width, height: 1.5 * CELL };
}

/** @param {Thing} thing @param {string} text @param {boolean} canToggle @returns {FoldShape} */
export function foldShape(thing, text, canToggle) {
  return { ...UNPLACED, kind: "fold", thing, text, canToggle, width: cellWidth(`${text} `) };
}

/** @param {string} text @returns {CaptionShape} */
export function captionShape(text) {
  return { ...UNPLACED, kind: "caption", text, width: cellWidth(text) };
}

/**
 * The shapes of a list or row, in order.
 * @param {Thing & {kind: "list" | "row"}} thing
 * @param {number} index
 * @param {Piece[]} pieces
 */
export function pieceShapes(thing, index, pieces) {
  const shapes = pieces.map((piece, at) => {
    if ("count" in piece) return foldShape(thing, `${grouped(piece.count)} more`, piece.canOpen);
    const [position, cell] = piece.item;
    if (thing.kind === "list") {
      /** @type {Cell} */
      const cdr = at === pieces.length - 1 ? thing.tail : [index, position + 1];
      return boxShape(thing, [index, position], [cell, cdr]);
    }
    const isIndexed = position % GRID === 0 && position > 0;
    const label = thing.fields[position] ?? (isIndexed ? grouped(position) : undefined);
    return boxShape(thing, [index, -1], label ? [{ label: `${label}:` }, cell] : [cell]);
  });
  if (thing.kind === "row") shapes.unshift(boxShape(thing, [index, 0], [{ label: thing.title }]));
  return shapes;
}

/**
 * A frame, with room for its badge. Its height depends on what its variables point to.
 * @param {EnvFrame} frame
 * @returns {FrameShape}
 */
export function frameShape(frame) {
  const slots = frame.slots.map(({ name, cell }) => textWidth(`${name}: `) + cellWidth(cell) + 4);
  const title = textWidth(`${frame.name} ${frame.maker}`) + 38;
  const width = onGrid(Math.max(title, textWidth(frame.note) + 12, ...slots));
  return { ...UNPLACED, kind: "frame", frame, tops: [], width };
}
