// Finding the `cinq` program.

const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const vscode = require("vscode");

const HOW_TO_INSTALL =
  "To install it, get Rust and run `cargo install --locked --path crates/cinq-cli` in cinq's " +
  "source. If you have it already, give its full path in the setting cinq.path.";

/** @param {string} file */
function isProgram(file) {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/**
 * The program's path and the user's options for it. It throws an error that says how to install it.
 * @param {vscode.Uri | undefined} resource the file or folder whose settings apply
 * @returns {{ program: string, options: string[] }}
 */
function findCinq(resource) {
  const settings = vscode.workspace.getConfiguration("cinq", resource);
  const name = settings.get("path", "").replace(/^~(?=[/\\])/, os.homedir) || "cinq";
  const cargo = path.join(process.env.CARGO_HOME ?? path.join(os.homedir(), ".cargo"), "bin");
  const workspace = resource && vscode.workspace.getWorkspaceFolder(resource)?.uri.fsPath;
  const folders =
    path.basename(name) === name
      ? [...(process.env.PATH ?? "").split(path.delimiter), cargo].filter(path.isAbsolute)
      : [workspace ?? os.homedir()];
  const endings = process.platform === "win32" ? [".exe", ""] : [""];
  const program = folders
    .flatMap((folder) => endings.map((ending) => path.resolve(folder, name + ending)))
    .find(isProgram);
  if (!program) throw new Error(`The program ${name} was not found. ${HOW_TO_INSTALL}`);
  return { program, options: settings.get("options", []) };
}

/**
 * Shows the error of {@link findCinq}, with a way to the setting.
 * @param {unknown} error
 */
async function reportMissing(error) {
  const message = error instanceof Error ? error.message : String(error);
  if (await vscode.window.showErrorMessage(message, "Open the Setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "cinq.path");
  }
}

module.exports = { findCinq, reportMissing };
