// The recorded page: a heading, the viewer, and an address that follows the present step.

import { byId, html } from "../viewer/dom.js";
import { isTaken } from "../viewer/controls.js";
import { Viewer } from "../viewer/viewer.js";
import { openRecording } from "./feed.js";
import { adviseWindow, optionFor, showOverview } from "./overview.js";

/** @import { Closing, RecordedFeed } from "./feed.js" */

/** The address changes this many milliseconds after the last move: browsers ration such changes. */
const LINK_DELAY = 200;

/** @param {Closing} closing */
function showHeading({ heading: { name, facts, steps, error }, outline: { last } }) {
  document.title = `${name} – cinq`;
  byId("name").textContent = name;
  byId("facts").textContent = facts.join(" · ");
  if (!error) return;
  byId("error").hidden = false;
  byId("to-error").hidden = steps !== last;
  byId("error-text").replaceChildren(
    html("strong", {}, `${error.lead}: `),
    error.message,
    error.help ? html("div", {}, error.help) : "",
    steps === last ? "" : html("div", {}, "To see it, trace again with ", optionFor(steps), "."),
  );
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  dataset.theme = (dataset.theme ?? preferred) === "dark" ? "light" : "dark";
}

function showHelp() {
  /** @type {HTMLDialogElement} */ (byId("help")).showModal();
}

/** @param {RecordedFeed} feed */
async function explore(feed) {
  const { first, last } = feed.outline;
  let linkTimer = 0;
  byId("page").hidden = false;
  showHeading(feed.closing);
  const viewer = new Viewer(byId("viewer"), feed, {
    onShow({ step }, view) {
      const link = view === "process" ? `#step=${step}` : `#step=${step}&view=${view}`;
      byId("link").setAttribute("href", link);
      clearTimeout(linkTimer);
      if (location.hash === "" && link === `#step=${first}`) return;
      linkTimer = setTimeout(() => history.replaceState(null, "", link), LINK_DELAY);
    },
  });

  /** @param {string} address */
  function followLink(address) {
    const link = new URLSearchParams(new URL(address).hash.slice(1));
    const step = Number(link.get("step")?.match(/^\d+$/)?.[0] ?? viewer.step);
    if (step < first || (step > last && step <= feed.closing.heading.steps)) adviseWindow(step);
    viewer.select(link.get("view") ?? viewer.view);
    return viewer.go(step);
  }

  showOverview(feed.closing, (step) => viewer.go(step));
  byId("to-error").addEventListener("click", () => viewer.go(last));
  byId("theme").addEventListener("click", switchTheme);
  byId("show-help").addEventListener("click", showHelp);
  document.addEventListener("keydown", (event) => {
    if (isTaken(event)) return;
    if (event.key === "t") switchTheme();
    if (event.key === "?") showHelp();
  });
  addEventListener("hashchange", (event) => followLink(event.newURL));
  await followLink(location.href);
  byId("loading").hidden = true;
}

try {
  await explore(await openRecording(byId("data").textContent ?? ""));
} catch (error) {
  byId("loading").role = "alert";
  byId("loading").textContent =
    `This browser cannot open the run, or the file is damaged. ${error}`;
}
