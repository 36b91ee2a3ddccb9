// Placing the diagram. Environments go down the left as an indented tree. An object goes level
// with the first pointer to it: a cdr to the right, anything else on a new row below. So first
// pointers are straight and never cross, and each row holds one chain of boxes.

import { LOOSE } from "./select.js";

/** @import { Cell, Scene, Table } from "./select.js" */

/**
 * @typedef {{x: number, y: number, width: number, height: number}} Rect
 * @typedef {Rect & {cell: Cell}} PlacedCell
 * @typedef {Rect & {id: number, cells: PlacedCell[]}} Box
 * @typedef {Rect & {table: Table, slots: (PlacedCell & {name: string})[]}} PlacedTable
 * @typedef {{from: PlacedCell, to: Box, isSlot: boolean, way: "right" | "down" | "around"}} Link
 */

/** The height of a cell, the space between two rows of boxes, and the length of an arrow. */
export const [CELL, CHANNEL, ARROW] = [22, 20, 24];
/** The width of the diagram's margin, and the most that environments are indented in all. */
const [MARGIN, MOST_INDENT] = [6, 72];
/** The advance of the diagram's monospaced font. */
const CHARACTER = 7.85;

/** @param {string} text */
function textWidth(text) {
  const wide = text.match(/[\u1100-\u11ff\u2e80-\ud7a3\uff00-\uff60]/g)?.length ?? 0;
  return Math.ceil((text.length + wide) * CHARACTER) + 12;
}

/** @param {Cell} cell */
function cellWidth({ text }) {
  return Math.max(CELL, textWidth(text ?? ""));
}

/**
 * Parents before their children, each with its level.
 * @param {Table[]} tables
 * @param {number} [parent]
 * @returns {[Table, number][]}
 */
function nest(tables, parent, level = 0) {
  const children = tables.filter((table) => table.parent === parent);
  return children.flatMap((table) => [[table, level], ...nest(tables, table.id, level + 1)]);
}

export class Layout {
  /** @type {Map<number, PlacedTable>} */ tables = new Map();
  /** @type {Map<number, Box>} */ boxes = new Map();
  /** @type {Link[]} */ links = [];
  /** Where the next row starts. */
  bottom = MARGIN;

  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    const nested = nest(scene.tables);
    const indent = Math.min(18, MOST_INDENT / Math.max(...nested.map(([, level]) => level)));
    const slots = scene.tables.flatMap((table) => table.slots);
    this.valueWidth = Math.max(CELL, ...slots.map(({ cell }) => cellWidth(cell)));
    const rightOf = nested.map(([{ title, note, slots }, level]) => {
      const widths = slots.map(({ name }) => textWidth(name) + this.valueWidth);
      return level * indent + Math.max(textWidth(title) + 36, textWidth(note), ...widths);
    });
    /** The right edge of every environment. */
    this.edge = MARGIN + Math.max(...rightOf);
    for (const [table, level] of nested) this.#placeTable(table, MARGIN + level * indent);
  }

  /** @param {Table} table @param {number} x */
  #placeTable(table, x) {
    const y = this.bottom;
    const slots = [];
    this.bottom += CELL + 4;
    for (const { name, cell } of table.slots) {
      const isFirst = this.#isUnplaced(cell);
      if (table.id === LOOSE && !isFirst) continue;
      // A row of boxes needs a channel above it, for the arrows that come round to it.
      if (isFirst) this.bottom = Math.max(this.bottom, this.#lastRow() + CHANNEL);
      const width = this.valueWidth;
      const slot = { name, cell, x: this.edge - width, y: this.bottom, width, height: CELL };
      slots.push(slot);
      this.#follow(slot, true, "right", this.edge + 2 * ARROW, slot.y);
      this.bottom = Math.max(this.bottom, slot.y + CELL);
    }
    if (table.id === LOOSE && slots.length === 0) {
      this.bottom = y;
      return;
    }
    const end = table.note ? this.bottom + CELL : (slots.at(-1)?.y ?? y) + CELL + 4;
    this.tables.set(table.id, { table, slots, x, y, width: this.edge - x, height: end - y });
    this.bottom = Math.max(this.bottom, end) + CHANNEL;
  }

  /** The lower edge of the lowest box. */
  #lastRow() {
    return Math.max(-CHANNEL, ...[...this.boxes.values()].map((box) => box.y + CELL));
  }

  /** @param {Cell} cell */
  #isUnplaced({ ref }) {
    return ref !== undefined && this.scene.boxes.has(ref) && !this.boxes.has(ref);
  }

  /**
   * Links `from` to its object, which is placed at `x` and `y` if it has no place yet. The
   * recursion is bounded by the size of the scene.
   * @param {PlacedCell} from
   * @param {boolean} isSlot
   * @param {Link["way"]} way
   * @param {number} x
   * @param {number} y
   */
  #follow(from, isSlot, way, x, y) {
    const { ref = 0 } = from.cell;
    const [placed, cells] = [this.boxes.get(ref), this.scene.boxes.get(ref)];
    if (placed) this.links.push({ from, to: placed, isSlot, way: "around" });
    if (placed || !cells) return;

    /** @type {Box} */
    const box = { id: ref, x, y, width: 0, height: CELL, cells: [] };
    for (const cell of cells) {
      box.cells.push({ cell, x: x + box.width, y, width: cellWidth(cell), height: CELL });
      box.width += cellWidth(cell);
    }
    this.boxes.set(ref, box);
    this.links.push({ from, to: box, isSlot, way });
    this.bottom = Math.max(this.bottom, y + CELL);
    // From right to left, so that what hangs from a cell passes under what hangs from later ones.
    [...box.cells].reverse().forEach((cell, at) => {
      if (at === 0) this.#follow(cell, false, "right", x + box.width + ARROW, y);
      else this.#follow(cell, false, "down", cell.x, this.bottom + CHANNEL);
    });
  }
}
