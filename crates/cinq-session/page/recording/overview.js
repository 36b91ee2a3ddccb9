// For a run that is longer than the window: the chart of all of it, and how to move the window.

import { byId, grouped, html, svg } from "../viewer/dom.js";
import { Plot, onDrag } from "../viewer/plot.js";

/** @import { Closing } from "./feed.js" */

/** The steps that a suggested window has before the one of interest. */
const LEAD = 1000;

/**
 * The option that brings `step` into the window.
 * @param {number} step
 */
export function optionFor(step) {
  return html("code", {}, `--from ${Math.max(1, step - LEAD)}`);
}

/**
 * Says how to see `step`, which is outside the window.
 * @param {number} step
 */
export function adviseWindow(step) {
  const advice = [`For step ${grouped(step)}, run cinq trace again with `, optionFor(step), "."];
  byId("advice").replaceChildren(...advice);
}

/** @param {Closing} closing @param {(step: number) => void} go */
export function showOverview({ profile, heading, outline }, go) {
  const from = profile.length > 0 ? profile[0][0] - 1 : outline.first;
  if (from === outline.first && heading.steps === outline.last) return;
  byId("whole-run").hidden = false;
  const [first, last] = [outline.first, outline.last].map(grouped);
  byId("window").textContent = `This page has the boxed steps, ${first} to ${last}.`;

  const element = byId("overview");
  const peak = Math.max(...profile.map((bucket) => bucket[3]));
  const measure = () => new Plot(element, { from, to: heading.steps, peak, headroom: 0.6 });
  new ResizeObserver(() => {
    const plot = measure();
    const box = plot.cover(svg("rect", { class: "window" }), outline.first, outline.last);
    element.replaceChildren(plot.axes(), ...plot.areas(profile), box);
  }).observe(byId("whole-run"));
  onDrag(element, (x) => {
    const step = measure().stepAt(x);
    if (outline.first <= step && step <= outline.last) go(step);
    else adviseWindow(step);
  });
}
