// The environment diagram, as a picture and in words.

import { Canvas } from "../canvas.js";
import { button, html, svg } from "../dom.js";
import { drawArrow, drawShape } from "./draw.js";
import { Layout } from "./layout.js";
import { routeArrows } from "./route.js";

/** @import { Diagram, Scene, Thing } from "../feed.js" */

export class DiagramView {
  #choices = { showsFinished: false, unfolded: new Set() };
  #finished = button(
    "Finished frames",
    { id: "finished", "aria-pressed": "false", title: "Keep the latest frames after they finish" },
    () => {
      this.#choices.showsFinished = !this.#choices.showsFinished;
      this.#finished.ariaPressed = `${this.#choices.showsFinished}`;
      this.#layOutAgain();
    },
  );
  /** @type {Canvas} */
  #canvas = new Canvas("diagram", "The environment diagram", [this.#finished], () =>
    this.#layOutAgain(),
  );
  element = this.#canvas.element;
  /** @type {Scene | undefined} */
  #scene;
  /** Most steps leave all this as it is. @type {{diagram: Diagram, layout: Layout, arrows: Element} | undefined} */
  #laidOut;

  /** @param {Scene} scene */
  show(scene) {
    this.#scene = scene;
    const { diagram } = scene;
    if (this.#laidOut?.diagram !== diagram) {
      const layout = new Layout(diagram, this.#choices, this.#canvas.room);
      const arrows = svg("g", { "aria-hidden": "true" }, ...routeArrows(layout).map(drawArrow));
      this.#laidOut = { diagram, layout, arrows };
      this.#describe(diagram, layout);
    }
    const { layout, arrows } = this.#laidOut;
    const shapes = layout.shapes.map((shape) => drawShape(shape, scene, (t) => this.#toggle(t)));
    this.#canvas.fileName = `environments-${scene.step}`;
    this.#canvas.draw(layout, [...shapes, arrows]);
    this.#canvas.reveal(this.#canvas.picture.querySelector(".env.current"));
  }

  #layOutAgain() {
    this.#laidOut = undefined;
    if (this.#scene) this.show(this.#scene);
  }

  /** @param {Thing} thing */
  #toggle({ name }) {
    const { unfolded } = this.#choices;
    if (!unfolded.delete(name)) unfolded.add(name);
    this.#layOutAgain();
    const folds = [...this.#canvas.picture.querySelectorAll(".fold")];
    const fold = folds.find((fold) => fold.getAttribute("data-thing") === name);
    if (fold instanceof SVGElement) fold.focus();
  }

  /** @param {Diagram} diagram @param {Layout} layout */
  #describe({ things, notes }, layout) {
    const frames = [...layout.frames.values()].map(({ frame }) => frame);
    /** @param {string} heading @param {string[]} sentences */
    const item = (heading, sentences) => {
      const said = sentences.filter(Boolean).map((sentence) => html("li", {}, sentence));
      return html("li", {}, heading, said.length > 0 ? html("ul", {}, ...said) : "");
    };
    const inner = things.filter(({ says }, at) => says && layout.placed.has(at));
    this.#canvas.describe([
      ...frames.map(({ says, slots, note }) =>
        item(says || "In use:", [...slots.map((slot) => slot.says), note]),
      ),
      ...(inner.length > 0
        ? [
            item(
              "Inside the data:",
              inner.map(({ says }) => says),
            ),
          ]
        : []),
    ]);
    const isAnyGrey = frames.some(({ state }) => state === "dropped");
    const grey = "Grey: the call is unfinished, but the machine has dropped its frame.";
    this.#canvas.annotate([...(isAnyGrey ? [grey] : []), ...notes]);
  }
}
