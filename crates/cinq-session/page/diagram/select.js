// Choosing what the diagram shows: as much as fits of what is nearest to the registers.

import { counted, cut } from "../dom.js";
import { envName, isPair, printValue } from "../print.js";

/** @import { Run } from "../run.js" */
/** @import { State } from "../state.js" */
/** @import { Binding, HeapObject, Value } from "../trace.js" */

/**
 * One compartment of a box. It has text, or points to an object or an environment.
 * @typedef {{text?: string, ref?: number, env?: number, isNil?: boolean, isTitle?: boolean}} Cell
 * @typedef {{name: string, cell: Cell}} Slot
 * @typedef {{id: number, parent?: number, isDirect: boolean, title: string, slots: Slot[], note:
 *   string}} Table
 * @typedef {{tables: Table[], boxes: Map<number, Cell[]>}} Scene
 */

/** The id of the table for values that only registers and frames hold. */
export const LOOSE = -1;

const MOST = {
  envs: 14,
  objects: 90,
  links: 10,
  bindings: 24,
  items: 10,
  frames: 12,
  procedures: 8,
};
const CELL_WIDTH = 22;

/**
 * The object that `value` is drawn as. Strings and numbers are written in place.
 * @param {Run} run
 * @param {Value} value
 */
function drawn(run, value) {
  const object = typeof value === "string" ? undefined : run.objects[value.ref];
  return object?.kind === "string" || object?.kind === "number" ? undefined : object;
}

/** @param {Run} run @param {Value} value @returns {Cell} */
function cellOf(run, value) {
  const object = drawn(run, value);
  return object ? { ref: object.id } : { text: printValue(run, value, CELL_WIDTH) };
}

/** @param {Run} run @param {HeapObject} object */
function titleOf(run, { kind, name, text, items, exp, ctx }) {
  if (ctx !== undefined) {
    const [, before, after] = run.frames[ctx]?.waiting.match(/^([^□]*)(.*)$/s) ?? ["", "", "□"];
    return `continuation ${cut(cut(before, CELL_WIDTH - 8) + after, CELL_WIDTH - 4)}`;
  }
  if (kind === "closure") {
    const code = run.written(exp)?.text.replace(/^\((?:lambda|define) (.*?)\)?$/, "$1");
    return `λ ${cut(code ?? name ?? "", CELL_WIDTH + 2)}`;
  }
  if (kind === "operand" && exp) return `delayed ${cut(run.expText(exp), CELL_WIDTH)}`;
  return cut(items ? (name ?? kind) : (text ?? kind), CELL_WIDTH + 6);
}

/** @param {Run} run @param {HeapObject} object @returns {Cell[]} */
function cellsOf(run, object) {
  const { items = [], fields, env } = object;
  if (isPair(object))
    return items.map((item) => (item === "()" ? { isNil: true } : cellOf(run, item)));
  /** @type {Cell[]} */
  const cells = [{ text: titleOf(run, object), isTitle: true }];
  items.slice(0, MOST.items).forEach((item, at) => {
    if (fields) cells.push({ text: `${cut(fields[at], CELL_WIDTH)}:`, isTitle: true });
    cells.push(cellOf(run, item));
  });
  if (items.length > MOST.items) cells.push({ text: `… ${items.length - MOST.items} more` });
  return env === undefined ? cells : [...cells, { env }];
}

/**
 * An environment's bindings, without the top-level procedures if those would crowd out the data.
 * @param {Run} run
 * @param {number} id
 */
function bindingsOf(run, id) {
  const all = run.envs[id].bindings;
  const data = all.filter(({ value }) => id !== 0 || drawn(run, value)?.env !== 0);
  const kept = all.length - data.length > MOST.procedures ? data : all;
  const notes = [
    kept.length > MOST.bindings && counted(kept.length - MOST.bindings, "earlier name"),
    kept !== all && counted(all.length - data.length, "procedure"),
  ].filter(Boolean);
  return {
    bindings: kept.slice(-MOST.bindings),
    note: notes.length ? `+ ${notes.join(", ")}` : "",
  };
}

/**
 * The values in registers and in the top frames, and the environments there.
 * @param {State} state
 */
function rootsOf({ run, record, top }) {
  const { env, val, clo, args = [] } = record;
  const envs = env === undefined ? [0] : [0, env];
  /** @type {Binding[]} */
  const loose = [];
  if (clo) loose.push({ name: "CLO", value: clo });
  for (const value of val ? [val] : args.slice(0, MOST.items)) loose.push({ name: "VAL", value });
  let depth = record.depth;
  for (const frame of run.chain(top)) {
    if (frame.env !== undefined) envs.push(frame.env);
    // A waiting call's operator is nearly always a procedure with a name of its own.
    const values = frame.values?.slice(frame.tag === "rand-ctx" ? 1 : 0).slice(-MOST.items) ?? [];
    for (const value of values) loose.push({ name: `frame ${depth}`, value });
    depth -= 1;
    if (record.depth - depth === MOST.frames) break;
  }
  return { envs, loose: loose.filter(({ value }) => drawn(run, value)) };
}

/** @param {Run} run @param {number} id */
function envTitle(run, id) {
  const { name, exp } = run.envs[id];
  if (id === 0) return envName(id);
  const keyword = run.written(exp)?.text.match(/^\(([^\s()]+)/)?.[1];
  const maker = keyword === "define" ? "definitions" : keyword;
  return `${envName(id)} ${cut(name ?? maker ?? run.expText(exp), CELL_WIDTH)}`;
}

/**
 * Searches breadth first, so that every root gets its share.
 * @param {State} state
 * @returns {Scene}
 */
export function selectScene(state) {
  const { run } = state;
  /** @type {Map<number, Table>} */
  const tables = new Map();
  /** @type {Map<number, Cell[]>} */
  const boxes = new Map();
  /** Cells to follow, each with its distance from a variable. @type {[Cell, number][]} */
  const queue = [];

  /** @param {Binding[]} bindings */
  function slotsOf(bindings) {
    return bindings.map(({ name, value }) => {
      const cell = cellOf(run, value);
      queue.push([cell, 0]);
      return { name: cut(name, CELL_WIDTH), cell };
    });
  }

  /** @param {number} innermost */
  function addEnv(innermost) {
    for (let id = innermost; !tables.has(id) && tables.size < MOST.envs; id = run.envs[id].parent) {
      const { bindings, note } = bindingsOf(run, id);
      tables.set(id, {
        id,
        isDirect: true,
        title: envTitle(run, id),
        slots: slotsOf(bindings),
        note,
      });
    }
  }

  const { envs, loose } = rootsOf(state);
  const slots = slotsOf(loose);
  envs.forEach(addEnv);
  for (const [{ ref, env }, distance] of queue) {
    if (env !== undefined) addEnv(env);
    if (ref === undefined || boxes.has(ref)) continue;
    if (distance >= MOST.links || boxes.size >= MOST.objects) continue;
    const cells = cellsOf(run, run.objects[ref]);
    boxes.set(ref, cells);
    for (const cell of cells) queue.push([cell, distance + 1]);
  }

  for (const table of tables.values()) {
    if (table.id === 0) continue;
    const { parent } = run.envs[table.id];
    table.isDirect = tables.has(parent);
    table.parent = table.isDirect ? parent : 0;
    if (!table.isDirect) table.title += ` in ${envName(parent)}`;
  }
  const held = { id: LOOSE, isDirect: true, title: "held by", slots, note: "" };
  return { tables: [...[...tables.values()].sort((a, b) => a.id - b.id), held], boxes };
}
