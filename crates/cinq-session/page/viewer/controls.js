// The buttons and keys, playing, and the sentence that says what the last step did.

import { button, fill, grouped, html } from "./dom.js";
import { VIEW_NAMES } from "./tabs.js";

/** @import { Chart } from "./chart.js" */
/** @import { Scene } from "./feed.js" */
/** @import { Viewer } from "./viewer.js" */

/**
 * The action of each key.
 * @type {Record<string, string>}
 */
const KEYS = {
  ArrowLeft: "back",
  ArrowRight: "step",
  "Shift+ArrowLeft": "back-ten",
  "Shift+ArrowRight": "step-ten",
  Home: "start",
  End: "end",
  " ": "play",
  r: "rewind",
  "[": "previous-call",
  "]": "next-call",
  n: "over",
  f: "finish",
  d: "deepest",
  c: "next-jump",
  C: "previous-jump",
  "+": "zoom-in",
  "=": "zoom-in",
  "-": "zoom-out",
  ...Object.fromEntries(VIEW_NAMES.map((view, at) => [at + 1, view])),
};

/** Each button's action, label and title. */
const MOVE_BUTTONS = [
  ["start", "Start", "The first step (Home)"],
  ["previous-call", "« Call", "The previous call ([)"],
  ["back", "‹ Back", "One step back (←)"],
  ["step", "Step ›", "One step on (→)"],
  ["next-call", "Call »", "The next call (])"],
  ["end", "End", "The last step (End)"],
];

/** In steps a second. */
const [SPEEDS, USUAL_SPEED] = [[1, 4, 15, 100, 1000, 10000], 15];

/**
 * Whether the browser, a dialog or the focused control has its own use for a key.
 * @param {KeyboardEvent} event
 */
export function isTaken(event) {
  const { key, target, ctrlKey, metaKey, altKey } = event;
  // Many keyboards need AltGr, which counts as Ctrl and Alt, for brackets.
  if ((ctrlKey || metaKey || altKey) && !event.getModifierState("AltGraph")) return true;
  if (event.defaultPrevented || document.querySelector("dialog[open]:not(.enlarged)")) return true;
  const takers = "input, select, textarea, [contenteditable]";
  const pressed = key === " " ? `${takers}, button, summary, [role=button]` : takers;
  return target instanceof Element && target.closest(pressed) !== null;
}

export class Controls {
  /** 1 or -1 while playing. */
  #direction = 0;
  #frame = 0;
  #viewer;
  /** @type {Record<string, () => void>} */
  #actions;
  #play;
  #rewind;
  #speed = /** @type {HTMLSelectElement} */ (
    html("select", { id: "speed", "aria-label": "Steps a second" })
  );
  #field = /** @type {HTMLInputElement} */ (html("input", { id: "step", type: "number" }));
  #last = html("span", { id: "last" });
  #rule = html("code", { id: "rule", title: "The rule of the last step" });
  #sentence = html("span", { id: "sentence" });
  #account = html("p", { id: "account", tabindex: 0 }, this.#rule, " ", this.#sentence);

  /** @param {Viewer} viewer @param {Chart} chart */
  constructor(viewer, chart) {
    this.#viewer = viewer;
    this.#actions = {
      ...Object.fromEntries(viewer.feed.moves.map((move) => [move, () => viewer.move(move)])),
      ...Object.fromEntries(VIEW_NAMES.map((view) => [view, () => viewer.select(view)])),
      back: () => viewer.move(-1),
      step: () => viewer.move(1),
      "back-ten": () => viewer.move(-10),
      "step-ten": () => viewer.move(10),
      play: () => this.#toggle(1),
      rewind: () => this.#toggle(-1),
      "zoom-in": () => chart.zoom(2),
      "zoom-out": () => chart.zoom(0.5),
    };
    this.#play = fill(this.#button(["play", "Play", "Play or pause (Space)"]), { id: "play" });
    this.#rewind = fill(this.#button(["rewind", "Rewind", "Play backwards (R)"]), { id: "rewind" });
    for (const speed of SPEEDS) {
      this.#speed.add(new Option(`${grouped(speed)}/s`, `${speed}`, false, speed === USUAL_SPEED));
    }
    const deepest = this.#button(["deepest", "Deepest", "The deepest step (D)"]);
    const zooms = [
      ["zoom-out", "−", "Zoom the chart out (-)"],
      ["zoom-in", "+", "Zoom the chart in (+)"],
    ].map((zoom) => fill(this.#button(zoom), { "aria-label": zoom[2] }));
    const nav = html(
      "nav",
      { "aria-label": "Move through the run" },
      html("div", { class: "group" }, ...MOVE_BUTTONS.map((move) => this.#button(move))),
      html("div", { class: "group" }, this.#rewind, this.#play, this.#speed, deepest),
      html("p", { class: "aside" }, html("label", {}, "Step ", this.#field), " of ", this.#last),
      html("div", { class: "group zooms" }, ...zooms),
    );
    this.element = html("div", { id: "transport" }, nav, this.#account);
    this.pause();

    const field = this.#field;
    field.addEventListener("focus", () => this.pause());
    field.addEventListener("change", () =>
      viewer.go(field.value ? Math.round(+field.value) : viewer.step),
    );
    document.addEventListener("keydown", (event) => {
      const name = (event.shiftKey && KEYS[`Shift+${event.key}`]) || KEYS[event.key];
      const isVisible = this.element.getClientRects().length > 0;
      if (!this.#actions[name] || !isVisible || isTaken(event)) return;
      event.preventDefault();
      this.#actions[name]();
    });
  }

  /** @param {string[]} description */
  #button([action, label, title]) {
    const element = button(label, { "data-action": action, title }, () => this.#actions[action]());
    element.hidden = !(action in this.#actions);
    return element;
  }

  /** @param {Scene} scene */
  show({ step, rule, sentence }) {
    const { first, last } = this.#viewer.feed.outline;
    fill(this.#field, { min: first, max: last });
    this.#field.value = `${step}`;
    this.#field.style.width = `${`${last}`.length + 5}ch`;
    this.#last.textContent = grouped(last);
    this.#rule.textContent = rule;
    if (this.#sentence.textContent !== sentence) this.#sentence.textContent = sentence;
  }

  pause() {
    this.#head(0);
  }

  /**
   * Plays in `direction`, or pauses if it already does.
   * @param {1 | -1} direction
   */
  #toggle(direction) {
    const viewer = this.#viewer;
    if (this.#direction === direction) return this.pause();
    const { first, last } = viewer.feed.outline;
    const goal = () => viewer.feed.outline[direction > 0 ? "last" : "first"];
    if (viewer.step === goal()) viewer.show(direction > 0 ? first : last);
    this.#head(direction);
    let [then, owed] = [performance.now(), 1];
    const tick = () => {
      const now = performance.now();
      // A tab that was hidden goes on from where it was.
      owed += (Math.min(now - then, 250) * Number(this.#speed.value)) / 1000;
      if (owed >= 1) viewer.show(viewer.step + direction * Math.floor(owed));
      [then, owed] = [now, owed % 1];
      if (viewer.step === goal()) this.pause();
      else this.#frame = requestAnimationFrame(tick);
    };
    tick();
  }

  /** @param {number} direction */
  #head(direction) {
    cancelAnimationFrame(this.#frame);
    this.#direction = direction;
    this.#play.textContent = direction > 0 ? "Pause" : "Play";
    this.#rewind.textContent = direction < 0 ? "Pause" : "Rewind";
    // A screen reader cannot keep up with a run that is playing.
    fill(this.#account, { "aria-live": direction === 0 ? "polite" : "off" });
  }
}
