// The room that boxes and arrows have taken, so that later arrows can keep clear of them.

/** @import { Rect } from "./layout.js" */
/** @import { Point } from "./route.js" */

/** The distance between two arrows that run upright side by side. */
export const LANE = 7;

/** Where an arrow may run level in a channel, from its middle, best first. */
const TRACKS = [0, -5, 5];

/** @param {Rect[]} blocking @param {number} lane */
export function isClear(blocking, lane) {
  return blocking.every(({ x, width }) => lane <= x - LANE || lane >= x + width + LANE);
}

export class Traffic {
  /**
   * Level stretches of arrows, each with the box that it leads to.
   * @type {{left: number, right: number, y: number, goal?: number}[]}
   */
  #levels = [];
  /** Boxes, and upright stretches of arrows, which have no width. */
  #obstacles;

  /** @param {Rect[]} boxes */
  constructor(boxes) {
    // The head of an arrow needs room before each box.
    this.#obstacles = boxes.map((box) => ({ ...box, x: box.x - LANE, width: box.width + LANE }));
  }

  /** @param {Point[]} points @param {number} [goal] */
  claim(points, goal) {
    points.slice(1).forEach(([x, y], at) => {
      const [x0, y0] = points[at];
      const height = Math.abs(y - y0);
      if (height > 0) this.#obstacles.push({ x, y: Math.min(y, y0), width: 0, height });
      else this.#levels.push({ left: Math.min(x, x0), right: Math.max(x, x0), y, goal });
    });
  }

  /**
   * The obstacles that reach between two heights.
   * @param {number} y1
   * @param {number} y2
   */
  between(y1, y2) {
    const [top, bottom] = [Math.min(y1, y2), Math.max(y1, y2)];
    return this.#obstacles.filter(({ y, height }) => y < bottom && y + height > top);
  }

  /**
   * How many arrows an upright one would cross.
   * @param {number} x
   * @param {number} y1
   * @param {number} y2
   */
  crossings(x, y1, y2) {
    const crossed = this.#levels.filter(({ left, right }) => left < x && x < right);
    return crossed.filter(({ y }) => (y - y1) * (y - y2) < 0).length;
  }

  /**
   * A height near `middle` at which an arrow overlaps none that leads to another box.
   * @param {number} middle
   * @param {number} x1
   * @param {number} x2
   * @param {number} goal
   */
  track(middle, x1, x2, goal) {
    const [from, to] = [Math.min(x1, x2) - LANE, Math.max(x1, x2) + LANE];
    const rivals = this.#levels.filter((l) => l.goal !== goal && l.left < to && l.right > from);
    return middle + (TRACKS.find((track) => rivals.every(({ y }) => y !== middle + track)) ?? 0);
  }
}
