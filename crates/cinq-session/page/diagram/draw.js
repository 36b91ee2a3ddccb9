// Drawing environments, objects and the arrows between them.

import { byId, fill, reveal, svg } from "../dom.js";
import { envName, printValue } from "../print.js";
import { CELL, Layout } from "./layout.js";
import { dotOf, routeArrows } from "./route.js";
import { LOOSE, selectScene } from "./select.js";

/** @import { State } from "../state.js" */
/** @import { Box, PlacedCell, PlacedTable, Rect } from "./layout.js" */
/** @import { Arrow } from "./route.js" */

/** The diagram's units in one rem, so that it grows with the text. */
const UNITS_PER_REM = 16;
const CORNER = 6;

/** @param {Rect} rect @param {string} kind */
function outline({ x, y, width, height }, kind, rx = 3) {
  return svg("rect", { x, y, width, height, rx, class: kind });
}

/**
 * Text on the row that starts at `y`.
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {string} kind
 */
function caption(text, x, y, kind) {
  return svg("text", { x, y: y + CELL / 2 + 4.5, class: kind }, text);
}

/** @param {Layout} layout @param {PlacedCell} placed @param {boolean} isSlot */
function drawCell(layout, placed, isSlot) {
  const { cell, x, y, width } = placed;
  if (cell.isNil) return svg("path", { class: "rule", d: `M${x} ${y + CELL}l${width} ${-CELL}` });
  if (cell.text !== undefined) {
    if (isSlot) return caption(cell.text, x + width - 6, y, "end");
    return caption(cell.text, x + width / 2, y, cell.isTitle ? "middle kind" : "middle");
  }
  const [cx, cy] = dotOf(placed);
  const isShown =
    cell.env === undefined ? layout.boxes.has(cell.ref ?? 0) : layout.tables.has(cell.env);
  return isShown ? svg("circle", { cx, cy, r: 3, class: "dot" }) : caption("…", cx, y, "middle");
}

/** @param {Layout} layout @param {PlacedTable} placed @param {State} state */
function drawTable(layout, placed, { record }) {
  const { table, x, y, width, height } = placed;
  const isCurrent = table.id === record.env;
  const stored = (record.stores ?? []).flatMap((s) =>
    "env" in s && s.env === table.id ? s.name : [],
  );
  const slots = placed.slots.map((slot) =>
    svg(
      "g",
      { class: "slot" },
      stored.includes(slot.name) ? outline({ ...slot, x: x + 2, width: width - 4 }, "stored") : "",
      caption(slot.name, x + 6, slot.y, "name"),
      drawCell(layout, slot, true),
    ),
  );
  const kind = table.id === LOOSE ? "loose" : isCurrent ? "env current" : "env";
  return svg(
    "g",
    { class: kind, "data-name": table.id === LOOSE ? "" : envName(table.id) },
    outline(placed, "body"),
    outline({ x: x + 1, y: y + 1, width: width - 2, height: CELL - 1 }, "head"),
    caption(table.title, x + 6, y, "title"),
    isCurrent ? caption("ENV", x + width - 6, y, "badge end") : "",
    ...slots,
    caption(table.note, x + 6, y + height - CELL, "kind"),
  );
}

/** @param {Layout} layout @param {Box} box @param {State} state */
function drawBox(layout, box, { run, record }) {
  const { val, clo, args = [], stores = [] } = record;
  /** @param {unknown} value */
  const isThis = (value) => value instanceof Object && "ref" in value && value.ref === box.id;
  const badge = isThis(clo) ? "CLO" : [val, ...args].some(isThis) ? "VAL" : "";
  const isStored = stores.some((store) => "object" in store && store.object === box.id);
  const { kind } = run.objects[box.id];
  const dividers = box.cells.slice(1).map(({ x, y }) => `M${x} ${y}v${CELL}`);
  return svg(
    "g",
    { class: badge ? "box current" : "box", "data-kind": kind },
    svg("title", {}, printValue(run, { ref: box.id }, 200)),
    outline(box, isStored ? "body stored" : "body", kind === "closure" ? CELL / 2 : 2),
    svg("path", { class: "rule", d: dividers.join("") }),
    ...box.cells.map((cell) => drawCell(layout, cell, false)),
    caption(badge, box.x + 18, box.y - CELL + 3, "badge"),
  );
}

/**
 * A path with rounded corners.
 * @param {Arrow} arrow
 */
function drawArrow({ points, kind }) {
  const corners = points.filter(
    ([x, y], at) => x !== points[at - 1]?.[0] || y !== points[at - 1][1],
  );
  const parts = corners.map(([x, y], at) => {
    if (at === 0 || at === corners.length - 1) return `${at === 0 ? "M" : "L"}${x} ${y}`;
    const [before, after] = [corners[at - 1], corners[at + 1]].map(([toX, toY]) => {
      const share = Math.min(0.5, CORNER / Math.hypot(toX - x, toY - y));
      return `${x + (toX - x) * share} ${y + (toY - y) * share}`;
    });
    return `L${before}Q${x} ${y} ${after}`;
  });
  return svg("path", { class: `arrow to-${kind}`, d: parts.join("") });
}

/** @param {State} state */
export function showDiagram(state) {
  const layout = new Layout(selectScene(state));
  const [arrows, boxes] = [routeArrows(layout), [...layout.boxes.values()]];
  const rights = arrows.flatMap(({ points }) => points.map(([x]) => x));
  const width = 16 + Math.max(layout.edge, ...rights, ...boxes.map((box) => box.x + box.width));
  const diagram = fill(byId("diagram"), { viewBox: `0 0 ${width} ${layout.bottom}` });
  diagram.style.setProperty("--width", `${width / UNITS_PER_REM}rem`);
  diagram.replaceChildren(
    ...[...layout.tables.values()].map((table) => drawTable(layout, table, state)),
    ...boxes.map((box) => drawBox(layout, box, state)),
    ...arrows.map(drawArrow),
  );
  const current = diagram.querySelector(".env.current");
  if (current) reveal(byId("heap"), current);
}
