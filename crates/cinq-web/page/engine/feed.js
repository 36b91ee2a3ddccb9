// The viewer's feed, from a run that a Worker holds.

/** @import { Feed, Move, MoveName, Outline } from "../../../cinq-session/page/viewer/feed.js" */
/** @import { Client } from "./client.js" */
/** @import { Heading } from "./protocol.js" */

/** @implements {Feed} */
export class LiveFeed {
  /** @type {Outline} */
  outline = { first: 0, last: 0, forms: [], jumps: [], has_output: false };
  /** @type {MoveName[]} */
  moves = ["start", "end", "previous-call", "next-call", "over", "finish", "deepest"];
  #client;
  #search;

  /**
   * @param {Client} client
   * @param {(from: number, heading: Heading) => Promise<number>} search Makes a
   *   move, which may be long enough to need stopping.
   */
  constructor(client, search) {
    this.#client = client;
    this.#search = search;
  }

  /** @param {number} step */
  scene(step) {
    return this.#client.ask("scene", { step });
  }

  /** @param {number} step */
  story(step) {
    return this.#client.ask("story", { step });
  }

  /** @param {number} from @param {number} to @param {number} most */
  depths(from, to, most) {
    const [first, last, buckets] = [from, to, most].map(Math.round);
    return this.#client.ask("depths", { from: first, to: last, most: buckets });
  }

  /** @param {number} from @param {Move} move */
  async find(from, move) {
    if (move === "start") return this.outline.first;
    if (move === "end") return this.outline.last;
    return this.#search(from, typeof move === "string" ? move : { line: [move.source, move.line] });
  }
}
