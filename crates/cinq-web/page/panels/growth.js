// The plots of a verdict's runs: work and stack depth against n, on plain axes from zero.

import { grouped, html, svg } from "../../../cinq-session/page/viewer/dom.js";

/** @import { Verdict } from "../engine/protocol.js" */

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [220, 110, 6, 8, 20, 18];

/** @param {number} number */
const short = (number) => (number < 1e9 ? grouped(number) : number.toExponential(1));

/** @param {string} title @param {[n: number, count: number][]} points */
function plot(title, points) {
  const [most, highest] = [0, 1].map((axis) => Math.max(1, ...points.map((point) => point[axis])));
  const places = points.map(([n, count]) => [
    LEFT + ((WIDTH - LEFT - RIGHT) * n) / most,
    HEIGHT - BOTTOM - ((HEIGHT - TOP - BOTTOM) * count) / highest,
  ]);
  const says = points.map(([n, count]) => `${short(count)} at n = ${short(n)}`);
  return svg(
    "svg",
    {
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "img",
      "aria-label": `${title}: ${says.join("; ")}`,
    },
    svg("path", { class: "axis", d: `M${LEFT} ${TOP}V${HEIGHT - BOTTOM}H${WIDTH - RIGHT}` }),
    svg("polyline", { points: places.join(" ") }),
    ...places.map(([cx, cy], at) => svg("circle", { cx, cy, r: 2.5 }, svg("title", {}, says[at]))),
    svg("text", { x: LEFT, y: 11 }, `${title}, up to ${short(highest)}`),
    svg("text", { x: LEFT, y: HEIGHT - 4 }, "0"),
    svg("text", { x: WIDTH - RIGHT, y: HEIGHT - 4, class: "end" }, `n = ${short(most)}`),
  );
}

/** @param {Verdict["runs"]} runs */
export function growthPlots(runs) {
  if (runs.length < 2) return "";
  const work = runs.map(({ n, work }) => /** @type {[number, number]} */ ([n, work]));
  const depth = runs.map(({ n, max_depth }) => /** @type {[number, number]} */ ([n, max_depth]));
  return html("div", { class: "growth" }, plot("work", work), plot("frames", depth));
}
