// One verdict: a line that opens to the reasons and the plots, and a button to watch its call.

import { button, html } from "../../../cinq-session/page/viewer/dom.js";
import { growthPlots } from "./growth.js";

/** @import { Call, Place, Verdict } from "../engine/protocol.js" */

/**
 * @param {Verdict} verdict
 * @param {{isOpen: boolean, reveal: (place: Place) => void, watch: (call: Call) => void}} options
 */
export function verdictCard(verdict, { isOpen, reveal, watch }) {
  const { name, header, process, summary, sentences, marks, runs, watch: call } = verdict;
  const reasons = marks.map(({ place, text, label, kind }) => {
    const code = html("code", { class: `marked ${kind}` }, text);
    const link = button(code, { title: "Show in the editor" }, () => reveal(place));
    return html("li", {}, link, ` ${label}`);
  });
  const details = html(
    "details",
    isOpen ? { open: "" } : {},
    html("summary", {}, html("code", {}, header), " ", html("b", {}, summary)),
    reasons.length > 0 ? html("ul", {}, ...reasons) : "",
    ...sentences.map((sentence) => html("p", {}, sentence)),
    growthPlots(runs),
  );
  const attributes = { "aria-label": `Watch ${name}`, title: `${call?.text} with n = ${call?.n}` };
  const watching = call ? button("Watch", attributes, () => watch(call)) : "";
  return html("li", { class: "verdict", "data-process": process }, details, watching);
}
