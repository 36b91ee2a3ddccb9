// Drawing frames, objects and the arrows between them.

import { svg } from "../dom.js";
import { isPointer } from "./fold.js";
import { LOOSE } from "./layout.js";
import { CELL, GRID } from "./shapes.js";

/** @import { Cell, Scene, Thing } from "../feed.js" */
/** @import { Arrow } from "./route.js" */
/** @import { BoxShape, FoldShape, FrameShape, ProcedureShape, Rect, Shape } from "./shapes.js" */

const [CORNER, TIP] = [4, 6];

/** @param {Rect} rect @param {string} kind */
function outline({ x, y, width, height }, kind, rx = 2) {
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
  return text ? svg("text", { x, y: y + CELL / 2 + 4, class: kind }, text) : "";
}

/** @param {number} cx @param {number} cy */
function dot(cx, cy) {
  return svg("circle", { cx, cy, r: 2.6, class: "dot" });
}

/** @param {FrameShape} shape @param {Scene} scene */
function drawFrame(shape, { spotlight, registers }) {
  const { frame, x, y, width, height } = shape;
  const slots = frame.slots.map(({ name, cell }, at) => {
    const top = y + shape.tops[at];
    const isStored = spotlight.stored_slots.some((s) => s[0] === frame.name && s[1] === name);
    const lit = { x: x + 2, y: top + 1, width: width - 4, height: CELL - 3 };
    return svg(
      "g",
      { class: "slot" },
      isStored ? outline(lit, "stored") : "",
      caption(name && `${name}:`, x + 6, top, "name"),
      isPointer(cell)
        ? dot(x + width - GRID, top + GRID)
        : caption(cell ?? "()", x + width - 6, top, "end"),
    );
  });
  const isCurrent = frame.name === spotlight.current;
  const kind = frame.name === LOOSE ? "loose" : `env ${frame.state}${isCurrent ? " current" : ""}`;
  const hint = frame.name === LOOSE ? "What only the registers and CTX hold." : frame.says;
  return svg(
    "g",
    { class: kind, "data-name": frame.name },
    svg("title", {}, hint),
    outline(shape, "body"),
    outline({ x: x + 1, y: y + 1, width: width - 2, height: CELL - 2 }, "head", 1),
    caption(`${frame.name} ${frame.maker}`.trim(), x + 6, y, "title"),
    frame.name === registers.env ? caption("ENV", x + width - 5, y, "badge end") : "",
    ...slots,
    caption(frame.note, x + 6, y + height - CELL, "kind"),
  );
}

/** @param {Cell} cell @param {Rect} rect @param {boolean | undefined} isLabel */
function drawCell(cell, { x, y, width }, isLabel) {
  if (cell === null)
    return svg("path", { class: "rule", d: `M${x} ${y + CELL}l${width} ${-CELL}` });
  if (isPointer(cell)) return dot(x + GRID, y + GRID);
  return caption(cell, x + width / 2, y, isLabel ? "middle kind" : "middle");
}

/** @param {BoxShape} shape @param {string} body */
function drawBox(shape, body) {
  const { x, y, cells } = shape;
  const dividers = cells.slice(1).map(({ left }) => `M${x + left} ${y}v${CELL}`);
  return [
    outline(shape, body, shape.thing.kind === "row" ? 0 : 2),
    svg("path", { class: "rule", d: dividers.join("") }),
    ...cells.map(({ cell, left, width, label }) =>
      drawCell(cell, { ...shape, x: x + left, width }, label),
    ),
  ];
}

/**
 * The left circle leads to the code, and the right one to the environment.
 * @param {ProcedureShape} shape
 * @param {string} body
 */
function drawProcedure({ x, y, lines, thing }, body) {
  const [cy, text] = [y + GRID, x + 2.5 * CELL];
  const circles = [x + GRID, x + CELL + GRID].map((cx) =>
    svg("circle", { cx, cy, r: GRID, class: body }),
  );
  return [
    ...circles,
    dot(x + GRID, cy),
    "env" in thing && thing.env ? dot(x + CELL + GRID, cy) : "",
    drawArrow({
      kind: "code",
      points: [
        [x + GRID, cy],
        [x + GRID, y + 26],
        [text - 3, y + 26],
      ],
    }),
    caption(lines[0], text, y, "parameters"),
    ...lines.slice(1).map((line, at) => caption(line, text, y + 15 + 13 * at, "code")),
  ];
}

/** @param {BoxShape | ProcedureShape} shape @param {Scene} scene */
function drawObject(shape, { spotlight: { val, clo, stored_things } }) {
  const [at, { thing, x, y }] = [`${shape.at}`, shape];
  const badge = `${clo}` === at ? "CLO" : val.map(String).includes(at) ? "VAL" : "";
  const body = stored_things.map(String).includes(at) ? "body stored" : "body";
  return svg(
    "g",
    {
      class: badge ? "box current" : "box",
      "data-kind": thing.kind === "list" ? "pair" : thing.kind,
    },
    svg("title", {}, thing.kind === "procedure" ? `${thing.name}: ${thing.body}` : thing.name),
    ...(shape.kind === "box" ? drawBox(shape, body) : drawProcedure(shape, body)),
    caption(
      badge,
      x + (shape.kind === "box" ? 15 : 6),
      y - 15,
      shape.kind === "box" ? "badge" : "badge end",
    ),
  );
}

/** @param {FoldShape} shape @param {(thing: Thing) => void} toggle */
function drawFold(shape, toggle) {
  const { thing, text, x, y, width } = shape;
  const label = caption(text, x + width / 2, y, shape.canToggle ? "middle" : "middle kind");
  if (!shape.canToggle) return svg("g", { class: "gap" }, label);
  const name = `${thing.name}: ${text}`;
  const attributes = { class: "fold", role: "button", tabindex: 0, "aria-label": name };
  const fold = svg(
    "g",
    { ...attributes, "data-thing": thing.name },
    outline(shape, "body", 4),
    label,
  );
  fold.addEventListener("click", () => toggle(thing));
  fold.addEventListener("keydown", (event) => {
    if (!["Enter", " "].includes(/** @type {KeyboardEvent} */ (event).key)) return;
    event.preventDefault();
    toggle(thing);
  });
  return fold;
}

/**
 * Only a fold is of use to a screen reader, which has the diagram in words.
 * @param {Shape} shape
 * @param {Scene} scene
 * @param {(thing: Thing) => void} toggle
 */
export function drawShape(shape, scene, toggle) {
  if (shape.kind === "fold") return drawFold(shape, toggle);
  const drawn =
    shape.kind === "caption"
      ? svg("g", { class: "length" }, caption(shape.text, shape.x, shape.y, "kind"))
      : shape.kind === "frame"
        ? drawFrame(shape, scene)
        : drawObject(shape, scene);
  drawn.setAttribute("aria-hidden", "true");
  return drawn;
}

/**
 * A path with rounded corners and a tip.
 * @param {Arrow} arrow
 */
export function drawArrow({ points, kind }) {
  const [[x0, y0], [x1, y1]] = points.slice(-2);
  const [dx, dy] = [x1 - x0, y1 - y0].map((run) => (TIP * run) / Math.hypot(x1 - x0, y1 - y0));
  const bends = points.slice(1, -1).map(([x, y], at) => {
    const [before, after] = [points[at], points[at + 2]].map(([toX, toY]) => {
      const share = Math.min(0.5, CORNER / Math.hypot(toX - x, toY - y));
      return `${x + (toX - x) * share} ${y + (toY - y) * share}`;
    });
    return `L${before}Q${x} ${y} ${after}`;
  });
  return svg(
    "g",
    { class: `to-${kind}` },
    svg("path", {
      class: "arrow",
      d: `M${points[0].join(" ")}${bends.join("")}L${x1 - dx} ${y1 - dy}`,
    }),
    svg("path", { class: "tip", d: `M${x1} ${y1}l${-dx - dy / 2} ${-dy + dx / 2}l${dy} ${-dx}Z` }),
  );
}
