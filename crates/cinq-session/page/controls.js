// The buttons and keys, and playing.

import { byId, fill, grouped } from "./dom.js";

/** @import { Chart } from "./chart.js" */
/** @import { Landmarks } from "./landmarks.js" */
/** @import { State } from "./state.js" */

/**
 * The action of each key. A button names its own in `data-action`.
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
  t: "theme",
  "?": "help",
};

export class Player {
  /** 1 or -1 while playing. */
  #direction = 0;
  #frame = 0;

  /** @param {State} state @param {(step: number) => void} show Moves to a step in the window. */
  constructor(state, show) {
    this.state = state;
    this.show = show;
  }

  /**
   * Plays in `direction`, or pauses if it already does.
   * @param {1 | -1} direction
   */
  toggle(direction) {
    const { state } = this;
    const { first, last } = state.run;
    if (this.#direction === direction) return this.pause();
    const [start, goal] = direction > 0 ? [first, last] : [last, first];
    if (state.step === goal) this.show(start);
    this.#head(direction);
    let [then, owed] = [performance.now(), 1];
    const tick = () => {
      const speed = Number(/** @type {HTMLSelectElement} */ (byId("speed")).value);
      const now = performance.now();
      // A tab that was hidden goes on from where it was.
      owed += (Math.min(now - then, 250) * speed) / 1000;
      if (owed >= 1) this.show(state.step + direction * Math.floor(owed));
      [then, owed] = [now, owed % 1];
      if (state.step === goal) this.pause();
      else this.#frame = requestAnimationFrame(tick);
    };
    tick();
  }

  pause() {
    this.#head(0);
  }

  /** @param {number} direction */
  #head(direction) {
    cancelAnimationFrame(this.#frame);
    this.#direction = direction;
    byId("play").textContent = direction > 0 ? "Pause" : "Play";
    byId("rewind").textContent = direction < 0 ? "Pause" : "Rewind";
    // A screen reader cannot keep up with a run that is playing.
    fill(byId("account"), { "aria-live": direction === 0 ? "polite" : "off" });
  }
}

/**
 * The step that each way of moving leads to.
 * @param {State} state
 * @param {Landmarks} landmarks
 * @returns {Record<string, () => number>}
 */
function destinations(state, { jumps, deepest }) {
  const { run } = state;
  /** @param {1 | -1} direction */
  const call = (direction) => run.find(state.step, direction, ({ rule }) => rule === "closure");
  /**
   * The next step that has a value for a CTX of at most `most` frames.
   * @param {number} most
   */
  const value = (most) =>
    run.find(state.step, 1, ({ next, depth }) => next === "APPLY_CTX" && depth <= most) ?? run.last;
  return {
    start: () => run.first,
    end: () => run.last,
    back: () => state.step - 1,
    step: () => state.step + 1,
    "back-ten": () => state.step - 10,
    "step-ten": () => state.step + 10,
    "previous-call": () => call(-1) ?? run.first,
    "next-call": () => call(1) ?? run.last,
    over: () => (state.record.next === "APPLY_CTX" ? state.step + 1 : value(state.record.depth)),
    finish: () => value(Math.max(0, state.record.depth - 1)),
    deepest: () => deepest,
    "next-jump": () => jumps.find(({ step }) => step > state.step)?.step ?? state.step,
    "previous-jump": () => jumps.findLast(({ step }) => step < state.step)?.step ?? state.step,
  };
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  dataset.theme = (dataset.theme ?? preferred) === "dark" ? "light" : "dark";
}

/**
 * Whether the browser or the focused control has its own use for a key.
 * @param {KeyboardEvent} event
 */
function isTaken(event) {
  const { key, target, ctrlKey, metaKey, altKey } = event;
  // Many keyboards need AltGr, which counts as Ctrl and Alt, for brackets.
  if ((ctrlKey || metaKey || altKey) && !event.getModifierState("AltGraph")) return true;
  const takers = key === " " ? "input, select, button" : "input, select";
  return target instanceof Element && target.matches(takers);
}

/**
 * @param {Player} player
 * @param {Chart} chart
 * @param {Landmarks} landmarks
 * @param {(step: number) => void} go
 */
export function connectControls(player, chart, landmarks, go) {
  const { state } = player;
  /** @type {Record<string, () => void>} */
  const actions = {
    play: () => player.toggle(1),
    rewind: () => player.toggle(-1),
    "zoom-in": () => chart.zoom(2),
    "zoom-out": () => chart.zoom(0.5),
    theme: switchTheme,
    help: () => /** @type {HTMLDialogElement} */ (byId("help")).showModal(),
  };
  for (const [name, destination] of Object.entries(destinations(state, landmarks))) {
    actions[name] = () => go(destination());
  }
  for (const button of document.querySelectorAll("button")) {
    button.addEventListener("click", (event) => {
      // After a click with the mouse, Space should play, and not press the button again.
      if (event.detail > 0) button.blur();
      actions[button.dataset.action ?? ""]?.();
    });
  }
  document.addEventListener("keydown", (event) => {
    const name = (event.shiftKey && KEYS[`Shift+${event.key}`]) || KEYS[event.key];
    if (!name || isTaken(event) || byId("help").hasAttribute("open")) return;
    event.preventDefault();
    actions[name]();
  });

  const field = /** @type {HTMLInputElement} */ (byId("step"));
  fill(field, { min: state.run.first, max: state.run.last });
  field.style.width = `${`${state.run.last}`.length + 5}ch`;
  field.addEventListener("focus", () => player.pause());
  field.addEventListener("change", () => go(field.value ? Math.round(+field.value) : state.step));
  byId("last").textContent = grouped(state.run.last);
}
