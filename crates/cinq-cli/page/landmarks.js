// The steps that matter in a run: its top-level forms, continuations and deepest point.

/** @import { Run } from "./run.js" */
/** @import { Step } from "./trace.js" */

/** @typedef {{first: number, last: number, text: string, peak: number}} Form */
/** @typedef {{step: number, isCapture: boolean, capturedAt?: number}} Jump */
/** @typedef {ReturnType<typeof findLandmarks>} Landmarks */

/** @param {Run} run */
export function findLandmarks(run) {
  const deepest = run.steps.reduce((best, step) => (step.depth > best.depth ? step : best));
  return { forms: findForms(run), jumps: findJumps(run), deepest: deepest.step };
}

/** Each top-level form that starts in the window, with its deepest step. @param {Run} run */
function findForms(run) {
  /** @type {Form[]} */
  const forms = [];
  for (const { step, rule, exp, depth } of run.steps) {
    const form = forms.at(-1);
    if (form) {
      form.last = step;
      if (depth > run.at(form.peak).depth) form.peak = step;
    }
    if ((step === 0 || rule === "done") && exp !== undefined) {
      forms.push({ first: step, last: step, text: run.expText(exp), peak: step });
    }
  }
  return forms;
}

/** Each capture of a continuation, and each re-entry. @param {Run} run */
function findJumps(run) {
  /** @type {Jump[]} */
  const jumps = [];
  /** @type {Map<number, number>} */
  const captures = new Map();
  for (const record of run.steps.slice(1)) {
    const { step } = record;
    for (const { id, kind } of record.objects ?? []) {
      if (kind !== "continuation") continue;
      captures.set(id, step);
      jumps.push({ step, isCapture: true });
    }
    if (isReentry(record)) {
      const { clo, val } = run.at(step - 1);
      const target = clo ?? val;
      const capturedAt = typeof target === "object" ? captures.get(target.ref) : undefined;
      jumps.push({ step, isCapture: false, capturedAt });
    }
  }
  return jumps;
}

/** @param {Step} record */
function isReentry({ rule, jump }) {
  return jump !== undefined || rule === "continuation" || rule === "throw-ctx-1";
}
