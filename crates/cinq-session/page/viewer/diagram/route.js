// The paths of arrows. One that is not straight takes the cheapest way along the grid, found by A*.
// It never passes through a shape, and it runs along another arrow only if both have one target.

import { CELL, GRID } from "./shapes.js";

/** @import { Layout, Link } from "./layout.js" */
/** @import { Point, Rect, Shape } from "./shapes.js" */
/** @typedef {{points: Point[], kind: string}} Arrow */

/** Right, down, left and up. An even direction is level. */
const DIRECTIONS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];
const COST = { step: 3, sharedStep: 2, bend: 5, crossing: 6, overlap: 30 };

/** A search gives up after so many steps, and the arrow then goes straight to its target. */
const PATIENCE = 40_000;

/** @param {Layout} layout @returns {Arrow[]} */
export function routeArrows(layout) {
  const roads = new Roads(layout);
  const rank = ["value", "parent", "ancestor", "env", "shared"];
  /** @param {Link} link */
  const order = ({ way, kind }) => (way ? -1 : rank.indexOf(kind));
  return layout.links
    .toSorted((one, other) => order(one) - order(other))
    .flatMap((link) => {
      const { from, offset, to, kind, way } = link;
      const named = typeof to === "string" ? layout.frames.get(to) : layout.parts.get(`${to}`);
      const target = to instanceof Object && "kind" in to ? to : named;
      if (!target) return [];
      const [x, y] = [from.x + offset[0], from.y + offset[1]];
      const route = `${kind} ${target.x} ${target.y}`;
      /** @type {Point[]} */
      const points = way
        ? [[x, y], way === "right" ? [target.x, y] : [x, target.y]]
        : roads.search(link, target, route);
      roads.claim(points, route);
      return { points, kind };
    });
}

/**
 * The first free points on the ways out of a link's shape, each with its direction.
 * @param {Link} link
 * @returns {[Point, number][]}
 */
function exits({ from, offset, kind }) {
  const [x, y] = [from.x + offset[0], from.y + offset[1]];
  /** @type {[Point, number][]} */
  const [right, down, up] = [
    [[from.x + from.width + GRID, y], 0],
    [[x, from.y + from.height + GRID], 1],
    [[x, from.y - GRID], 3],
  ];
  if (kind === "parent" || kind === "ancestor" || from.kind === "procedure") return [up];
  if (from.kind === "frame" || from.kind === "fold") return [right];
  return offset[0] === from.width - GRID ? [right, down, up] : [down, up];
}

/**
 * Whether an arrow may end at `x` and `y`, on the edge of `target`.
 * @param {Shape} target
 * @param {string} kind
 * @param {number} x
 * @param {number} y
 */
function isEntrance(target, kind, x, y) {
  const [across, down] = [x - target.x, y - target.y];
  if (target.kind !== "frame") {
    const isUnder = across === GRID && down === CELL && target.kind !== "procedure";
    return isUnder || (across === GRID && down === 0) || (across === 0 && down === GRID);
  }
  const isBetween = 0 < across && across < target.width;
  if (kind !== "env") return isBetween && down === target.height;
  const isBeside = (across === 0 || across === target.width) && 0 < down && down < target.height;
  return isBeside || (isBetween && (down === 0 || down === target.height));
}

/** @param {Rect} rect @param {number} x @param {number} y */
function distance(rect, x, y) {
  const across = Math.max(0, rect.x - x, x - rect.x - rect.width);
  return (across + Math.max(0, rect.y - y, y - rect.y - rect.height)) / GRID;
}

class Roads {
  /** By point, and by whether it is level or upright: the route of the arrow that is there. */
  #taken = new Map();
  #columns;
  #blocked;
  #size;

  /** @param {Layout} layout */
  constructor({ shapes, width, height }) {
    this.#size = { width, height };
    this.#columns = width / GRID + 1;
    this.#blocked = new Uint8Array(this.#columns * (height / GRID + 1));
    // The last line of a long body hangs beneath its shape.
    const overhangs = shapes
      .filter((shape) => shape.kind === "procedure" && shape.lines.length > 2)
      .map(({ x, y, width }) => ({ x: x + 50, y: y + 40, width: width - 50, height: 0 }));
    for (const { x, y, width, height } of [...shapes, ...overhangs]) {
      for (let row = y; row <= y + height; row += GRID) {
        this.#blocked.fill(1, this.#index(x, row), this.#index(x + width, row) + 1);
      }
    }
  }

  /** @param {number} x @param {number} y */
  #index(x, y) {
    return (y / GRID) * this.#columns + x / GRID;
  }

  /** @param {Point[]} points @param {string} route */
  claim(points, route) {
    points.slice(1).forEach(([x, y], at) => {
      const [x0, y0] = points[at];
      if (x !== x0 && y !== y0) return;
      const [one, other] = [this.#index(x, y), this.#index(x0, y0)];
      const stride = y === y0 ? 1 : this.#columns;
      for (let index = Math.min(one, other); index <= Math.max(one, other); index += stride) {
        this.#taken.set(2 * index + (y === y0 ? 0 : 1), route);
      }
    });
  }

  /** @param {number} index @param {number} direction @param {string} route */
  #cost(index, direction, route) {
    const along = this.#taken.get(2 * index + (direction % 2));
    const across = this.#taken.get(2 * index + 1 - (direction % 2));
    const step = along === undefined ? COST.step : along === route ? COST.sharedStep : COST.overlap;
    return step + (across === undefined || across === route ? 0 : COST.crossing);
  }

  /**
   * @param {Link} link
   * @param {Shape} target
   * @param {string} route
   * @returns {Point[]}
   */
  search(link, target, route) {
    /** @typedef {{x: number, y: number, direction: number, cost: number, from?: Way}} Way */
    /** By the least that they can cost. @type {Way[][]} */
    const open = [];
    const seen = new Set();
    let least = Infinity;
    /** @param {Way} way */
    const offer = (way) => {
      const estimate = way.cost + COST.step * distance(target, way.x, way.y);
      (open[estimate] ??= []).push(way);
      least = Math.min(least, estimate);
    };
    for (const [[x, y], direction] of exits(link)) offer({ x, y, direction, cost: 0 });

    /** @type {Point} */
    const dot = [link.from.x + link.offset[0], link.from.y + link.offset[1]];
    while (least < open.length && seen.size < PATIENCE) {
      const way = open[least]?.pop();
      if (!way) {
        least += 1;
        continue;
      }
      const here = this.#index(way.x, way.y);
      if (way.from && this.#blocked[here]) {
        /** @type {Point[]} */
        const points = [[way.x, way.y]];
        for (let at = way; at.from; at = at.from) {
          if (at.from.direction !== at.direction) points.push([at.from.x, at.from.y]);
        }
        return [dot, ...points.reverse()];
      }
      if (seen.has(4 * here + way.direction)) continue;
      seen.add(4 * here + way.direction);
      for (const turn of [0, 1, 3]) {
        const direction = (way.direction + turn) % 4;
        const [x, y] = [
          way.x + GRID * DIRECTIONS[direction][0],
          way.y + GRID * DIRECTIONS[direction][1],
        ];
        if (x <= 0 || y <= 0 || x >= this.#size.width || y >= this.#size.height) continue;
        const index = this.#index(x, y);
        if (this.#blocked[index] && !isEntrance(target, link.kind, x, y)) continue;
        const bend = turn ? COST.bend + this.#cost(here, direction, route) : 0;
        offer({
          x,
          y,
          direction,
          cost: way.cost + bend + this.#cost(index, direction, route),
          from: way,
        });
      }
    }
    return [dot, [target.x, target.y + GRID]];
  }
}
