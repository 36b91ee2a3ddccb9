// What holds a picture: it is fitted, zoomed, dragged, enlarged, saved, or read as text.

import { button, clamp, fill, html, reveal, svg } from "./dom.js";
import { savePng, saveSvg } from "./save.js";

/** Unless Fit is pressed, a picture is not made too small to read. None is made very large. */
const [READABLE, LARGEST_FIT] = [0.7, 1.3];
const [ZOOM_STEP, LEAST_ZOOM, GREATEST_ZOOM] = [1.25, 0.05, 4];

export class Canvas {
  /** @type {"readable" | "whole" | number} */
  #zoom = "readable";
  #scale = 1;
  #size = { width: 1, height: 1 };
  #isText = false;
  #words = html("ul", { class: "words unseen" });
  #notes = html("p", { class: "notes" });
  #enlarge = button("Enlarge", { title: "Fill the window" }, () => this.#toggleEnlarged());
  #dialog = /** @type {HTMLDialogElement} */ (html("dialog", { class: "enlarged" }));
  #sheet;
  #body;
  /** The name of a saved file, without its extension. */
  fileName = "";

  /**
   * @param {string} id The picture's id.
   * @param {string} title
   * @param {Element[]} tools The picture's own buttons.
   * @param {() => void} onResize
   */
  constructor(id, title, tools, onResize) {
    const attributes = { id, class: "picture", role: "group", "aria-label": title };
    this.picture = /** @type {SVGSVGElement} */ (svg("svg", attributes));
    const hint = `${title}. Plus and minus zoom, and 0 fits.`;
    const sheet = { class: "sheet", tabindex: 0, role: "group", "aria-label": hint };
    this.#sheet = html("div", sheet, this.picture, this.#words);
    /** @param {string} label @param {string} name @param {() => void} press */
    const tool = (label, name, press) => button(label, { title: name, "aria-label": name }, press);
    const text = button("Text", { title: "The picture in words", "aria-pressed": "false" }, () => {
      this.#isText = !this.#isText;
      text.ariaPressed = `${this.#isText}`;
      this.#words.classList.toggle("unseen", !this.#isText);
      this.picture.style.display = this.#isText ? "none" : "";
    });
    const bar = html(
      "div",
      { class: "tools" },
      ...tools,
      text,
      html("span", { class: "gap" }),
      tool("−", "Zoom out", () => this.#zoomBy(1 / ZOOM_STEP)),
      tool("+", "Zoom in", () => this.#zoomBy(ZOOM_STEP)),
      tool("Fit", "Fit the whole picture", () => this.#setZoom("whole")),
      this.#enlarge,
      tool("SVG", "Save as SVG", () => saveSvg(this.picture, this.fileName)),
      tool("PNG", "Save as PNG", () => savePng(this.picture, this.fileName)),
    );
    this.#body = html("div", { class: "canvas" }, bar, this.#sheet, this.#notes);
    this.element = html("div", { class: "canvas" }, this.#body, this.#dialog);
    fill(this.#dialog, { "aria-label": title }).addEventListener("close", () => {
      this.#enlarge.textContent = "Enlarge";
      this.element.prepend(this.#body);
      this.#enlarge.focus();
    });
    new ResizeObserver(() => {
      if (this.room.width > 0) onResize();
      this.#scaleToRoom();
    }).observe(this.#sheet, { box: "border-box" });
    this.#listen();
  }

  /** The space for the picture, in its own units at the size of the page's text. */
  get room() {
    const unit = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
    const { offsetWidth, offsetHeight } = this.#sheet;
    return { width: (offsetWidth - 2) / unit, height: (offsetHeight - 2) / unit, unit };
  }

  /** @param {{width: number, height: number}} size @param {Element[]} parts */
  draw(size, parts) {
    this.#size = size;
    fill(this.picture, { viewBox: `0 0 ${size.width} ${size.height}` }).replaceChildren(...parts);
    this.#scaleToRoom();
  }

  /** @param {Element[]} items The picture in words, for a screen reader or on request. */
  describe(items) {
    this.#words.replaceChildren(...items);
  }

  /** @param {string[]} notes */
  annotate(notes) {
    this.#notes.textContent = notes.join(" ");
  }

  /** @param {Element | null | undefined} part */
  reveal(part) {
    if (part && !this.#isText) reveal(this.#sheet, part);
  }

  #scaleToRoom() {
    const [room, { width, height }, zoom] = [this.room, this.#size, this.#zoom];
    const fit = Math.min(LARGEST_FIT, room.width / width, room.height / height);
    this.#scale = zoom === "whole" ? fit : zoom === "readable" ? Math.max(READABLE, fit) : zoom;
    const pixels = Math.max(0, this.#scale * room.unit);
    fill(this.picture, { width: Math.floor(width * pixels), height: Math.floor(height * pixels) });
  }

  /** @param {"whole" | number} zoom */
  #setZoom(zoom) {
    const [sheet, former] = [this.#sheet, this.#scale];
    const [x, y] = [sheet.clientWidth / 2, sheet.clientHeight / 2];
    const [left, top] = [sheet.scrollLeft, sheet.scrollTop];
    this.#zoom = zoom;
    this.#scaleToRoom();
    const factor = this.#scale / former;
    sheet.scrollTo(left > 0 ? (left + x) * factor - x : 0, top > 0 ? (top + y) * factor - y : 0);
  }

  /** @param {number} factor */
  #zoomBy(factor) {
    this.#setZoom(clamp(this.#scale * factor, LEAST_ZOOM, GREATEST_ZOOM));
  }

  #toggleEnlarged() {
    if (this.#dialog.open) return this.#dialog.close();
    this.#enlarge.textContent = "Close";
    this.#dialog.append(this.#body);
    this.#dialog.showModal();
    this.#sheet.focus();
  }

  #listen() {
    const sheet = this.#sheet;
    sheet.addEventListener("keydown", (event) => {
      const factor = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP, 0: 0 }[event.key];
      if (factor === undefined || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      if (factor > 0) this.#zoomBy(factor);
      else this.#setZoom("whole");
    });
    // A pinch on a touchpad comes as a wheel with Ctrl.
    sheet.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.#zoomBy(Math.exp(-clamp(event.deltaY, -25, 25) / 100));
    });
    let dragged = 0;
    sheet.addEventListener("pointerdown", () => (dragged = 0));
    sheet.addEventListener("pointermove", ({ pointerType, buttons, movementX, movementY }) => {
      if (pointerType !== "mouse" || buttons !== 1 || this.#isText) return;
      dragged += Math.hypot(movementX, movementY);
      sheet.scrollBy(-movementX, -movementY);
    });
    sheet.addEventListener("click", (event) => dragged > 5 && event.stopPropagation(), true);
  }
}
