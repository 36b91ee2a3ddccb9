// The verdict above each procedure, and the mark on its costly expression.

const vscode = require("vscode");
const { explain, offsetOf } = require("./explain.js");
const { findCinq, reportMissing } = require("./program.js");

/** @import { Place, Report, Verdict } from "./explain.js" */

/**
 * @param {vscode.TextDocument} document
 * @param {Place} place
 */
function rangeOf(document, place) {
  /** @type {(line: number, column: number) => vscode.Position} */
  const position = (line, column) => {
    const { text, lineNumber } = document.lineAt(Math.min(line, document.lineCount) - 1);
    return new vscode.Position(lineNumber, offsetOf(text, column));
  };
  const start = position(place.line, place.column);
  return new vscode.Range(start, position(place.end_line, place.end_column));
}

/** @param {Verdict} verdict */
function details({ heading, summary, size, call, marks, notes, why_unknown }) {
  const lines = [
    `${heading}: ${summary}`,
    size && `n is ${size}`,
    call && `measured on ${call}`,
    ...marks.map(({ line, label }) => `line ${line}: ${label}`),
    ...notes,
    why_unknown,
  ];
  return lines.filter(Boolean).join("\n");
}

/**
 * @param {vscode.TextDocument} document
 * @param {Report} report
 */
function annotate(document, { procedures, error }) {
  const isHere = (/** @type {Place} */ place) => place.file === document.fileName;
  /** @type {(range: vscode.Range, title: string, text: string) => vscode.CodeLens} */
  const lens = (range, title, text) =>
    new vscode.CodeLens(range, {
      title,
      tooltip: text,
      command: "cinq.details",
      arguments: [text],
    });
  const lenses = procedures
    .filter(isHere)
    .map((verdict) => lens(rangeOf(document, verdict), verdict.summary, details(verdict)));
  if (error) {
    const line = Math.min(error.line ?? 1, document.lineCount) - 1;
    lenses.push(lens(document.lineAt(line).range, `cinq: ${error.message}`, error.message));
  }
  // Two procedures can owe their cost to one expression.
  const marks = procedures.flatMap((verdict) => verdict.marks);
  const costly = marks.filter((mark) => mark.kind === "costly" && isHere(mark));
  const distinct = new Map(costly.map((mark) => [JSON.stringify(mark), mark])).values();
  const diagnostics = [...distinct].map((mark) => {
    const severity = vscode.DiagnosticSeverity.Information;
    const diagnostic = new vscode.Diagnostic(rangeOf(document, mark), mark.label, severity);
    return Object.assign(diagnostic, { source: "cinq" });
  });
  return { lenses, diagnostics };
}

/**
 * @param {string[]} languages
 * @returns {vscode.Disposable[]}
 */
exports.offerVerdicts = (languages) => {
  /** @type {Map<vscode.TextDocument, { work: AbortController, lenses: vscode.CodeLens[] }>} */
  const explained = new Map();
  /** @type {vscode.EventEmitter<void>} */
  const changed = new vscode.EventEmitter();
  const marks = vscode.languages.createDiagnosticCollection("cinq");
  const channel = vscode.window.createOutputChannel("cinq");
  let hasReportedMissing = false;

  /** @param {vscode.TextDocument} document */
  function forget(document) {
    explained.get(document)?.work.abort();
    if (explained.delete(document)) {
      marks.delete(document.uri);
      changed.fire();
    }
  }

  /** @param {vscode.TextDocument} document */
  async function refresh(document) {
    forget(document);
    const { uri, languageId, isDirty } = document;
    const isWanted = vscode.workspace.getConfiguration("cinq", uri).get("verdicts");
    const isSavedCode = uri.scheme === "file" && languages.includes(languageId) && !isDirty;
    if (!vscode.workspace.isTrusted || !isWanted || !isSavedCode) return;
    let cinq;
    try {
      cinq = findCinq(uri);
    } catch (error) {
      if (!hasReportedMissing) reportMissing(error);
      hasReportedMissing = true;
      return;
    }
    const work = new AbortController();
    explained.set(document, { work, lenses: [] });
    const report = await explain(cinq, document.fileName, work.signal);
    if (work.signal.aborted) return;
    const { lenses, diagnostics } = annotate(document, report);
    explained.set(document, { work, lenses });
    marks.set(uri, diagnostics);
    changed.fire();
  }

  function explainVisible() {
    for (const { document } of vscode.window.visibleTextEditors) {
      if (!explained.has(document)) refresh(document);
    }
  }

  function forgetAll() {
    [...explained.keys()].forEach(forget);
  }

  explainVisible();
  return [
    changed,
    marks,
    channel,
    new vscode.Disposable(forgetAll),
    vscode.languages.registerCodeLensProvider(languages, {
      onDidChangeCodeLenses: changed.event,
      provideCodeLenses: (document) => explained.get(document)?.lenses,
    }),
    vscode.commands.registerCommand("cinq.details", (text) => {
      channel.replace(`${text}\n`);
      channel.show(true);
    }),
    vscode.workspace.onDidSaveTextDocument(refresh),
    // A verdict on the text as it was may be false of the text as it is.
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) forget(document);
    }),
    vscode.workspace.onDidCloseTextDocument(forget),
    vscode.window.onDidChangeVisibleTextEditors(explainVisible),
    vscode.workspace.onDidGrantWorkspaceTrust(explainVisible),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (!event.affectsConfiguration("cinq")) return;
      forgetAll();
      explainVisible();
    }),
  ];
};
