// The playground: what its buttons do, and what it opens when the page or its address changes.

import { byId } from "../../cinq-session/page/viewer/dom.js";
import { allDrafts, readDraft } from "./drafts.js";
import { connectFileButtons, onFiles } from "./editor/files.js";
import { troubleOf } from "./engine/client.js";
import { offerDownloads, offerDrafts, pageAddress, share, showDialog } from "./panels/dialogs.js";
import { Runner, newChance } from "./runner.js";
import { Stepper } from "./stepper.js";
import { Workspace, rememberDraft } from "./workspace.js";

/** @import { Draft } from "./drafts.js" */
/** @import { Client } from "./engine/client.js" */
/** @import { Menus, Project } from "./engine/protocol.js" */

/** A larger file could not be read within the module's memory. */
const MOST_BYTES = 500 << 20;

/** @param {unknown} error */
export function notify(error) {
  byId("notice-text").textContent = troubleOf(error).message;
  byId("notice").hidden = false;
}

/** @param {{name: string, text: string}} file @returns {Project} */
const projectOf = ({ name, text }) => ({ files: [{ name, text }], main: 0, settings: {} });

export class Playground {
  #client;
  #menus;
  #workspace;
  #runner;
  #stepper;

  /**
   * @param {() => Client} startClient
   * @param {Client} client For links, files, traces and stepping.
   * @param {Menus} menus
   */
  constructor(startClient, client, menus) {
    this.#client = client;
    this.#menus = menus;
    this.#workspace = new Workspace(menus, () => this.#run());
    this.#stepper = new Stepper(client);
    this.#runner = new Runner(startClient, this.#workspace, (project, call) =>
      this.#stepper.watch(project, { chance: newChance(), call, step: 0, view: "process" }),
    );
    this.#workspace.onChange = () => (byId("stale").hidden = this.#runner.isCurrent);
    this.#connect();
  }

  #connect() {
    /** @type {Record<string, () => unknown>} */
    const actions = {
      run: () => this.#run(),
      "step-through": () => this.#stepThrough(),
      "to-editor": () => (this.#stepper.leave(), this.#workspace.editor.focus()),
      share: () => this.#share(),
      "full-page": () => this.#openFullPage(),
      download: () =>
        offerDownloads(this.#client, this.#menus, this.#workspace.project, this.#chance()),
      "show-drafts": () => offerDrafts((draft) => this.#resume(draft)),
      "show-options": () => showDialog("options"),
      "show-help": () => showDialog("help"),
      dismiss: () => (byId("notice").hidden = true),
    };
    for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
    addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
      if (key === "Enter" && (ctrlKey || metaKey)) this.#run();
    });
    addEventListener("hashchange", () => this.followAddress());
    connectFileButtons(this.#workspace);
    onFiles((files) => this.#openFiles(files));

    const menu = /** @type {HTMLSelectElement} */ (byId("examples"));
    const { examples } = this.#menus;
    menu.append(...examples.map(({ name, shows }) => new Option(`${name}: ${shows}`, name)));
    menu.addEventListener("change", () => {
      const example = examples.find(({ name }) => name === menu.value);
      if (!example || !this.#workspace.open(projectOf(example))) return;
      rememberDraft(null);
      this.#run();
    });
  }

  /** Opens this window's own work if it has any, and otherwise what the address holds. */
  async followAddress() {
    const fragment = location.hash.slice(1);
    const isEmbedded = fragment.endsWith("&embed");
    document.body.classList.toggle("embedded", isEmbedded);
    const own = readDraft(history.state?.draft ?? "");
    if (own) return this.#resume(own);
    const link = fragment ? await this.#client.ask("open-link", { fragment }).catch(notify) : null;
    if (link) {
      if (!this.#workspace.open(link.project)) return;
      this.#run();
      if (link.watch) this.#stepper.watch(link.project, link.watch);
    } else if (this.#workspace.editor.files.length === 0) {
      const [draft] = isEmbedded ? [] : allDrafts();
      this.#workspace.open(draft?.project ?? projectOf(this.#menus.examples[0]), draft);
      this.#runner.run();
    }
  }

  /** @param {Draft} draft */
  #resume(draft) {
    if (!this.#workspace.open(draft.project, draft)) return;
    rememberDraft(draft.key);
    this.#run();
  }

  #run() {
    byId("notice").hidden = true;
    this.#stepper.leave();
    this.#runner.run();
  }

  /** The seed and input of the last run, so that a trace or a walk through it shows the same run. */
  #chance() {
    return this.#runner.isCurrent ? { ...this.#runner.last.chance } : newChance();
  }

  async #stepThrough() {
    await this.#runner.stop();
    const steps = this.#runner.isCurrent ? this.#runner.last.steps : 0;
    const bookmark = { chance: this.#chance(), call: null, step: 0, view: "" };
    await this.#stepper.watch(this.#workspace.project, bookmark, steps);
  }

  #link() {
    const link = this.#stepper.isShowing
      ? this.#stepper.link
      : { project: this.#workspace.project };
    if (!link) throw new Error("A link cannot hold a snapshot. Send its file instead.");
    return link;
  }

  async #share() {
    await share(this.#client, this.#link());
  }

  async #openFullPage() {
    open(`${pageAddress()}#${await this.#client.ask("make-link", { link: this.#link() })}`);
  }

  /** @param {File[]} chosen */
  async #openFiles(chosen) {
    const programs = [];
    const snapshots = [];
    const troubles = [];
    for (const file of chosen) {
      const { name, size } = file;
      try {
        if (size > MOST_BYTES) throw new Error(`cannot read ${name}: it is too large`);
        const bytes = new Uint8Array(await file.arrayBuffer());
        const { text } = await this.#client.ask("read", { name }, { bytes });
        if (text === null) snapshots.push({ name, bytes });
        else programs.push({ name, text });
      } catch (error) {
        troubles.push(troubleOf(error).message);
      }
    }
    if (programs.length > 0) {
      this.#workspace.add(programs);
      this.#run();
    }
    if (snapshots.length > 0) this.#stepper.watchSnapshot(snapshots[0].name, snapshots[0].bytes);
    if (snapshots.length > 1) troubles.push(`only the snapshot ${snapshots[0].name} was opened`);
    if (troubles.length > 0) notify(troubles.join("; "));
  }
}
