// How a run ended: its error or remark, and a way to go on if it was stopped or waits for input.

import { button, html } from "../../../cinq-session/page/viewer/dom.js";

/** @import { Outcome, Place, Trouble, Typed } from "../engine/protocol.js" */

/** @param {(typed: Typed) => void} goOn */
function inputForm(goOn) {
  const field = /** @type {HTMLInputElement} */ (
    html("input", { autocomplete: "off", autocapitalize: "off", spellcheck: "false" })
  );
  const form = html(
    "form",
    { class: "row" },
    html("label", { class: "row grow" }, "Input", field),
    html("button", {}, "Send"),
    button("End of input", {}, () => goOn({ line: null })),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    goOn({ line: `${field.value}\n` });
  });
  return form;
}

/** @param {Trouble} trouble @param {(place: Place) => void} [reveal] */
export function errorReport({ report, place }, reveal) {
  const text = html("pre", { class: "report", tabindex: 0 }, report.trimEnd());
  return place && reveal ? [text, button("Show in the editor", {}, () => reveal(place))] : [text];
}

/**
 * @param {HTMLElement} element
 * @param {Outcome} outcome
 * @param {(typed: Typed | null) => void} goOn
 * @param {(place: Place) => void} [reveal]
 */
export function showEnding(element, { error, remark, needs_input, can_go_on }, goOn, reveal) {
  element.replaceChildren(
    ...(error ? errorReport(error, reveal) : []),
    ...(remark && !needs_input ? [html("span", {}, remark)] : []),
    ...(can_go_on ? [button("Keep going", {}, () => goOn(null))] : []),
    ...(needs_input ? [inputForm(goOn)] : []),
  );
}
