// Saving a picture as a file that needs no style sheet.

import { fill, html, svg } from "./dom.js";

const STYLES = [
  ...["fill", "stroke", "stroke-width", "stroke-dasharray", "stroke-opacity", "text-anchor"],
  ...["font-family", "font-size", "font-weight", "font-style"],
];

/** A PNG has so many pixels to a unit, unless it would then be more than browsers can draw. */
const [PIXELS_PER_UNIT, LONGEST_SIDE, MOST_PIXELS] = [2, 16000, 16e6];

/**
 * The picture as an SVG document, in the colours that it has now.
 * @param {SVGSVGElement} picture
 */
function standalone(picture) {
  const copy = /** @type {SVGSVGElement} */ (picture.cloneNode(true));
  const originals = picture.querySelectorAll("*");
  copy.querySelectorAll("*").forEach((part, at) => {
    part.removeAttribute("tabindex");
    if (["g", "title"].includes(part.tagName)) return;
    const style = getComputedStyle(originals[at]);
    for (const name of part.tagName === "text" ? STYLES : STYLES.slice(0, 5)) {
      part.setAttribute(name, style.getPropertyValue(name));
    }
  });
  const { width, height } = picture.viewBox.baseVal;
  const paper = getComputedStyle(picture.closest("dialog, section") ?? picture).backgroundColor;
  copy.prepend(svg("rect", { width, height, fill: paper }));
  fill(copy, { width, height, style: "white-space: pre" });
  // XML cannot hold control characters or halves of pairs, which a program's text may have.
  const text = new XMLSerializer().serializeToString(copy);
  return text.replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
}

/** @param {Blob} blob @param {string} name */
export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {SVGSVGElement} picture @param {string} name */
export function saveSvg(picture, name) {
  download(new Blob([standalone(picture)], { type: "image/svg+xml" }), `${name}.svg`);
}

/** @param {SVGSVGElement} picture @param {string} name */
export async function savePng(picture, name) {
  const { width, height } = picture.viewBox.baseVal;
  const limits = [LONGEST_SIDE / Math.max(width, height), Math.sqrt(MOST_PIXELS / width / height)];
  const scale = Math.min(PIXELS_PER_UNIT, ...limits);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(standalone(picture))}`;
  await image.decode();
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [Math.ceil(width * scale), Math.ceil(height * scale)];
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  canvas.toBlob((blob) => blob && download(blob, `${name}.png`));
}
