// The chart of depth, which is also the scrubber.

import { clamp, cut, fill, grouped, svg } from "./dom.js";
import { Plot, onDrag } from "./plot.js";

/** @import { Form, Jump, Scene } from "./feed.js" */
/** @import { Viewer } from "./viewer.js" */

/** The fewest steps that zooming in leaves on the chart. */
const NARROWEST = 40;
/** With more re-entries than this in view, arcs back to their captures would be a blur. */
const MOST_ARCS = 24;

export class Chart {
  element = svg("svg", {
    id: "chart",
    class: "plot",
    role: "slider",
    tabindex: 0,
    "aria-label": "Step, on a chart of the frames that wait in CTX",
  });
  #line = svg("path", { class: "cursor" });
  #dot = svg("circle", { class: "cursor", r: 4 });
  #viewer;
  /** The most steps in view. */
  #span = Infinity;
  /** @type {Plot | undefined} */
  #plot;

  /** @param {Viewer} viewer */
  constructor(viewer) {
    this.#viewer = viewer;
    onDrag(this.element, (x) => this.#plot && viewer.go(this.#plot.stepAt(x)));
    new ResizeObserver(() => this.#redraw()).observe(viewer.root);
  }

  /** Makes the next `show` draw everything again. */
  forget() {
    this.#plot = undefined;
  }

  /**
   * Moves the cursor, and the view if the cursor has left it.
   * @param {Scene} scene
   */
  async show({ step, depth }) {
    let plot = this.#plot;
    if (!plot || step < plot.from || step > plot.to) plot = this.#plot = await this.#draw(step);
    fill(this.#line, { d: `M${plot.x(step)} ${plot.em * 1.5}V${plot.bottom}` });
    fill(this.#dot, { cx: plot.x(step), cy: plot.y(depth) });
    fill(this.element, { "aria-valuenow": step, "aria-valuetext": `step ${step}, depth ${depth}` });
  }

  /**
   * Magnifies the steps around the cursor.
   * @param {number} factor
   */
  zoom(factor) {
    const { first, last } = this.#viewer.feed.outline;
    const span = Math.max(NARROWEST, Math.round(Math.min(this.#span, last - first) / factor));
    this.#span = span < last - first ? span : Infinity;
    this.#redraw();
  }

  #redraw() {
    this.forget();
    if (this.#viewer.scene) this.#viewer.show(this.#viewer.step);
  }

  /** @param {number} middle */
  async #draw(middle) {
    const { feed } = this.#viewer;
    const { first, last, forms, jumps } = feed.outline;
    const span = Math.min(this.#span, last - first);
    const from = clamp(Math.round(middle - span / 2), first, last - span);
    const to = from + span;
    const buckets = await feed.depths(from, to, Math.max(1, this.element.clientWidth));
    const peak = Math.max(0, ...buckets.map((bucket) => bucket[3]));
    const plot = new Plot(this.element, { from, to, peak, headroom: forms.length ? 2.9 : 0.6 });
    const inView = forms.filter((form) => form.last > from && form.first < to);
    fill(this.element, { "aria-valuemin": first, "aria-valuemax": last }).replaceChildren(
      svg("title", {}, "Depth: the frames that wait in CTX at each step. Drag to move."),
      plot.axes(),
      ...plot.areas(buckets),
      this.#line,
      ...jumpMarks(plot, jumps),
      ...inView.flatMap((form) => formLabel(plot, form)),
      this.#dot,
    );
    return plot;
  }
}

/**
 * A bracket with a form's text, and its depth, if there is room.
 * @param {Plot} plot
 * @param {Form} form
 */
function formLabel(plot, { first, last, text, peak, depth, why }) {
  const { em } = plot;
  const left = plot.x(Math.max(first, plot.from)) + 2;
  const right = plot.x(Math.min(last, plot.to)) - 2;
  const room = Math.floor((right - left) / (0.61 * em));
  if (room < Math.min(text.length, 12)) return [];
  const parts = [
    svg("path", { class: "bracket", d: `M${left} ${1.7 * em}v${-em / 3}H${right}v${em / 3}` }),
    svg("text", { class: "form middle", x: (left + right) / 2, y: em }, cut(text, room)),
  ];
  if (peak < plot.from || peak > plot.to) return parts;
  const brief = `depth ${grouped(depth)}`;
  const words = why && brief.length + why.length < room ? `${brief}: ${why}` : brief;
  const half = Math.min(0.31 * em * words.length, (right - left) / 2);
  const [x, y] = [clamp(plot.x(peak), left + half, right - half), plot.y(depth) - 0.4 * em];
  return [...parts, svg("text", { class: "peak middle", x, y }, words)];
}

/**
 * Captures and re-entries, thinned so that they do not pile up.
 * @param {Plot} plot
 * @param {Jump[]} all
 */
function jumpMarks(plot, all) {
  const jumps = all.filter(({ step }) => step >= plot.from && step <= plot.to);
  const hasArcs = jumps.filter((jump) => !jump.is_capture).length <= MOST_ARCS;
  const [arcs, marks] = /** @type {Element[][]} */ ([[], []]);
  const taken = new Set();
  for (const { step, depth, is_capture, captured } of jumps) {
    const [x, y] = [plot.x(step), plot.y(depth)];
    if (hasArcs && captured && captured[0] >= plot.from) {
      const [x0, y0] = [plot.x(captured[0]), plot.y(captured[1])];
      const crest = Math.max(plot.em, Math.min(y, y0) - clamp((x - x0) / 3, 16, 60));
      arcs.push(
        svg("path", { class: "arc", d: `M${x0} ${y0}Q${(x0 + x) / 2} ${crest} ${x} ${y}` }),
      );
    }
    const place = `${is_capture} ${Math.round(x / 12)}`;
    if (taken.has(place)) continue;
    taken.add(place);
    marks.push(
      is_capture
        ? svg("circle", { class: "capture", cx: x, cy: y, r: 4 })
        : svg("path", { class: "reentry", d: `M${x} ${y - 6}l6 6-6 6-6-6Z` }),
    );
  }
  return [...arcs, ...marks];
}
