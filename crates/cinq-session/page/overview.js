// For a run that is longer than the window: the chart of all of it, and how to move the window.

import { byId, grouped, html, svg } from "./dom.js";
import { Plot, onDrag } from "./plot.js";

/** @import { Run } from "./run.js" */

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

/** @param {Run} run @param {(step: number) => void} go */
export function showOverview(run, go) {
  const { profile, end } = run.closing;
  const from = profile.length > 0 ? profile[0][0] - 1 : run.first;
  if (from === run.first && end.steps === run.last) return;
  byId("whole-run").hidden = false;
  const [first, last] = [run.first, run.last].map(grouped);
  byId("window").textContent = `This page has the boxed steps, ${first} to ${last}.`;

  const element = byId("overview");
  const peak = Math.max(...profile.map((bucket) => bucket[3]));
  const measure = () => new Plot(element, { from, to: end.steps, peak, headroom: 0.6 });
  new ResizeObserver(() => {
    const plot = measure();
    const box = plot.cover(svg("rect", { class: "window" }), run.first, run.last);
    element.replaceChildren(plot.axes(), ...plot.areas(profile), box);
  }).observe(byId("charts"));
  onDrag(element, (x) => {
    const step = measure().stepAt(x);
    if (run.at(step)) go(step);
    else adviseWindow(step);
  });
}
