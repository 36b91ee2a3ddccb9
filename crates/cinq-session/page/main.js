// Opening the page: the run is loaded, and every view follows the present step.

import { Chart } from "./chart.js";
import { Player, connectControls } from "./controls.js";
import { showDiagram } from "./diagram/draw.js";
import { byId, clamp } from "./dom.js";
import { findLandmarks } from "./landmarks.js";
import { OutputView } from "./output.js";
import { adviseWindow, showOverview } from "./overview.js";
import { showRegisters, showSummary } from "./registers.js";
import { loadRun } from "./run.js";
import { SourceView } from "./source.js";
import { showStack } from "./stack.js";
import { State } from "./state.js";

/** @import { Run } from "./run.js" */

/** The address changes this many milliseconds after the last move: browsers ration such changes. */
const LINK_DELAY = 200;

/** @param {Run} run */
function explore(run) {
  byId("loading").hidden = true;
  byId("page").hidden = false;
  const [state, landmarks] = [new State(run), findLandmarks(run)];
  const player = new Player(state, show);
  const chart = new Chart(run, landmarks, go);
  const [source, output] = [new SourceView(state, go), new OutputView(run)];
  let linkTimer = 0;

  /** @param {number} step */
  function show(step) {
    state.seek(clamp(step, run.first, run.last));
    showRegisters(state);
    showStack(state);
    chart.show(state.step);
    showDiagram(state);
    source.show();
    output.show(state.step);
    const link = `#step=${state.step}`;
    /** @type {HTMLInputElement} */ (byId("step")).value = `${state.step}`;
    byId("link").setAttribute("href", link);
    clearTimeout(linkTimer);
    if (location.hash === "" && state.step === run.first) return;
    linkTimer = setTimeout(() => history.replaceState(null, "", link), LINK_DELAY);
  }

  /** @param {number} step */
  function go(step) {
    player.pause();
    show(step);
  }

  function followLink() {
    const step = Number(location.hash.match(/^#step=(\d+)$/)?.[1] ?? state.step);
    if (!run.at(step) && step <= run.closing.end.steps) adviseWindow(step);
    go(step);
  }

  showSummary(run);
  showOverview(run, go);
  connectControls(player, chart, landmarks, go);
  addEventListener("hashchange", followLink);
  followLink();
}

try {
  explore(await loadRun(byId("data").textContent ?? ""));
} catch (error) {
  byId("loading").hidden = false;
  byId("loading").textContent =
    `This browser cannot open the run, or the file is damaged. ${error}`;
}
