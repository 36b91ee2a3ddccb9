// The steps that matter in a run: its top-level forms, continuations and deepest point.

import { cut, grouped } from "./dom.js";

/** @import { Run } from "./run.js" */
/** @import { Frame, Step } from "./trace.js" */

/** @typedef {{first: number, last: number, text: string, peak: number}} Form */
/** @typedef {{step: number, isCapture: boolean, capturedAt?: number}} Jump */
/** @typedef {ReturnType<typeof findLandmarks>} Landmarks */

/** Fewer frames than this are no pile, and fewer calls are no loop. */
const SEVERAL = 4;

/** @param {Run} run */
export function findLandmarks(run) {
  const deepest = run.steps.reduce((best, step) => (step.depth > best.depth ? step : best));
  return { forms: findForms(run), jumps: findJumps(run), deepest: deepest.step };
}

/**
 * Each top-level form that starts in the window, with its deepest step.
 * @param {Run} run
 */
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

/**
 * Why a form is as deep as it is, such as `10 × (* n □) waiting`, if there is anything to say.
 * @param {Run} run
 * @param {Form} form
 */
export function explainDepth(run, form) {
  const pile = largestPile(run.chain(run.top(form.peak)));
  if (pile && pile.count >= SEVERAL) {
    return `${grouped(pile.count)} × ${cut(withHole(run, pile.frame), 32)} waiting`;
  }
  const records = run.steps.slice(form.first - run.first, form.last - run.first);
  const calls = records.filter(({ rule }) => rule === "closure").length;
  const isWhole = run.at(form.last).rule === "done";
  const isFlat = isWhole && calls >= 2 * SEVERAL && (pile?.count ?? 0) <= 1;
  return isFlat ? `${grouped(calls)} calls, no frames pile up` : undefined;
}

/**
 * One of the most frames that wait for the same expression.
 * @param {Iterable<Frame>} frames
 */
export function largestPile(frames) {
  /** @type {number[]} */
  const counts = [];
  let largest;
  for (const frame of frames) {
    const count = (counts[frame.hole] = (counts[frame.hole] ?? 0) + 1);
    if (count > (largest?.count ?? 0)) largest = { frame, count };
  }
  return largest;
}

/**
 * A frame's form as it was written, with □ for what it waits for.
 * @param {Run} run
 * @param {Frame} frame
 */
function withHole(run, frame) {
  const [form, hole] = [run.written(frame.form), run.written(frame.hole)];
  if (!form || !hole) return frame.waiting;
  const isInside = form.source === hole.source && form.start < hole.start && hole.end < form.end;
  if (!isInside) return frame.waiting;
  const bytes = new TextEncoder().encode(run.sources[form.source].text);
  const parts = [bytes.subarray(form.start, hole.start), bytes.subarray(hole.end, form.end)];
  return parts.map((part) => new TextDecoder().decode(part).replace(/\s+/g, " ")).join("□");
}

/**
 * Each capture of a continuation, and each re-entry.
 * @param {Run} run
 */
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
