// Adding, renaming and closing the editor's files.

import { byId } from "../../../cinq-session/page/viewer/dom.js";

/** @import { Workspace } from "../workspace.js" */

/**
 * Asks for a name that no file has.
 * @param {Workspace} workspace
 * @param {string} suggestion
 */
function askName(workspace, suggestion) {
  const isTaken = (/** @type {string} */ name) =>
    workspace.editor.files.some((file) => file.name === name);
  let name = prompt("The file's name:", suggestion)?.trim();
  while (name && isTaken(name)) name = prompt(`There is a ${name} already. Name:`, name)?.trim();
  return name;
}

/** @param {Workspace} workspace */
export function connectFileButtons(workspace) {
  byId("add-file").addEventListener("click", () => {
    const [{ files }, name] = [workspace.project, askName(workspace, "helpers.scm")];
    if (name) workspace.replace([...files, { name, text: "" }], files.length, false);
  });
  byId("rename-file").addEventListener("click", () => {
    const { files, main } = workspace.project;
    const name = askName(workspace, files[main].name);
    if (name) workspace.replace(files.with(main, { ...files[main], name }), main, false);
  });
  byId("close-file").addEventListener("click", () => {
    const { files, main } = workspace.project;
    const rest = files.length > 1 ? files.toSpliced(main, 1) : [{ name: "program.scm", text: "" }];
    workspace.replace(rest, Math.max(0, main - 1), true);
  });
}

/**
 * Calls `open` with the files that the visitor chooses or drops.
 * @param {(files: File[]) => void} open
 */
export function onFiles(open) {
  const chooser = /** @type {HTMLInputElement} */ (byId("chooser"));
  byId("open").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    open([...(chooser.files ?? [])]);
    chooser.value = "";
  });
  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    open([...event.dataTransfer.files]);
  });
}
