// The visitor's work, kept in the browser's storage at every change.
//
// A page writes only to keys that it has made itself, so two windows never overwrite each other.

/** @import { Project } from "./engine/protocol.js" */
/** @typedef {{key: string, time: number, project: Project}} Draft */

const PREFIX = "cinq-draft-";

/** @param {string} key @returns {Draft | undefined} */
export function readDraft(key) {
  try {
    const { time, project } = JSON.parse(localStorage.getItem(key) ?? "");
    return typeof project.files[project.main].text === "string"
      ? { key, time, project }
      : undefined;
  } catch {
    return undefined;
  }
}

/** Every draft, the latest first. */
export function allDrafts() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.flatMap((key) => readDraft(key) ?? []).sort((a, b) => b.time - a.time);
  } catch {
    return [];
  }
}

/** @param {string} key */
export function deleteDraft(key) {
  localStorage.removeItem(key);
}

/** Saves one line of work. */
export class DraftWriter {
  key = `${PREFIX}${Date.now()}-${crypto.getRandomValues(new Uint32Array(1))}`;
  #ancestor;

  /** @param {Draft} [ancestor] The draft that this work goes on from, which it replaces. */
  constructor(ancestor) {
    this.#ancestor = ancestor;
  }

  /**
   * Says whether the browser has kept it.
   * @param {Project} project
   */
  save(project) {
    try {
      localStorage.setItem(this.key, JSON.stringify({ time: Date.now(), project }));
    } catch {
      return false;
    }
    const ancestor = this.#ancestor;
    if (ancestor && readDraft(ancestor.key)?.time === ancestor.time) deleteDraft(ancestor.key);
    this.#ancestor = undefined;
    return true;
  }
}
