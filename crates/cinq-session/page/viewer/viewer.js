// The viewer: controls, a sentence, the source and one large view, all at the present step of a feed.

import { CallsView } from "./calls/view.js";
import { Chart } from "./chart.js";
import { Controls } from "./controls.js";
import { DiagramView } from "./diagram/view.js";
import { clamp, html } from "./dom.js";
import { OutputView } from "./output.js";
import { ProcessView } from "./process.js";
import { SourceView } from "./source.js";
import { StackView } from "./stack.js";
import { Tabs } from "./tabs.js";

/** @import { Feed, Move, Scene, Story } from "./feed.js" */

/**
 * @typedef {object} ViewerOptions
 * @property {(scene: Scene, view: string) => void} [onShow] Told of each step that is shown.
 * @property {HTMLElement} [source] Takes the place of the source pane, as an editor might.
 */

export class Viewer {
  /** The step that is shown, or that is on its way. */
  step;
  /** @type {Scene | undefined} */
  scene;
  /** @type {Story | undefined} */
  #story;
  /** Whether something has been asked for since the drawing in progress began. */
  #isStale = false;
  /** @type {Promise<void> | undefined} */
  #drawing;
  /** Moves wait their turn, since each starts where the last one ends. */
  #moving = Promise.resolve();
  #options;
  #controls;
  #chart;
  #source;
  #output = new OutputView();
  #views;
  #tabs;

  /**
   * A document can hold one viewer. It listens to the document's keys while `root` is visible.
   * @param {HTMLElement} root
   * @param {Feed} feed
   * @param {ViewerOptions} [options]
   */
  constructor(root, feed, options = {}) {
    this.root = root;
    this.feed = feed;
    this.step = feed.outline.first;
    this.#options = options;
    /** @param {number} step */
    const go = (step) => void this.go(step);
    this.#chart = new Chart(this);
    this.#controls = new Controls(this, this.#chart);
    this.#source = options.source ? undefined : new SourceView((move) => this.move(move));
    this.#views = {
      process: new ProcessView(go),
      stack: new StackView(),
      environments: new DiagramView(),
      calls: new CallsView(go),
    };
    this.#tabs = new Tabs(this.#views, (view) => this.select(view));
    const source = options.source ?? this.#source?.element ?? "";
    const column = html("div", { class: "column" }, source, this.#output.element);
    root.classList.add("viewer");
    root.replaceChildren(
      this.#chart.element,
      this.#controls.element,
      html("div", { class: "panels" }, column, this.#tabs.element),
    );
  }

  /** The name of the large view. */
  get view() {
    return this.#tabs.selected;
  }

  /**
   * Chooses the large view: process, stack, environments or calls.
   * @param {string} view
   */
  select(view) {
    if (this.#tabs.select(view) && this.scene) this.#draw();
  }

  /**
   * Pauses, and shows `step`.
   * @param {number} step
   */
  go(step) {
    this.#controls.pause();
    return this.show(step);
  }

  /**
   * Pauses, and makes a move from the present step.
   * @param {Move | number} move A number goes that many steps on.
   */
  move(move) {
    this.#controls.pause();
    const make = async () => {
      const from = this.step;
      this.show(typeof move === "number" ? from + move : await this.feed.find(from, move));
    };
    this.#moving = this.#moving.then(make).catch(reportError);
    return this.#moving.then(() => this.#drawing);
  }

  /**
   * Shows `step`. If the feed is slow, the steps that are asked for meanwhile are passed over.
   * @param {number} step
   */
  show(step) {
    const { first, last } = this.feed.outline;
    this.step = clamp(step, first, last);
    return this.#draw();
  }

  /** Shows everything afresh, since the feed's outline has changed or it has another run. */
  refresh() {
    this.#story = undefined;
    this.#chart.forget();
    return this.show(this.step);
  }

  #draw() {
    this.#isStale = true;
    const catchUp = async () => {
      try {
        while (this.#isStale) await this.#drawOnce();
      } finally {
        this.#drawing = undefined;
      }
    };
    return (this.#drawing ??= catchUp());
  }

  async #drawOnce() {
    this.#isStale = false;
    const scene = (this.scene = await this.feed.scene(this.step));
    if (!this.#isStale) this.step = scene.step;
    this.#controls.show(scene);
    this.#source?.show(scene);
    this.#output.show(scene, this.feed.outline.has_output);
    const view = this.#views[/** @type {"process"} */ (this.view)];
    await view.show(scene, () => this.#storyOf(scene.step));
    await this.#chart.show(scene);
    this.#options.onShow?.(scene, this.view);
  }

  /** @param {number} step */
  async #storyOf(step) {
    const story = this.#story;
    if (story && story.first <= step && step <= story.last) return story;
    return (this.#story = await this.feed.story(step));
  }
}
