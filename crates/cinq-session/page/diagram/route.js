// The paths of arrows. They run in the channels between rows, so none passes through a box.

import { CELL, CHANNEL } from "./layout.js";
import { LANE, Traffic, isClear } from "./traffic.js";

/** @import { Layout, Link, Rect } from "./layout.js" */
/** @typedef {[x: number, y: number]} Point */
/** @typedef {{points: Point[], kind: "value" | "shared" | "env" | "parent" | "ancestor"}} Arrow */

/** What crossing an arrow is worth, as the length of a detour that avoids it. */
const CROSSING = 60;

/**
 * Where a pointer starts.
 * @param {Rect} cell
 * @returns {Point}
 */
export function dotOf({ x, y, width }) {
  return [x + width - CELL / 2, y + CELL / 2];
}

/** @param {Layout} layout @returns {Arrow[]} */
export function routeArrows(layout) {
  const straight = layout.links.filter((link) => link.way !== "around").map(routeStraight);
  const traffic = new Traffic([...layout.boxes.values()]);
  for (const { points } of straight) traffic.claim(points);
  const around = layout.links.filter((link) => link.way === "around");
  const shared = around.map((link) => routeAround(link, layout, traffic));
  return [...straight, ...shared, ...routeEnvs(layout, traffic), ...routeParents(layout)];
}

/** @param {Link} link @returns {Arrow} */
function routeStraight({ from, to, way }) {
  const [x, y] = dotOf(from);
  return { kind: "value", points: [[x, y], way === "right" ? [to.x, y] : [x, to.y]] };
}

/**
 * A pointer to a box that something else placed: sharing, or a cycle.
 * @param {Link} link
 * @param {Layout} layout
 * @param {Traffic} traffic
 * @returns {Arrow}
 */
function routeAround({ from, to, isSlot }, layout, traffic) {
  const [x, y] = dotOf(from);
  const isUp = to.y < from.y;
  const isOwnCar = from.x === to.x && from.y === to.y && to.cells.length > 1;
  /** @type {Point} */
  const tip = [to.x + (isOwnCar ? to.width - 6 : 6), isUp ? to.y + CELL : to.y];
  const entry = tip[1] + (isUp ? CHANNEL : -CHANNEL) / 2;
  const exit = isSlot ? y : y + ((to.y > from.y ? 1 : -1) * (CELL + CHANNEL)) / 2;
  const isSameChannel = !isSlot && exit === entry;

  const blocking = traffic.between(exit, entry);
  const lanes = blocking.flatMap((r) => [r.x - LANE, r.x + r.width + LANE]);
  /** @param {number} lane */
  const cost = (lane) =>
    Math.abs(lane - x) + Math.abs(lane - tip[0]) + CROSSING * traffic.crossings(lane, exit, entry);
  const [lane] = [x, tip[0], ...lanes]
    .filter((lane) => lane > layout.edge && isClear(blocking, lane))
    .map((lane) => [lane, cost(lane)])
    .reduce((best, other) => (other[1] < best[1] ? other : best));

  const arrival = traffic.track(entry, lane, tip[0], to.id);
  const departure = isSameChannel ? arrival : isSlot ? y : traffic.track(exit, x, lane, to.id);
  /** @type {Point[]} */
  const points = [
    [x, y],
    [x, departure],
    [lane, departure],
    [lane, arrival],
    [tip[0], arrival],
    tip,
  ];
  traffic.claim(points, to.id);
  return { kind: "shared", points };
}

/**
 * Closures point back to their environments round the right of the boxes, along the row of the
 * title, which has no box. Those of one environment share a lane, and short lanes go innermost.
 * @param {Layout} layout
 * @param {Traffic} traffic
 * @returns {Arrow[]}
 */
function routeEnvs(layout, traffic) {
  const cells = [...layout.boxes.values()].flatMap((box) => box.cells);
  const bundles = [...layout.tables].map(([id, table]) => {
    const dots = cells.filter(({ cell }) => cell.env === id).map(dotOf);
    const ys = [table.y + CELL / 2, ...dots.map(([, y]) => y)];
    return { dots, goal: ys[0], top: Math.min(...ys), bottom: Math.max(...ys) };
  });
  bundles.sort((a, b) => a.bottom - a.top - (b.bottom - b.top));
  return bundles.flatMap(({ dots, goal, top, bottom }) => {
    if (dots.length === 0) return [];
    const blocking = traffic.between(top, bottom);
    let lane = 2 * LANE + Math.max(...blocking.map(({ x, width }) => (width > 0 ? x + width : 0)));
    while (!isClear(blocking, lane)) lane += LANE;
    traffic.claim([
      [lane, top],
      [lane, bottom],
    ]);
    return dots.map(([x, y]) => ({
      kind: "env",
      points: [
        [x, y],
        [lane, y],
        [lane, goal],
        [layout.edge, goal],
      ],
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
    return [
      {
        kind,
        points: [
          [x, level],
          [lane, level],
          [lane, parent.y + parent.height],
        ],
      },
    ];
  });
}
