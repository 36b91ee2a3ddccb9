// The choice of language and variant. Each control is named after the setting that it holds.

import { byId } from "../../../cinq-session/page/viewer/dom.js";

/** @import { Menus, Settings } from "../engine/protocol.js" */

export class Options {
  #selects = [...byId("options").querySelectorAll("select")];
  #boxes = [...byId("options").querySelectorAll("input")];

  /** @param {Menus} menus @param {() => void} onChange */
  constructor({ choices }, onChange) {
    for (const select of this.#selects) {
      select.append(...choices[select.name].map((name) => new Option(name)));
    }
    byId("options").addEventListener("change", () => {
      this.#summarize();
      onChange();
    });
  }

  /** @returns {Settings} */
  get settings() {
    return Object.fromEntries([
      ...this.#selects.map(({ name, value }) => [name, value || null]),
      ...this.#boxes.map(({ name, checked }) => [name, checked]),
    ]);
  }

  set settings(settings) {
    for (const select of this.#selects) select.value = `${settings[select.name] ?? ""}`;
    for (const box of this.#boxes) box.checked = settings[box.name] === true;
    this.#summarize();
  }

  /** Options change what a program means, so those in force always show, as on a command line. */
  #summarize() {
    const flags = Object.entries(this.settings)
      .filter(([, value]) => value)
      .map(([name, value]) => `--${name.replaceAll("_", "-")}${value === true ? "" : ` ${value}`}`);
    byId("flags").textContent = flags.join(" ");
  }
}
