// The extension only connects VS Code to `cinq dap` and `cinq explain`, which do all the work.

const { offerDebugging } = require("./debugging.js");
const { offerVerdicts } = require("./verdicts.js");

const LANGUAGES = ["scheme", "racket", "cinq-mini"];

/** @param {import("vscode").ExtensionContext} context */
exports.activate = (context) => {
  context.subscriptions.push(...offerDebugging(LANGUAGES), ...offerVerdicts(LANGUAGES));
};
