// What both charts share: scales, axes, the outline of the depth, and dragging.

import { clamp, fill, grouped, svg } from "./dom.js";

/** @import { Bucket } from "./feed.js" */

/**
 * Round numbers in a range, at most `most` + 1 of them.
 * @param {number} from
 * @param {number} to
 * @param {number} most
 */
function ticks(from, to, most) {
  const rough = Math.max(1, (to - from) / Math.max(1, most));
  const power = 10 ** Math.floor(Math.log10(rough));
  const gap = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const found = [];
  for (let tick = Math.ceil(from / gap) * gap; tick <= to; tick += gap) found.push(tick);
  return found;
}

export class Plot {
  /**
   * @param {Element} element The SVG element, which sets the size.
   * @param {{from: number, to: number, peak: number, headroom: number}} range Steps, the greatest
   *   depth, and the lines of text that go above it.
   */
  constructor(element, { from, to, peak, headroom }) {
    const { width, height } = element.getBoundingClientRect();
    this.from = from;
    this.to = Math.max(to, from + 1);
    this.peak = Math.max(peak, 1);
    this.em = parseFloat(getComputedStyle(element).fontSize);
    this.left = this.em * (1 + 0.65 * grouped(this.peak).length);
    this.right = width - this.em;
    this.top = this.em * headroom;
    this.bottom = height - this.em * 1.6;
  }

  /** @param {number} step */
  x(step) {
    return this.left + ((step - this.from) / (this.to - this.from)) * (this.right - this.left);
  }

  /** @param {number} depth */
  y(depth) {
    return this.bottom - (depth / this.peak) * (this.bottom - this.top);
  }

  /**
   * The step nearest to `x`.
   * @param {number} x
   */
  stepAt(x) {
    const share = clamp((x - this.left) / (this.right - this.left), 0, 1);
    return Math.round(this.from + share * (this.to - this.from));
  }

  axes() {
    const { left, right, top, bottom, em } = this;
    const depths = ticks(0, this.peak, (bottom - top) / (1.1 * em)).flatMap((depth) => [
      svg("path", { d: `M${left} ${this.y(depth)}H${right}` }),
      svg("text", { x: left - em / 2, y: this.y(depth) + em / 3, class: "end" }, grouped(depth)),
    ]);
    const room = em * (3 + 0.65 * grouped(this.to).length);
    const steps = ticks(this.from, this.to, (right - left) / room).map((step) => {
      const [x, text] = [this.x(step), grouped(step)];
      const fits = x + 0.33 * em * text.length < right + em;
      return svg("text", { x, y: bottom + 1.3 * em, class: fits ? "middle" : "end" }, text);
    });
    return svg("g", { class: "axes" }, ...depths, ...steps);
  }

  /**
   * The area under the greatest depths, and a darker one under the least.
   * @param {Bucket[]} buckets
   */
  areas(buckets) {
    return /** @type {const} */ ([3, 2]).map((extreme) => {
      const stairs = buckets.map((bucket) => {
        const end = Math.min(this.x(bucket[1] + 0.5), this.right);
        return `V${this.y(bucket[extreme]).toFixed(1)}H${end.toFixed(1)}`;
      });
      const d = `M${this.left} ${this.bottom}${stairs.join("")}V${this.bottom}`;
      return svg("path", { d, class: extreme === 3 ? "greatest" : "least" });
    });
  }

  /**
   * Makes `element` a box over these steps.
   * @param {Element} element
   * @param {number} first
   * @param {number} last
   */
  cover(element, first, last) {
    const width = Math.max(3, this.x(last) - this.x(first));
    return fill(element, { x: this.x(first), width, y: 1, height: this.bottom - 1 });
  }
}

/**
 * Reports the pointer's x while it is down on `element`.
 * @param {HTMLElement | SVGElement} element
 * @param {(x: number) => void} report
 */
export function onDrag(element, report) {
  const target = /** @type {HTMLElement} */ (element);
  /** @param {PointerEvent} event */
  const follow = (event) => {
    if (!element.hasPointerCapture(event.pointerId)) return;
    report(event.clientX - element.getBoundingClientRect().left);
  };
  target.addEventListener("pointerdown", (event) => {
    if (event.button === 0) element.setPointerCapture(event.pointerId);
    follow(event);
  });
  target.addEventListener("pointermove", follow);
}
