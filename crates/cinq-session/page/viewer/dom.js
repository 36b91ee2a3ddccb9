// Making elements. Text only ever becomes text nodes, so a program cannot add markup.

/** @typedef {Record<string, string | number>} Attributes */
/** @typedef {Node | string} Child */

/**
 * The element with this id.
 * @param {string} id
 */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} [children]
 */
export function fill(element, attributes, children = []) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
export function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

/** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
export function svg(tag, attributes, ...children) {
  return fill(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);
}

/**
 * A button. After a click with the mouse it gives up the focus, so that Space plays the run.
 * @param {Child} label
 * @param {Attributes} attributes
 * @param {() => void} press
 */
export function button(label, attributes, press) {
  const element = html("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", (event) => {
    if (event.detail > 0) element.blur();
    press();
  });
  return element;
}

/**
 * The width of `text` in a picture, whose font is monospaced and 12 pixels high.
 * @param {string} text
 */
export function textWidth(text) {
  const wide = text.match(/[\u1100-\u11ff\u2e80-\ud7a3\uff00-\uff60]/g)?.length ?? 0;
  return Math.ceil((text.length + wide) * 7.25);
}

/**
 * The index of the last of `items` that has happened by `step`, or -1.
 * @param {{step: number}[]} items In the order of their steps.
 * @param {number} step
 */
export function latest(items, step) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle].step <= step) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/**
 * Scrolls `pane`, and nothing around it, if the start of `element` is out of sight.
 * @param {Element} pane
 * @param {Element} element
 */
export function reveal(pane, element) {
  const [outer, inner] = [pane.getBoundingClientRect(), element.getBoundingClientRect()];
  const needed = Math.min(inner.height, outer.height / 2);
  if (inner.top < outer.top || inner.top + needed > outer.bottom) {
    pane.scrollTop += inner.top - outer.top - outer.height / 3;
  }
  if (inner.left < outer.left || inner.left + Math.min(inner.width, 80) > outer.right) {
    pane.scrollLeft += inner.left - outer.left - outer.width / 3;
  }
}

/** @param {number} value @param {number} least @param {number} most */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}

const NUMBERS = new Intl.NumberFormat("en");

/**
 * As in `1,024`.
 * @param {number} number
 */
export function grouped(number) {
  return NUMBERS.format(number);
}

/**
 * As in `3 frames`.
 * @param {number} number
 * @param {string} noun
 */
export function counted(number, noun) {
  return `${grouped(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * `text` in at most `width` characters.
 * @param {string} text
 * @param {number} width
 */
export function cut(text, width) {
  if (text.length <= width) return text;
  return `${text.slice(0, Math.max(0, width - 1)).replace(/[\ud800-\udbff]$/, "")}…`;
}
