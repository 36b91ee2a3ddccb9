// Run: one Worker runs the program while another explains it, so neither waits for the other.

import { byId, counted, html } from "../../cinq-session/page/viewer/dom.js";
import { troubleOf } from "./engine/client.js";
import { Console } from "./panels/console.js";
import { errorReport, showEnding } from "./panels/ending.js";
import { verdictCard } from "./panels/verdicts.js";

/** @import { Client } from "./engine/client.js" */
/** @import { Call, Chance, News, Outcome, Place } from "./engine/protocol.js" */
/** @import { Project, Trouble, Typed, Verdict } from "./engine/protocol.js" */
/** @import { Workspace } from "./workspace.js" */

/** Stop replaces a Worker that has not answered in this many milliseconds. */
const PATIENCE = 80;

/** The run has the processor to itself for this long, so that its output comes first. */
const HEAD_START = 150;

/** @returns {Chance} */
export function newChance() {
  return { seed: crypto.getRandomValues(new Uint32Array(1))[0], input: "", input_ended: false };
}

/**
 * Notes what was typed, so that the run can be repeated.
 * @param {Chance} chance
 * @param {Typed | null} typed
 */
export function noteInput(chance, typed) {
  chance.input += typed?.line ?? "";
  chance.input_ended ||= typed?.line === null;
}

export class Runner {
  /** The latest run. Answers that belong to an earlier one are ignored. */
  last = { project: /** @type {Project | null} */ (null), chance: newChance(), steps: 0 };
  #running;
  #explaining;
  #workspace;
  #watch;
  #console = new Console();
  #busy = 0;
  #isStopped = false;

  /**
   * @param {() => Client} startClient
   * @param {Workspace} workspace
   * @param {(project: Project, call: Call) => void} watch
   */
  constructor(startClient, workspace, watch) {
    this.#running = startClient();
    this.#explaining = startClient();
    this.#workspace = workspace;
    this.#watch = watch;
    byId("stop").addEventListener("click", () => this.stop());
  }

  /** Whether the editor still holds what was last run. */
  get isCurrent() {
    return JSON.stringify(this.#workspace.project) === JSON.stringify(this.last.project);
  }

  async run() {
    const { project, editor } = this.#workspace;
    const run = (this.last = { project, chance: newChance(), steps: 0 });
    await this.stop();
    if (run !== this.last) return;
    this.#isStopped = false;
    this.#console.clear();
    editor.markVerdicts([]);
    for (const id of ["verdicts", "notes", "explaining"]) byId(id).replaceChildren();
    byId("stale").hidden = true;
    const ended = this.#follow((onNews) =>
      this.#running.ask("run", { project, chance: run.chance }, { onNews }),
    );
    await this.#whileBusy(async () => {
      await Promise.race([ended, new Promise((resolve) => setTimeout(resolve, HEAD_START))]);
      if (run === this.last && !this.#isStopped) await this.#explain(project);
    });
  }

  async stop() {
    this.#isStopped = true;
    await Promise.all([this.#running.stop(PATIENCE), this.#explaining.stop(PATIENCE)]);
  }

  /** @param {() => Promise<void>} work */
  async #whileBusy(work) {
    const count = (/** @type {number} */ change) => {
      this.#busy += change;
      byId("stop").setAttribute("aria-disabled", `${this.#busy === 0}`);
    };
    count(1);
    await work().finally(() => count(-1));
  }

  /** @param {(onNews: (news: News) => void) => Promise<Outcome>} ask */
  #follow(ask) {
    const [run, ending, counts] = [this.last, byId("ending"), byId("counts")];
    const hadFocus = ending.contains(document.activeElement);
    const reveal = (/** @type {Place} */ place) => this.#workspace.editor.reveal(place);
    const mark = (/** @type {Trouble | null} */ error) =>
      this.#workspace.editor.markError(this.isCurrent ? error : null);
    ending.replaceChildren();
    counts.textContent = "running…";
    mark(null);
    return this.#whileBusy(async () => {
      try {
        const outcome = await ask(({ output }) => output && this.#console.add(output));
        if (run !== this.last) return;
        run.steps = outcome.result.steps;
        counts.textContent = outcome.needs_input ? "waiting for input" : outcome.counts;
        showEnding(ending, outcome, (typed) => this.#goOn(typed), reveal);
        mark(outcome.error);
      } catch (error) {
        if (run !== this.last) return;
        counts.textContent = "";
        ending.replaceChildren(...errorReport(troubleOf(error), reveal));
        mark(troubleOf(error));
      }
      this.#console.draw();
      if (hadFocus) (ending.querySelector("input") ?? byId("console")).focus();
    });
  }

  /** @param {Typed | null} typed */
  #goOn(typed) {
    noteInput(this.last.chance, typed);
    if (typed?.line) this.#console.add({ pieces: [["typed", typed.line]], is_cut: false });
    this.#follow((onNews) => this.#running.ask("run-on", { typed }, { onNews }));
  }

  /** @param {Project} project */
  async #explain(project) {
    const [run, list, status] = [this.last, byId("verdicts"), byId("explaining")];
    /** @type {Verdict[]} */
    const shown = [];
    const actions = {
      reveal: (/** @type {Place} */ place) => this.#workspace.editor.reveal(place),
      watch: (/** @type {Call} */ call) => this.#watch(project, call),
    };
    const show = (/** @type {Verdict[]} */ verdicts) => {
      if (run !== this.last || verdicts.length === 0) return;
      for (const verdict of verdicts) {
        const isOpen = verdict.marks.length > 0 && !list.querySelector("[open]");
        list.append(verdictCard(verdict, { isOpen, ...actions }));
        shown.push(verdict);
      }
      if (this.isCurrent) this.#workspace.editor.markVerdicts(shown);
    };
    status.textContent = "measuring…";
    const onNews = (/** @type {News} */ news) => show(news.verdicts ?? []);
    const { verdicts, notes } = await this.#explaining
      .ask("explain", { project }, { onNews })
      .catch((error) => ({ verdicts: [], notes: [troubleOf(error).message] }));
    if (run !== this.last) return;
    show(verdicts);
    byId("notes").replaceChildren(...notes.map((note) => html("p", {}, note)));
    status.textContent = counted(shown.length, "procedure") + (this.#isStopped ? ", stopped" : "");
  }
}
