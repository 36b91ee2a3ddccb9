// The editor and its tabs, one for each file. The file that is showing is the one that runs.

import { setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

import { button, byId } from "../../../cinq-session/page/viewer/dom.js";
import { setVerdicts } from "./marks.js";
import { schemeEditor } from "./scheme.js";

/** @import { TransactionSpec } from "@codemirror/state" */
/** @import { File, Place, Trouble, Verdict } from "../engine/protocol.js" */

export class Editor {
  /** @type {{name: string, state: EditorState}[]} */
  #tabs = [];
  /** The position of the tab that is showing. */
  main = 0;
  #view = new EditorView({ parent: byId("editor") });
  #extensions;
  #onChange;

  /** @param {() => void} onChange Told when the visitor edits a file or shows another. */
  constructor(onChange) {
    this.#onChange = onChange;
    const listener = EditorView.updateListener.of(({ state, docChanged }) => {
      this.#tabs[this.main].state = state;
      if (docChanged) onChange();
    });
    this.#extensions = [schemeEditor, listener];
  }

  /** @returns {File[]} */
  get files() {
    return this.#tabs.map(({ name, state }) => ({ name, text: state.doc.toString() }));
  }

  /**
   * Replaces the tabs. A file whose text is unchanged keeps its history.
   * @param {File[]} files
   * @param {number} main
   */
  open(files, main) {
    this.#tabs = files.map(({ name, text: doc }) => {
      const same = this.#tabs.find(({ state }) => state.doc.toString() === doc);
      return {
        name,
        state: same?.state ?? EditorState.create({ doc, extensions: this.#extensions }),
      };
    });
    const tabs = files.map(({ name }, at) => button(name, {}, () => this.#choose(at)));
    byId("files").replaceChildren(...tabs);
    this.#show(main);
  }

  /** @param {number} at */
  #choose(at) {
    if (at === this.main) return;
    this.#show(at);
    this.#onChange();
  }

  /** @param {number} at */
  #show(at) {
    this.main = at;
    this.#view.setState(this.#tabs[at].state);
    [...byId("files").children].forEach((tab, n) =>
      tab.setAttribute("aria-pressed", `${n === at}`),
    );
  }

  /** @param {(name: string, state: EditorState) => TransactionSpec} change */
  #changeEach(change) {
    this.#tabs.forEach((tab, at) => {
      const transaction = tab.state.update(change(tab.name, tab.state));
      if (at === this.main) this.#view.dispatch(transaction);
      else tab.state = transaction.state;
    });
  }

  /** @param {Verdict[]} verdicts */
  markVerdicts(verdicts) {
    this.#changeEach((file) => ({ effects: setVerdicts.of({ file, verdicts }) }));
  }

  /** @param {Trouble | null} trouble */
  markError(trouble) {
    this.#changeEach((file, state) => {
      if (trouble?.place?.file !== file) return setDiagnostics(state, []);
      const { from, to } = trouble.place;
      const [start, end] = [from, to].map((at) => Math.min(at, state.doc.length));
      const message = [trouble.message, trouble.help ?? []].flat().join("\n");
      return setDiagnostics(state, [{ from: start, to: end, severity: "error", message }]);
    });
  }

  /**
   * Selects a place, if it is in one of the files.
   * @param {Place} place
   */
  reveal({ file, from, to }) {
    const at = this.#tabs.findIndex(({ name }) => name === file);
    if (at < 0) return;
    this.#choose(at);
    const [anchor, head] = [to, from].map((end) => Math.min(end, this.#view.state.doc.length));
    this.#view.dispatch({ selection: { anchor, head }, scrollIntoView: true });
    this.focus();
  }

  focus() {
    this.#view.focus();
  }
}
