// Placing a diagram. A frame and the objects that it owns make a cluster: an object goes level with
// the pointer to it, a cdr to the right and a car beneath. The clusters of a frame's children run
// on in rows beneath it, as in the textbook's figures.

import { isPointer, piecesOf, pointedAt } from "./fold.js";
import { CELL, GRID, boxShape, captionShape, foldShape, frameShape } from "./shapes.js";
import { pieceShapes, procedureShape } from "./shapes.js";

/** @import { Diagram, EnvFrame, Pointer, Slot, Thing } from "../feed.js" */
/** @import { BoxShape, FoldShape, FrameShape, Point, Shape } from "./shapes.js" */

/**
 * An arrow from a dot, which is at `offset` in its shape. It leads to a frame, to a part of a thing
 * or straight to the next shape.
 * @typedef {{from: Shape, offset: Point, to: string | Pointer | Shape, kind: string, way?:
 *   "right" | "down"}} Link
 * @typedef {{head: FrameShape, shapes: Shape[], width: number, height: number}} Cluster
 */

/** The space for a short arrow, and that between two clusters. */
const [ARROW, CLUSTER_GAP] = [20, 30];
/** A list or row that is longer than this goes on beneath itself. */
const LONGEST_ROW = 640;

/** The name of the table for what only the registers and CTX hold. */
export const LOOSE = "in use";

export class Layout {
  /** @type {Shape[]} */ shapes = [];
  /** @type {Link[]} */ links = [];
  /** @type {Map<string, FrameShape>} */ frames = new Map();
  /** By `thing,pair`. @type {Map<string, Shape>} */ parts = new Map();
  /** The things that have a place, by index. @type {Set<number>} */ placed = new Set();
  width = 0;
  height = 0;
  /** The variable beside which a thing is drawn. @type {Map<number, Slot>} */
  #owners = new Map();
  /** The lower edge of the objects in the cluster that is being laid out. */
  #bottom = 0;
  #things;
  #pointedAt;
  #unfolded;

  /**
   * @param {Diagram} diagram
   * @param {{showsFinished: boolean, unfolded: Set<string>}} choices
   * @param {{width: number, height: number}} room
   */
  constructor(diagram, { showsFinished, unfolded }, room) {
    const frames = diagram.frames.filter(({ state }) => showsFinished || state !== "finished");
    const { loose: slots, things } = diagram;
    if (slots.length > 0) {
      frames.push({ ...frames[0], name: LOOSE, within: "global", slots, note: "", says: "" });
    }
    this.#things = things;
    this.#unfolded = unfolded;
    this.#pointedAt = pointedAt(diagram, frames);
    this.#chooseOwners(frames);
    const clusters = frames.map((frame) => this.#cluster(frame));

    // Of several widths, take the one that lets the picture be largest.
    const widths = [1, 1.15, 1.3, 1.5, 1.8, 2.2, 2.8].map((factor) => factor * room.width);
    const plans = widths.map((width) => arrange(clusters[0], clusters, width - 2 * CELL));
    /** @param {{width: number, height: number}} plan */
    const scale = ({ width, height }) => Math.min(1, room.width / width, room.height / height);
    const best = plans.reduce((best, plan) => (scale(plan) > scale(best) ? plan : best));
    for (const [{ shapes }, x, y] of best.places) {
      for (const shape of shapes) [shape.x, shape.y] = [shape.x + x + CELL, shape.y + y + CELL];
    }
    [this.width, this.height] = [best.width + 2 * CELL, best.height + 2 * CELL];
  }

  /**
   * A procedure is best drawn beside its own environment, and anything beside an unfinished frame.
   * @param {EnvFrame[]} frames
   */
  #chooseOwners(frames) {
    const slots = frames.flatMap((frame) =>
      frame.slots.flatMap((slot) => {
        if (!isPointer(slot.cell) || slot.cell[1] > 0) return [];
        const thing = this.#things[slot.cell[0]];
        const isHome = "env" in thing && thing.env === frame.name;
        return { slot, index: slot.cell[0], rank: isHome ? 0 : frame.state === "finished" ? 2 : 1 };
      }),
    );
    for (const { slot, index } of slots.sort((one, other) => one.rank - other.rank)) {
      if (!this.#owners.has(index)) this.#owners.set(index, slot);
    }
  }

  /** @param {EnvFrame} frame @returns {Cluster} */
  #cluster(frame) {
    const [head, first] = [frameShape(frame), this.shapes.length];
    this.shapes.push(head);
    this.frames.set(frame.name, head);
    this.#bottom = 0;
    let [y, lastDot] = [CELL, 0];
    for (const slot of frame.slots) {
      const { cell } = slot;
      const isOwner = isPointer(cell) && this.#canPlace(cell, slot);
      // An object needs a free lane above it, which an earlier variable's arrow must not take.
      if (isOwner) y = Math.max(y, Math.max(this.#bottom, lastDot) + ARROW);
      if (isPointer(cell)) lastDot = y + GRID;
      head.tops.push(y);
      if (isPointer(cell)) {
        const way = isOwner ? "right" : undefined;
        this.#point(head, [head.width - GRID, y + GRID], cell, way, [head.width + 2 * ARROW, y]);
      }
      y += CELL;
    }
    head.height = y + (frame.note ? CELL : frame.slots.length > 0 ? 0 : GRID);
    if (frame.within && frame.name !== LOOSE) {
      const kind = frame.is_direct ? "parent" : "ancestor";
      this.links.push({ from: head, offset: [CELL, 0], to: frame.within, kind });
    }
    const shapes = this.shapes.slice(first);
    const width = Math.max(...shapes.map((shape) => shape.x + shape.width));
    return { head, shapes, width, height: Math.max(head.height, this.#bottom + GRID) };
  }

  /** @param {Pointer} pointer @param {Slot} [slot] The variable that has the pointer. */
  #canPlace([index], slot) {
    return !this.placed.has(index) && (this.#owners.get(index) ?? slot) === slot;
  }

  /**
   * Adds an arrow. If it has a `way`, the thing that it leads to is placed at `place`.
   * @param {Shape} from
   * @param {Point} offset
   * @param {Pointer} to
   * @param {Link["way"]} way
   * @param {Point} place
   */
  #point(from, offset, to, way, place) {
    const isStraight = way !== undefined && to[1] === 0;
    this.links.push({
      from,
      offset,
      to,
      kind: isStraight ? "value" : "shared",
      ...(isStraight && { way }),
    });
    if (way) this.#placeThing(to[0], ...place);
  }

  /**
   * The recursion is bounded by the number of things in a diagram.
   * @param {number} index
   * @param {number} x
   * @param {number} y
   */
  #placeThing(index, x, y) {
    const thing = this.#things[index];
    this.placed.add(index);
    if (thing.kind === "list" || thing.kind === "row") return this.#placeItems(thing, index, x, y);
    const shape =
      thing.kind === "procedure"
        ? procedureShape(thing, [index, 0])
        : boxShape(
            thing,
            [index, 0],
            [{ label: thing.title }, ...(thing.env ? [envCell(index)] : [])],
          );
    this.#put(shape, x, y);
    const dot = shape.kind === "procedure" ? 1.5 * CELL : shape.width - GRID;
    if (thing.env)
      this.links.push({ from: shape, offset: [dot, GRID], to: thing.env, kind: "env" });
  }

  /** @param {Shape} shape @param {number} x @param {number} y */
  #put(shape, x, y) {
    [shape.x, shape.y] = [x, y];
    this.shapes.push(shape);
    if ("at" in shape) this.parts.set(`${shape.at}`, shape);
    this.#bottom = Math.max(this.#bottom, y + shape.height);
  }

  /**
   * @param {Thing & {kind: "list" | "row"}} thing
   * @param {number} index
   * @param {number} left
   * @param {number} y
   */
  #placeItems(thing, index, left, y) {
    const isOpen = this.#unfolded.has(thing.name);
    const pieces = piecesOf(thing, (at) => isOpen || this.#pointedAt.has(`${index},${at}`));
    const shapes = pieceShapes(thing, index, pieces);
    const gap = thing.kind === "list" ? ARROW : 0;
    /** @type {(BoxShape | FoldShape)[]} */
    let row = [];
    let x = left;
    shapes.forEach((shape, at) => {
      if (x > left && x + shape.width > left + LONGEST_ROW) {
        this.#hang(row, thing);
        [row, x, y] = [[], left, this.#bottom + ARROW];
      }
      const from = shapes[at - 1];
      if (from && thing.kind === "list") {
        /** @type {Point} */
        const offset = [from.width - (from.kind === "box" ? GRID : 0), GRID];
        this.links.push({
          from,
          offset,
          to: shape,
          kind: "value",
          ...(x > left && { way: "right" }),
        });
      }
      this.#put(shape, x, y);
      row.push(shape);
      x += shape.width + gap;
    });
    const notes = [
      ...(thing.kind === "list" && thing.caption ? [captionShape(thing.caption)] : []),
      ...(isOpen ? [foldShape(thing, "fold", true)] : []),
    ];
    const [last, tail] = [shapes[shapes.length - 1], "tail" in thing ? thing.tail : null];
    if (isPointer(tail)) {
      const way = notes.length === 0 && this.#canPlace(tail) ? "right" : undefined;
      this.#point(last, [last.width - GRID, GRID], tail, way, [x, y]);
    }
    for (const note of notes) {
      this.#put(note, Math.max(x, last.x + last.width + GRID), y);
      x = note.x + note.width + GRID;
    }
    if (isPointer(tail) && this.#canPlace(tail))
      this.#placeThing(tail[0], last.x, this.#bottom + ARROW);
    this.#hang(row, thing);
  }

  /**
   * Follows the items of a row from right to left, so that what hangs from one passes under what
   * hangs from later ones.
   * @param {(BoxShape | FoldShape)[]} row
   * @param {Thing} thing
   */
  #hang(row, thing) {
    for (const shape of row.toReversed()) {
      const item =
        shape.kind === "box" ? shape.cells.at(thing.kind === "list" ? 0 : -1) : undefined;
      if (!item || !isPointer(item.cell)) continue;
      const way = this.#canPlace(item.cell) ? "down" : undefined;
      const place = /** @type {Point} */ ([shape.x + item.left, this.#bottom + ARROW]);
      this.#point(shape, [item.left + GRID, GRID], item.cell, way, place);
    }
  }
}

/**
 * A cell that is drawn as a dot, for the pointer from a thing to its environment.
 * @param {number} index
 * @returns {Pointer}
 */
function envCell(index) {
  return [index, 0];
}

/**
 * Where `cluster` and those of the frames within it go, if their rows may be `most` wide.
 * @param {Cluster} cluster
 * @param {Cluster[]} all
 * @param {number} most
 * @returns {{places: [Cluster, number, number][], width: number, height: number}}
 */
function arrange(cluster, all, most) {
  /** @type {[Cluster, number, number][]} */
  const places = [[cluster, 0, 0]];
  let { width, height } = cluster;
  let [x, y] = [CELL, height + CLUSTER_GAP];
  for (const child of all.filter(({ head }) => head.frame.within === cluster.head.frame.name)) {
    const plan = arrange(child, all, most - CELL);
    if (x > CELL && x + plan.width > most) [x, y] = [CELL, height + CLUSTER_GAP];
    for (const [inner, left, top] of plan.places) places.push([inner, x + left, y + top]);
    [width, height] = [Math.max(width, x + plan.width), Math.max(height, y + plan.height)];
    x += plan.width + CLUSTER_GAP;
  }
  return { places, width, height };
}
