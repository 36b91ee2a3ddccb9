// What the program has written up to the present step.

import { byId, html } from "./dom.js";

/** @import { Run } from "./run.js" */

/** Only this many of the latest characters are shown. */
const OUTPUT_TAIL = 8000;

export class OutputView {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.text = run.closing.earlier_output;
    /** The length of the output after each step. */
    this.lengths = run.steps.map(({ output = [] }) => {
      for (const piece of output) this.text += piece.text;
      return this.text.length;
    });
    byId("output-panel").hidden = this.text === "";
  }

  /** @param {number} step */
  show(step) {
    const index = step - this.run.first;
    const end = this.lengths[index];
    const start = Math.max(0, end - OUTPUT_TAIL);
    const latest = Math.max(start, this.lengths[index - 1] ?? end);
    const pane = byId("output");
    const earlier = (start > 0 ? "…" : "") + this.text.slice(start, latest);
    pane.replaceChildren(earlier, html("b", {}, this.text.slice(latest, end)));
    pane.scrollTop = pane.scrollHeight;
  }
}
