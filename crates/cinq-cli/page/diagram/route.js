// The paths of arrows. They run in the channels between rows, so none passes through a box.

import { CELL, CHANNEL } from "./layout.js";

/** @import { Layout, Link, PlacedCell, Rect } from "./layout.js" */
/** @typedef {[x: number, y: number]} Point */
/** @typedef {{points: Point[], kind: "value" | "shared" | "env" | "parent" | "ancestor"}} Arrow */

/** The distance between two arrows that run side by side. */
const LANE = 7;

/** Where a pointer starts. @param {Rect} cell @returns {Point} */
export function dotOf({ x, y, width }) {
  return [x + width - CELL / 2, y + CELL / 2];
}

/** @param {Layout} layout @returns {Arrow[]} */
export function routeArrows(layout) {
  /** Boxes, and the upright stretches of the arrows so far. @type {Rect[]} */
  const obstacles = [...layout.boxes.values()];
  const straight = layout.links.filter((link) => link.way !== "around").map(routeStraight);
  for (const { points: [[x, top], [, bottom]] } of straight) {
    if (bottom > top) obstacles.push({ x, y: top, width: 0, height: bottom - top });
  }
  const around = layout.links.filter((link) => link.way === "around");
  const shared = around.map((link) => routeAround(link, layout, obstacles));
  return [...straight, ...shared, ...routeEnvs(layout, obstacles), ...routeParents(layout)];
}

/** @param {Link} link @returns {Arrow} */
function routeStraight({ from, to, way }) {
  const [x, y] = dotOf(from);
  return { kind: "value", points: [[x, y], way === "right" ? [to.x, y] : [x, to.y]] };
}

/** The obstacles that reach between two heights.
 * @param {Rect[]} obstacles @param {number} y1 @param {number} y2 */
function between(obstacles, y1, y2) {
  const [top, bottom] = [Math.min(y1, y2), Math.max(y1, y2)];
  return obstacles.filter(({ y, height }) => y < bottom && y + height > top);
}

/** Claims the upright lane at `x`. @param {Rect[]} obstacles @param {number} x @param {number[]} ys */
function claim(obstacles, x, ys) {
  obstacles.push({ x, y: Math.min(...ys), width: 0, height: Math.max(...ys) - Math.min(...ys) });
}

/** A pointer to a box that something else placed: sharing, or a cycle.
 * @param {Link} link @param {Layout} layout @param {Rect[]} obstacles @returns {Arrow} */
function routeAround({ from, to, isSlot }, layout, obstacles) {
  const [x, y] = dotOf(from);
  const isUp = to.y < from.y;
  const rise = CHANNEL * 0.65;
  /** @type {Point} */
  const tip = isUp ? [to.x + 4, to.y + CELL] : [to.x + 5, to.y];
  const arrival = isUp ? tip[1] + rise : tip[1] - rise;
  const departure = isSlot ? y : to.y > from.y ? from.y + CELL + CHANNEL - rise : from.y - CHANNEL + rise;
  const lanes = [tip[0], ...(isSlot ? [] : [x])];
  const blocking = between(obstacles, departure, arrival);
  for (const { x: left, width } of blocking) lanes.push(left - LANE, left + width + LANE);
  /** @param {number} lane */
  const isFree = (lane) =>
    lane > layout.edge &&
    blocking.every(({ x: left, width }) => lane <= left - LANE || lane >= left + width + LANE);
  /** @param {number} lane */
  const detour = (lane) => Math.abs(lane - x) + Math.abs(lane - tip[0]);
  const lane = lanes.filter(isFree).sort((a, b) => detour(a) - detour(b))[0];
  claim(obstacles, lane, [departure, arrival]);
  const level = to.y === from.y ? arrival : departure;
  return {
    kind: "shared",
    points: [[x, y], [x, level], [lane, level], [lane, arrival], [tip[0], arrival], tip],
  };
}

/**
 * Closures point back to their environments round the right of the boxes, along the row of the
 * title, which has no box. Those of one environment share a lane, and short lanes go innermost.
 * @param {Layout} layout @param {Rect[]} obstacles @returns {Arrow[]}
 */
function routeEnvs(layout, obstacles) {
  /** @type {PlacedCell[]} */
  const cells = [...layout.boxes.values()].flatMap((box) => box.cells);
  const bundles = [...layout.tables].map(([id, table]) => {
    const dots = cells.filter(({ cell }) => cell.env === id).map(dotOf);
    const ys = [table.y + CELL / 2, ...dots.map(([, y]) => y)];
    return { dots, goal: ys[0], top: Math.min(...ys), bottom: Math.max(...ys) };
  });
  bundles.sort((a, b) => a.bottom - a.top - (b.bottom - b.top));
  return bundles.flatMap(({ dots, goal, top, bottom }) => {
    if (dots.length === 0) return [];
    const lane = 2 * LANE + Math.max(...between(obstacles, top, bottom).map((r) => r.x + r.width));
    claim(obstacles, lane - LANE / 2, [top, bottom]);
    return dots.map(([x, y]) => ({
      kind: "env",
      points: [[x, y], [lane, y], [lane, goal], [layout.edge, goal]],
    }));
  });
}

/** @param {Layout} layout @returns {Arrow[]} */
function routeParents({ tables }) {
  return [...tables.values()].flatMap(({ table, x, y }) => {
    const parent = table.parent === undefined ? undefined : tables.get(table.parent);
    if (!parent) return [];
    const [lane, level] = [(parent.x + x) / 2, y + CELL / 2];
    const kind = table.isDirect ? "parent" : "ancestor";
    return [{ kind, points: [[x, level], [lane, level], [lane, parent.y + parent.height]] }];
  });
}
