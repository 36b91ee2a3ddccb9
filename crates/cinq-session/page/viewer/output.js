// What the program has written up to the present step.

import { html } from "./dom.js";

/** @import { Scene } from "./feed.js" */

export class OutputView {
  #pane = html("pre", { id: "output", class: "pane", tabindex: 0 });
  element = html("section", { id: "output-panel" }, html("h2", {}, "Output"), this.#pane);

  /** @param {Scene} scene @param {boolean} hasOutput Whether the run writes anything at all. */
  show({ output: [earlier, latest] }, hasOutput) {
    this.element.hidden = !hasOutput && earlier + latest === "";
    this.#pane.replaceChildren(earlier, html("b", {}, latest));
    if (!this.element.hidden) this.#pane.scrollTop = this.#pane.scrollHeight;
  }
}
