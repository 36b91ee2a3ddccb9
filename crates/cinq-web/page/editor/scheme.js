// CodeMirror, set up for Scheme.

import { defaultKeymap, history, historyKeymap, indentSelection } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage } from "@codemirror/language";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { scheme } from "@codemirror/legacy-modes/mode/scheme";
import { lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

import { verdictMarks } from "./marks.js";

const colours = HighlightStyle.define([
  { tag: tags.standard(tags.variableName), color: "var(--blue)" },
  { tag: tags.comment, color: "var(--faint)", fontStyle: "italic" },
  { tag: tags.string, color: "var(--green)" },
  { tag: [tags.number, tags.atom], color: "var(--violet)" },
]);

// Tab is left to move the focus, so that the keyboard is never trapped in the editor.
const keys = keymap.of([
  { key: "Mod-Enter", run: () => true },
  { key: "Mod-i", run: indentSelection, preventDefault: true },
  ...defaultKeymap,
  ...historyKeymap,
  ...searchKeymap,
  ...lintKeymap,
]);

export const schemeEditor = [
  StreamLanguage.define(scheme),
  syntaxHighlighting(colours),
  bracketMatching(),
  lineNumbers(),
  highlightSpecialChars(),
  history(),
  keys,
  verdictMarks,
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
  // The page opens a dropped file as a tab. CodeMirror would paste it.
  EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
];
