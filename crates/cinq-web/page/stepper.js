// Stepping: the viewer of the HTML page on a live run, with breakpoints and snapshots.

import { button, byId, html } from "../../cinq-session/page/viewer/dom.js";
import { download } from "../../cinq-session/page/viewer/save.js";
import { Viewer } from "../../cinq-session/page/viewer/viewer.js";
import { troubleOf } from "./engine/client.js";
import { LiveFeed } from "./engine/feed.js";
import { errorReport, showEnding } from "./panels/ending.js";
import { noteInput } from "./runner.js";

/** @import { Client } from "./engine/client.js" */
/** @import { Bookmark, Breakpoints, Charted, Link } from "./engine/protocol.js" */
/** @import { Heading, News, Project, Typed } from "./engine/protocol.js" */

/** Replacing this Worker loses the run and its breakpoints, so Stop waits longer for it. */
const PATIENCE = 2000;

/** A run is first charted this many steps beyond where it is known to go, in case it is endless. */
const LOOK_AHEAD = 100_000_000;

export class Stepper {
  #client;
  #feed;
  /** @type {Viewer | undefined} */
  #viewer;
  /** What is being watched, unless it is a snapshot. @type {Link | undefined} */
  #link;

  /** @param {Client} client */
  constructor(client) {
    this.#client = client;
    this.#feed = new LiveFeed(client, (from, heading) => this.#search(from, heading));
    /** @type {Record<string, () => unknown>} */
    const actions = {
      "stop-moving": () => client.stop(PATIENCE),
      continue: () => this.#continue("continue"),
      "reverse-continue": () => this.#continue("reverse-continue"),
      "save-snapshot": () => this.#saveSnapshot(),
    };
    for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
    byId("add-breakpoint").addEventListener("submit", (event) => {
      event.preventDefault();
      const field = /** @type {HTMLInputElement} */ (byId("place"));
      const added = client.ask("break", { place: field.value });
      this.#listBreakpoints(added.then((reply) => ((field.value = ""), reply)));
    });
  }

  get isShowing() {
    return !byId("stepping").hidden;
  }

  /** A link to the step that is showing. A snapshot has none. */
  get link() {
    const [link, viewer] = [this.#link, this.#viewer];
    if (!link?.watch || !viewer) return undefined;
    return { ...link, watch: { ...link.watch, step: viewer.step, view: viewer.view } };
  }

  /**
   * @param {Project} project
   * @param {Bookmark} bookmark
   * @param {number} steps How far the run is known to go.
   */
  watch(project, bookmark, steps = bookmark.step) {
    const { chance, call } = bookmark;
    this.#link = { project, watch: bookmark };
    const title = call ? `${call.text} with n = ${call.n}` : project.files[project.main].name;
    const until = steps + LOOK_AHEAD;
    const ask = () => this.#client.ask("watch", { project, chance, call, until });
    return this.#open(title, ask, bookmark);
  }

  /** @param {string} name @param {Uint8Array} bytes */
  watchSnapshot(name, bytes) {
    this.#link = undefined;
    const ask = () => this.#client.ask("watch-snapshot", { name }, { bytes });
    return this.#open(name, ask, { step: 0, view: "" });
  }

  leave() {
    this.#client.stop(PATIENCE);
    if (this.isShowing && !byId("viewer").hidden)
      this.#viewer?.go(this.#viewer.step).catch(() => {});
    byId("stepping").hidden = true;
    byId("editing").hidden = false;
  }

  /** @param {string} title @param {() => Promise<Charted>} ask @param {{step: number, view: string}} at */
  async #open(title, ask, { step, view }) {
    byId("editing").hidden = byId("viewer").hidden = true;
    byId("stepping").hidden = false;
    byId("watched").textContent = title;
    byId("breakpoints").replaceChildren();
    byId("watched").focus();
    await this.#client.stop(PATIENCE);
    if (!(await this.#chart(ask))) return;
    byId("viewer").hidden = false;
    this.#viewer ??= new Viewer(byId("viewer"), this.#feed);
    this.#viewer.step = step;
    this.#viewer.refresh();
    this.#viewer.select(view || this.#viewer.view);
  }

  /**
   * Runs on as far as `ask` says, and shows how that ended.
   * @param {() => Promise<Charted>} ask
   */
  async #chart(ask) {
    const ending = byId("watch-ending");
    ending.replaceChildren();
    try {
      const { outline, outcome } = await this.#whileMoving(ask());
      this.#feed.outline = outline;
      showEnding(ending, outcome, (typed) => this.#goOn(typed));
      if (outcome.error) ending.append(button("Go there", {}, () => this.#viewer?.move("end")));
      return true;
    } catch (error) {
      ending.replaceChildren(...errorReport(troubleOf(error)));
      return false;
    }
  }

  /** @param {Typed | null} typed */
  async #goOn(typed) {
    if (this.#link?.watch) noteInput(this.#link.watch.chance, typed);
    if (await this.#chart(() => this.#client.ask("watch-on", { typed }))) this.#viewer?.refresh();
  }

  /** @template T @param {Promise<T>} answer */
  #whileMoving(answer) {
    // A short move should not make the button flash.
    const timer = setTimeout(() => (byId("stop-moving").hidden = false), 200);
    byId("remark").textContent = "";
    return answer.finally(() => {
      clearTimeout(timer);
      byId("stop-moving").hidden = true;
    });
  }

  /** @param {number} from @param {Heading} heading */
  async #search(from, heading) {
    try {
      const found = await this.#whileMoving(this.#client.ask("find", { from, heading }));
      byId("remark").textContent = found.remark;
      if (found.outline.last !== this.#feed.outline.last) {
        this.#feed.outline = found.outline;
        this.#viewer?.refresh();
      }
      return found.step;
    } catch (error) {
      this.#tell(error);
      return from;
    }
  }

  /** @param {string} heading */
  async #continue(heading) {
    const viewer = this.#viewer;
    if (viewer) await viewer.go(await this.#search(viewer.step, heading));
  }

  /** @param {Promise<Breakpoints>} answer */
  #listBreakpoints(answer) {
    const list = (/** @type {Breakpoints} */ { remark, breakpoints }) => {
      byId("remark").textContent = remark;
      const items = breakpoints.map(({ number, text }) => {
        const remove = () => this.#listBreakpoints(this.#client.ask("unbreak", { number }));
        const attributes = { "aria-label": `Delete the breakpoint ${text}` };
        return html("li", {}, button(`${text} ×`, attributes, remove));
      });
      byId("breakpoints").replaceChildren(...items);
    };
    answer.then(list, (error) => this.#tell(error));
  }

  #saveSnapshot() {
    const step = this.#viewer?.step ?? 0;
    const onNews = (/** @type {News} */ { bytes, reply }) =>
      bytes && download(new Blob([bytes]), `step-${reply}.json`);
    this.#client.ask("snapshot", { step }, { onNews }).catch((error) => this.#tell(error));
  }

  /** @param {unknown} error */
  #tell(error) {
    const { message, help } = troubleOf(error);
    byId("remark").textContent = help ? `${message}: ${help}` : message;
  }
}
