// Verdicts, marked on the source. They describe the text that was run, so an edit removes them.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

/** @import { Text } from "@codemirror/state" */
/** @import { Place, Verdict } from "../engine/protocol.js" */

/** @type {import("@codemirror/state").StateEffectType<{file: string, verdicts: Verdict[]}>} */
export const setVerdicts = StateEffect.define();

/** @param {Text} text @param {string} file @param {Verdict[]} verdicts */
function decorate(text, file, verdicts) {
  /** @param {Place} place */
  const isHere = (place) => place.file === file && place.from < place.to && place.to <= text.length;
  const ranges = verdicts.flatMap(({ place, summary, marks }) => {
    const underlines = marks
      .filter((mark) => isHere(mark.place))
      .map(({ place: { from, to }, label, kind }) =>
        Decoration.mark({ class: `marked ${kind}`, attributes: { title: label } }).range(from, to),
      );
    if (!place || !isHere(place)) return underlines;
    const heading = Decoration.line({ attributes: { "data-verdict": summary } });
    return [heading.range(text.lineAt(place.from).from), ...underlines];
  });
  return Decoration.set(ranges, true);
}

export const verdictMarks = StateField.define({
  create: () => Decoration.none,
  update(marks, { docChanged, effects, newDoc }) {
    const { value } = effects.find((effect) => effect.is(setVerdicts)) ?? {};
    if (value) return decorate(newDoc, value.file, value.verdicts);
    return docChanged ? Decoration.none : marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});
