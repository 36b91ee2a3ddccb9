// The project that is being edited: its files, its options, and keeping every change of it.

import { byId } from "../../cinq-session/page/viewer/dom.js";
import { DraftWriter } from "./drafts.js";
import { Editor } from "./editor/editor.js";
import { Options } from "./panels/options.js";

/** @import { Draft } from "./drafts.js" */
/** @import { File, Menus, Project } from "./engine/protocol.js" */

export class Workspace {
  editor = new Editor(() => this.#changed());
  #options;
  #writer = new DraftWriter();
  /** Whether it holds the visitor's own work, and not only an example or a link. */
  #isOwn = false;
  #isUnsaved = false;
  /** Told of each change that the visitor makes. */
  onChange = () => {};

  /** @param {Menus} menus @param {() => void} onOption Told when an option has been changed. */
  constructor(menus, onOption) {
    this.#options = new Options(menus, () => {
      this.#changed();
      onOption();
    });
    addEventListener("beforeunload", (event) => this.#isUnsaved && event.preventDefault());
  }

  /** @returns {Project} */
  get project() {
    return { files: this.editor.files, main: this.editor.main, settings: this.#options.settings };
  }

  /**
   * Puts another project in its place, unless that would lose work and the visitor declines.
   * @param {Project} project
   * @param {Draft} [draft] Where it was kept, if it is the visitor's own.
   */
  open(project, draft) {
    if (!this.#mayLeave()) return false;
    [this.#writer, this.#isOwn, this.#isUnsaved] = [new DraftWriter(draft), Boolean(draft), false];
    this.editor.open(project.files, project.main);
    this.#options.settings = project.settings;
    return true;
  }

  /**
   * Adds files to the visitor's own work. They take the place of an example or a link.
   * @param {File[]} added
   */
  add(added) {
    const isNew = (/** @type {File} */ file) => !added.some(({ name }) => name === file.name);
    const earlier = this.#isOwn ? this.editor.files : [];
    const files = [...earlier.filter(isNew), ...added];
    // The file to run is one that no other loads.
    const isNamed = (/** @type {File} */ file) =>
      files.some((other) => other !== file && other.text.includes(`${file.name}"`));
    const main = added.find((file) => !isNamed(file)) ?? earlier[this.editor.main];
    this.replace(files, Math.max(0, files.indexOf(main)), !earlier.every(isNew));
  }

  /**
   * Changes which files there are.
   * @param {File[]} files
   * @param {number} main
   * @param {boolean} dropsText If so, the work as it was stays among the drafts.
   */
  replace(files, main, dropsText) {
    if (dropsText && !this.#mayLeave()) return;
    if (dropsText) this.#writer = new DraftWriter();
    this.editor.open(files, main);
    this.#changed();
  }

  #mayLeave() {
    return !this.#isUnsaved || confirm("This browser could not keep your work. Discard it?");
  }

  #changed() {
    this.#isOwn = true;
    this.#isUnsaved = !this.#writer.save(this.project);
    byId("unsaved").hidden = !this.#isUnsaved;
    if (!this.#isUnsaved) rememberDraft(this.#writer.key);
    this.onChange();
  }
}

/**
 * Makes a reload open this draft, or with `null` whatever the address says.
 * @param {string | null} draft
 */
export function rememberDraft(draft) {
  if (draft !== null && history.state?.draft === draft) return;
  // The link in the address no longer describes the page, but an embedded page needs its own.
  const isEmbedded = document.body.classList.contains("embedded");
  history.replaceState({ draft }, "", isEmbedded ? location.href : location.href.split("#")[0]);
}
