// The depth chart of the window, which is also the scrubber.

import { byId, clamp, cut, fill, grouped, svg } from "./dom.js";
import { explainDepth } from "./landmarks.js";
import { Plot, onDrag } from "./plot.js";

/** @import { Form, Landmarks } from "./landmarks.js" */
/** @import { Run } from "./run.js" */
/** @import { Bucket } from "./trace.js" */

/** The fewest steps that zooming in leaves on the chart. */
const NARROWEST = 40;
/** With more re-entries than this in view, arcs back to their captures would be a blur. */
const MOST_ARCS = 24;

export class Chart {
  #element = byId("chart");
  #line = svg("path", { class: "cursor" });
  #dot = svg("circle", { class: "cursor", r: 5 });

  /** @param {Run} run @param {Landmarks} landmarks @param {(step: number) => void} go */
  constructor(run, landmarks, go) {
    this.run = run;
    this.landmarks = landmarks;
    this.step = run.first;
    this.span = run.last - run.first;
    byId("legend").hidden = landmarks.jumps.length === 0;
    fill(this.#element, { "aria-valuemin": run.first, "aria-valuemax": run.last });
    this.plot = this.#draw(run.first);
    onDrag(this.#element, (x) => go(this.plot.stepAt(x)));
    new ResizeObserver(() => this.#redraw(this.plot.from)).observe(byId("charts"));
  }

  /**
   * Moves the cursor, and the view if the cursor has left it.
   * @param {number} step
   */
  show(step) {
    this.step = step;
    if (step < this.plot.from || step > this.plot.to) this.plot = this.#draw(step - this.span / 2);
    const { plot } = this;
    const { depth } = this.run.at(step);
    fill(this.#line, { d: `M${plot.x(step)} ${plot.em * 1.6}V${plot.bottom}` });
    fill(this.#dot, { cx: plot.x(step), cy: plot.y(depth) });
    fill(this.#element, {
      "aria-valuenow": step,
      "aria-valuetext": `step ${step}, depth ${depth}`,
    });
  }

  /**
   * Magnifies the steps around the cursor.
   * @param {number} factor
   */
  zoom(factor) {
    const all = this.run.last - this.run.first;
    this.span = Math.min(all, Math.max(NARROWEST, Math.round(this.span / factor)));
    this.#redraw(this.step - this.span / 2);
  }

  /** @param {number} start */
  #redraw(start) {
    this.plot = this.#draw(start);
    this.show(this.step);
  }

  /** @param {number} start */
  #draw(start) {
    const { run, landmarks } = this;
    const from = clamp(Math.round(start), run.first, run.last - this.span);
    const to = from + this.span;
    const buckets = this.#thin(from, to);
    const peak = Math.max(...buckets.map((bucket) => bucket[3]));
    const plot = new Plot(this.#element, { from, to, peak, headroom: 3.5 });
    const forms = landmarks.forms.filter((form) => form.last > from && form.first < to);
    this.#element.replaceChildren(
      plot.axes(),
      ...plot.areas(buckets),
      this.#line,
      ...this.#marks(plot),
      ...forms.flatMap((form) => this.#label(plot, form)),
      this.#dot,
    );
    return plot;
  }

  /**
   * About one bucket for each pixel.
   * @param {number} from
   * @param {number} to
   */
  #thin(from, to) {
    const size = Math.ceil((to - from + 1) / Math.max(1, this.#element.clientWidth));
    /** @type {Bucket[]} */
    const buckets = [];
    for (let first = from; first <= to; first += size) {
      const last = Math.min(to, first + size - 1);
      let [least, greatest] = [Infinity, 0];
      for (let step = first; step <= last; step += 1) {
        const { depth } = this.run.at(step);
        [least, greatest] = [Math.min(least, depth), Math.max(greatest, depth)];
      }
      buckets.push([first, last, least, greatest]);
    }
    return buckets;
  }

  /**
   * A bracket with a form's text, and its depth, if there is room.
   * @param {Plot} plot
   * @param {Form} form
   */
  #label(plot, form) {
    const { em } = plot;
    const left = plot.x(Math.max(form.first, plot.from)) + 2;
    const right = plot.x(Math.min(form.last, plot.to)) - 2;
    const room = Math.floor((right - left) / (0.61 * em));
    if (room < Math.min(form.text.length, 8)) return [];
    const parts = [
      svg("path", { class: "bracket", d: `M${left} ${2 * em}v${-em / 2}H${right}v${em / 2}` }),
      svg(
        "text",
        { class: "form middle", x: (left + right) / 2, y: 1.1 * em },
        cut(form.text, room),
      ),
    ];
    if (form.peak < plot.from || form.peak > plot.to) return parts;
    const { depth } = this.run.at(form.peak);
    const [brief, why] = [`depth ${grouped(depth)}`, explainDepth(this.run, form)];
    const text = why && brief.length + why.length < room ? `${brief}: ${why}` : brief;
    const half = Math.min(0.31 * em * text.length, (right - left) / 2);
    const [x, y] = [clamp(plot.x(form.peak), left + half, right - half), plot.y(depth) - 0.6 * em];
    return [...parts, svg("text", { class: "peak middle", x, y }, text)];
  }

  /**
   * Captures and re-entries, thinned so that they do not pile up.
   * @param {Plot} plot
   */
  #marks(plot) {
    const jumps = this.landmarks.jumps.filter(({ step }) => step >= plot.from && step <= plot.to);
    const hasArcs = jumps.filter((jump) => !jump.isCapture).length <= MOST_ARCS;
    /** @param {number} step */
    const point = (step) => [plot.x(step), plot.y(this.run.at(step).depth)];
    const [arcs, marks] = /** @type {Element[][]} */ ([[], []]);
    const taken = new Set();
    for (const { step, isCapture, capturedAt } of jumps) {
      const [x, y] = point(step);
      if (hasArcs && capturedAt !== undefined && capturedAt >= plot.from) {
        const [x0, y0] = point(capturedAt);
        const crest = Math.max(plot.em, Math.min(y, y0) - clamp((x - x0) / 3, 16, 60));
        const d = `M${x0} ${y0}Q${(x0 + x) / 2} ${crest} ${x} ${y}`;
        arcs.push(svg("path", { class: "arc", d }));
      }
      const kind = isCapture ? "capture" : "reentry";
      const place = `${kind} ${Math.round(x / 12)}`;
      if (!taken.has(place)) marks.push(svg("use", { href: `#${kind}`, class: kind, x, y }));
      taken.add(place);
    }
    return [...arcs, ...marks];
  }
}
