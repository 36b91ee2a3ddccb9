// F5, hovers, and the buttons that move by one transition.

const path = require("node:path");
const vscode = require("vscode");
const { findCinq, reportMissing } = require("./program.js");

/** A name in Scheme. VS Code's own idea of one would end at the hyphen of `list-ref`. */
const NAME = /[^\s()[\]{}"';`,|]+/;

/** @type {vscode.DebugConfigurationProvider} */
const configurations = {
  resolveDebugConfiguration(folder, given) {
    // Without a launch.json, the configuration is empty but for `noDebug`.
    const file = vscode.window.activeTextEditor?.document;
    if (!given.program && (!file || file.isUntitled)) {
      vscode.window.showErrorMessage("Open a saved Scheme file to debug.");
      return undefined;
    }
    try {
      findCinq(folder?.uri);
    } catch (error) {
      reportMissing(error);
      return undefined;
    }
    const ofFile = file && { program: file.fileName, cwd: path.dirname(file.fileName) };
    return {
      askForInput: true,
      internalConsoleOptions: "openOnSessionStart",
      ...(given.program ? { cwd: folder?.uri.fsPath } : ofFile),
      ...given,
      type: "cinq",
      request: given.request ?? "launch",
      name: given.name ?? "cinq",
    };
  },
};

/** @type {vscode.DebugAdapterDescriptorFactory} */
const adapters = {
  createDebugAdapterDescriptor({ workspaceFolder }) {
    const { program, options } = findCinq(workspaceFolder?.uri);
    const cwd = workspaceFolder?.uri.fsPath;
    return new vscode.DebugAdapterExecutable(program, ["dap", ...options], { cwd });
  },
};

/** @type {vscode.EvaluatableExpressionProvider} */
const hovers = {
  provideEvaluatableExpression(document, position) {
    const range = document.getWordRangeAtPosition(position, NAME);
    return range && new vscode.EvaluatableExpression(range);
  },
};

/** @param {"stepIn" | "stepBack"} request */
function moveByOneTransition(request) {
  const session = vscode.debug.activeDebugSession;
  return session?.customRequest(request, { threadId: 1, granularity: "instruction" });
}

/**
 * @param {string[]} languages
 * @returns {vscode.Disposable[]}
 */
exports.offerDebugging = (languages) => [
  vscode.debug.registerDebugConfigurationProvider("cinq", configurations),
  vscode.debug.registerDebugAdapterDescriptorFactory("cinq", adapters),
  vscode.languages.registerEvaluatableExpressionProvider(languages, hovers),
  vscode.commands.registerCommand("cinq.transition", () => moveByOneTransition("stepIn")),
  vscode.commands.registerCommand("cinq.transitionBack", () => moveByOneTransition("stepBack")),
];
