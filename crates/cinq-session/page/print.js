// Values and environments as short text.

import { cut } from "./dom.js";

/** @import { Run } from "./run.js" */
/** @import { HeapObject, Value } from "./trace.js" */

/** @param {HeapObject} object */
export function isPair(object) {
  return object.kind === "pair" || object.kind === "mutable-pair";
}

/** @param {number} id */
export function envName(id) {
  return id === 0 ? "global" : `E${id}`;
}

/**
 * `value` much as `write` prints it, in at most `width` characters. That bound ends cycles too.
 * @param {Run} run
 * @param {Value} value
 * @param {number} width
 */
export function printValue(run, value, width) {
  let text = "";

  /** @param {string} open @param {Value[]} items @param {string} close */
  function sequence(open, items, close) {
    text += open;
    items.slice(0, width).forEach((item, at) => {
      if (at > 0) text += " ";
      write(item);
    });
    text += close;
  }

  /** @param {Value} rest */
  function list(rest) {
    let gap = "(";
    while (typeof rest !== "string" && isPair(run.objects[rest.ref]) && text.length <= width) {
      const [car, cdr] = run.objects[rest.ref].items ?? [];
      sequence(gap, [car], "");
      [gap, rest] = [" ", cdr];
    }
    if (rest === "()") text += ")";
    else sequence(" . ", [rest], ")");
  }

  /** @param {Value} part */
  function write(part) {
    if (text.length > width) return;
    if (typeof part === "string") {
      text += part;
      return;
    }
    const object = run.objects[part.ref];
    const { kind, name, items, text: own = "" } = object;
    if (isPair(object)) list(part);
    else if (kind === "string") text += JSON.stringify(cut(own, width));
    else if (kind === "vector") sequence("#(", items ?? [], ")");
    else if (kind === "bytevector") sequence("#u8(", items ?? [], ")");
    else if (items) sequence(`#<${name ?? kind}${items.length > 0 ? " " : ""}`, items, ">");
    else text += own;
  }

  write(value);
  return cut(text, width);
}
