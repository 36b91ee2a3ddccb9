// Running `cinq explain`, sandboxed and bounded. This file does not need VS Code.

const { execFile } = require("node:child_process");

/**
 * Lines and columns count from 1, and columns count characters.
 * @typedef {{ file?: string, line: number, column: number, end_line: number, end_column: number }} Place
 * @typedef {Place & { kind: string, label: string }} Mark
 * @typedef {Place & { heading: string, summary: string, size: string | null, call: string | null,
 *   marks: Mark[], notes: string[], why_unknown: string | null }} Verdict
 * @typedef {{ procedures: Verdict[], error: { message: string, line?: number | null } | null }} Report
 */

const BOUNDS = ["--sandbox", "--timeout", "10", "--max-memory", "256M"];

/** The process is killed after so many milliseconds, whatever the user's options say. */
const LONGEST_WAIT = 20_000;

/**
 * The verdicts on a file. If the time runs out, they are those that were reached.
 * @param {{ program: string, options: string[] }} cinq
 * @param {string} file an absolute path
 * @param {AbortSignal} [signal]
 * @returns {Promise<Report>}
 */
exports.explain = ({ program, options }, file, signal) =>
  new Promise((resolve) => {
    const words = ["explain", file, "--json", ...BOUNDS, ...options];
    const limits = { signal, timeout: LONGEST_WAIT, maxBuffer: 16 << 20 };
    const child = execFile(program, words, limits, (failure, stdout, stderr) => {
      const message = stderr.split("\n")[0] || failure?.message || "cinq gave no answer";
      try {
        const report = JSON.parse(stdout);
        resolve({ ...report, error: report.error ?? (failure && { message }) });
      } catch {
        resolve({ procedures: [], error: { message } });
      }
    });
    child.stdin?.end();
  });

/**
 * An editor's offset in `line`, which counts UTF-16 code units from 0, for one of cinq's columns.
 * @param {string} line
 * @param {number} column
 */
exports.offsetOf = (line, column) => [...line].slice(0, column - 1).join("").length;
