/** CodeMirror, set up for a few lines of Python. Its colours are in cells.css. */

import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import {
  bracketMatching,
  HighlightStyle,
  indentOnInput,
  indentUnit,
  syntaxHighlighting,
} from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { styleTags, Tag, tags } from "@lezer/highlight";

/** One cell must not fill the browser's store, which holds the work of all lessons. */
export const LONGEST_CELL = 100_000;

const AN_HOUR = 3_600_000;
const blank = Tag.define();
const python = pythonLanguage.configure({ props: [styleTags({ "Ellipsis!": blank })] });
const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.bool, tags.null], class: "coneviz-code-keyword" },
  { tag: tags.function(tags.definition(tags.variableName)), class: "coneviz-code-name" },
  { tag: tags.definition(tags.className), class: "coneviz-code-name" },
  { tag: tags.number, class: "coneviz-code-number" },
  { tag: tags.string, class: "coneviz-code-string" },
  { tag: tags.comment, class: "coneviz-code-comment" },
  { tag: blank, class: "coneviz-code-blank" },
]);

/** Tab indents only after a click or another key, so whoever tabs through the page passes by. */
const tabPassesBy = EditorView.domEventObservers({
  focus: (_, view) => view.setTabFocusMode(AN_HOUR),
  click: (_, view) => view.setTabFocusMode(false),
});

interface Listeners {
  onEdit(text: string): void;
  onRun(): void;
  onTooLong(): void;
}

export class Editor {
  readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(text: string, attributes: Record<string, string>, listeners: Listeners) {
    const run = () => {
      listeners.onRun();
      return true;
    };
    const runKeys = ["Shift-Enter", "Mod-Enter"].map((key) => ({ key, run }));
    this.extensions = [
      python,
      syntaxHighlighting(colours),
      indentUnit.of("    "),
      indentOnInput(),
      bracketMatching(),
      highlightSpecialChars(),
      lineNumbers(),
      history(),
      keymap.of([...runKeys, ...defaultKeymap, ...historyKeymap, indentWithTab]),
      tabPassesBy,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of(attributes),
      EditorView.updateListener.of(({ docChanged }) => docChanged && listeners.onEdit(this.text)),
      EditorState.transactionFilter.of((edit) => {
        if (edit.newDoc.length <= Math.max(LONGEST_CELL, edit.startState.doc.length)) return edit;
        listeners.onTooLong();
        return [];
      }),
    ];
    this.view = new EditorView({ doc: text, extensions: this.extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Show a text that was written elsewhere. That is no edit, and Ctrl+Z does not take it back. */
  load(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
  }

  /** An edit like any other. */
  replace(text: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
  }
}
