// What the program has written. A page can hold only so much, so the start of long output is dropped.

import { byId, html } from "../../../cinq-session/page/viewer/dom.js";

/** @import { News } from "../engine/protocol.js" */

const [MOST_CHARACTERS, MOST_LINES, MOST_PIECES] = [100_000, 2000, 2000];

/** While output pours in, it is drawn once in this many milliseconds. */
const DRAWING_DELAY = 100;

export class Console {
  #element = byId("console");
  /** @type {[stream: string, text: string][]} */
  #pieces = [];
  #isCut = false;
  #timer = 0;

  clear() {
    [this.#pieces, this.#isCut] = [[], false];
    this.draw();
  }

  /** @param {NonNullable<News["output"]>} output */
  add({ pieces, is_cut }) {
    const all = is_cut ? pieces : [...this.#pieces, ...pieces];
    let [start, room] = [all.length, MOST_CHARACTERS];
    while (start > 0 && room > 0 && all.length - start < MOST_PIECES) {
      start -= 1;
      room -= all[start][1].length;
    }
    this.#pieces = all.slice(start);
    if (room < 0) this.#pieces[0] = [all[start][0], all[start][1].slice(-room)];
    this.#isCut ||= is_cut || start > 0 || room < 0;
    this.#timer ||= setTimeout(() => this.draw(), DRAWING_DELAY);
  }

  draw() {
    clearTimeout(this.#timer);
    this.#timer = 0;
    const shown = [];
    let room = MOST_LINES;
    for (const [stream, text] of this.#pieces.toReversed()) {
      const lines = text.split("\n");
      shown.push(html("span", { class: stream }, lines.slice(-room - 1).join("\n")));
      room -= lines.length - 1;
      if (room < 0) break;
    }
    if (this.#isCut || room < 0) shown.push(html("i", {}, "… earlier output is not shown\n"));
    this.#element.replaceChildren(...shown.reverse());
    this.#element.scrollTop = this.#element.scrollHeight;
  }
}
