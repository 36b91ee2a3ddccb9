// The tabs that choose the large view.

import { button, fill, html } from "./dom.js";

/** Each view's title, and the end of it that a narrow screen leaves out. */
const TITLES = {
  process: ["Process"],
  stack: ["Stack", " and registers"],
  environments: ["Environments"],
  calls: ["Calls"],
};

export const VIEW_NAMES = Object.keys(TITLES);

export class Tabs {
  selected = "";
  #parts;

  /** @param {Record<string, {element: Element}>} views @param {(view: string) => void} choose */
  constructor(views, choose) {
    this.#parts = Object.entries(TITLES).map(([name, [title, rest]], at) => {
      const [id, panelId] = [`tab-${name}`, `view-${name}`];
      const attributes = { id, role: "tab", "aria-controls": panelId, "aria-keyshortcuts": at + 1 };
      const tab = button(title, attributes, () => choose(name));
      if (rest) tab.append(html("span", {}, rest));
      const panel = html("div", { id: panelId, role: "tabpanel", "aria-labelledby": id });
      return { name, tab, panel: fill(panel, {}, [views[name].element]) };
    });
    const tabs = this.#parts.map(({ tab }) => tab);
    const list = html("div", { role: "tablist", "aria-label": "Views" }, ...tabs);
    list.addEventListener("keydown", (event) => {
      const at = VIEW_NAMES.indexOf(this.selected);
      const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
      if (to === undefined) return;
      event.preventDefault();
      const next = (to + tabs.length) % tabs.length;
      choose(VIEW_NAMES[next]);
      tabs[next].focus();
    });
    this.element = html("section", { id: "views" }, list, ...this.#parts.map(({ panel }) => panel));
    this.select(VIEW_NAMES[0]);
  }

  /**
   * Shows the view called `chosen`, and says whether that changed anything.
   * @param {string} chosen
   */
  select(chosen) {
    if (chosen === this.selected || !VIEW_NAMES.includes(chosen)) return false;
    this.selected = chosen;
    for (const { name, tab, panel } of this.#parts) {
      panel.hidden = name !== chosen;
      fill(tab, { "aria-selected": `${name === chosen}`, tabindex: name === chosen ? 0 : -1 });
    }
    return true;
  }
}
