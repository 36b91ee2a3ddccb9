// The process: the whole pending computation at each call and return, a line each.

import { button, counted, html, latest, reveal } from "./dom.js";

/** @import { Line, Scene, Story } from "./feed.js" */

/** A long process is shown a few such blocks of lines at a time. */
const PROCESS_BLOCK = 150;

export class ProcessView {
  element = html("div", {
    id: "process",
    class: "pane",
    tabindex: 0,
    role: "group",
    "aria-label": "The process. Up and Down move by a line.",
  });
  /** @type {Line[]} */
  #lines = [];
  /** The index of the present line, and of the first that is laid out. */
  #now = -1;
  #from = -1;
  /** @type {HTMLElement[]} */
  #rows = [];
  #go;

  /** @param {(step: number) => void} go */
  constructor(go) {
    this.#go = go;
    this.element.addEventListener("keydown", (event) => {
      const line = this.#lines[this.#now + ({ ArrowUp: -1, ArrowDown: 1 }[event.key] ?? NaN)];
      if (!line) return;
      event.preventDefault();
      go(line.step);
    });
  }

  /** @param {Scene} scene @param {() => Promise<Story>} story */
  async show({ step }, story) {
    const { lines } = await story();
    this.#now = latest(lines, step);
    const from = Math.max(0, Math.floor(this.#now / PROCESS_BLOCK) - 1) * PROCESS_BLOCK;
    if (lines !== this.#lines || from !== this.#from) this.#lay(lines, from);
    this.#rows.forEach((row, at) => {
      row.classList.toggle("later", from + at > this.#now);
      row.ariaCurrent = from + at === this.#now ? "step" : null;
    });
    const current = this.#rows[Math.max(0, this.#now - from)];
    if (current) reveal(this.element, current);
  }

  /** @param {Line[]} lines @param {number} from */
  #lay(lines, from) {
    [this.#lines, this.#from] = [lines, from];
    const to = from + 3 * PROCESS_BLOCK;
    this.#rows = lines.slice(from, to).map(({ step, text, note, starts_form }) => {
      const attributes = { class: starts_form ? "starts" : "", title: `Go to step ${step}` };
      const row = html(
        "li",
        attributes,
        note ? html("small", {}, note) : "",
        html("code", {}, text),
      );
      // A drag that selects some text is no click.
      row.addEventListener("click", () => getSelection()?.type === "Range" || this.#go(step));
      return row;
    });
    /** @param {number} count @param {string} noun @param {Line} line */
    const more = (count, noun, line) =>
      count > 0 ? button(counted(count, noun), {}, () => this.#go(line.step)) : "";
    const none = html("p", { class: "nothing" }, "These steps call no procedure of the program.");
    this.element.replaceChildren(
      more(from, "earlier line", lines[from - 1]),
      lines.length > 0 ? html("ol", {}, ...this.#rows) : none,
      more(lines.length - to, "later line", lines[to]),
    );
  }
}
