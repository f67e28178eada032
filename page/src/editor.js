// The source in CodeMirror, with the compiler's messages in place.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { light, statementAt } from "./code.js";
import { byId, fill, html } from "./elements.js";
import { tokensOf } from "./tokens.js";

const linesIn = (doc) => Array.from({ length: doc.lines }, (_, i) => doc.line(i + 1));

const colours = EditorView.decorations.compute(["doc"], ({ doc }) => {
  const marks = linesIn(doc).flatMap(({ from, text }) =>
    tokensOf(text).map((token) =>
      Decoration.mark({ class: token.kind }).range(
        from + token.start,
        from + token.start + token.text.length,
      ),
    ),
  );
  return Decoration.set(marks);
});

const lightUp = StateEffect.define();
const litStatement = StateField.define({
  create: () => Decoration.none,
  update(lines, { effects, changes, newDoc }) {
    const origin = effects.find((effect) => effect.is(lightUp))?.value;
    if (origin === undefined) return lines.map(changes);
    const lit = linesIn(newDoc).filter(
      (line) => origin !== 0 && statementAt(line.number) === origin,
    );
    return Decoration.set(lit.map((line) => Decoration.line({ class: "lit" }).range(line.from)));
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** The compiler counts characters, and the editor UTF-16. */
function offsetOf(doc, [number, column]) {
  const line = doc.line(Math.min(number, doc.lines));
  return line.from + [...line.text].slice(0, column - 1).join("").length;
}

export class Editor {
  constructor(onEdit, onRun) {
    const follow = ({ docChanged, selectionSet }) => {
      if (docChanged) onEdit();
      else if (selectionSet) queueMicrotask(() => this.lightCursor());
    };
    const run = () => {
      onRun();
      return true;
    };
    const extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      bracketMatching(),
      colours,
      litStatement,
      keymap.of([{ key: "Mod-Enter", run }, ...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Source" }),
      EditorView.updateListener.of(follow),
    ];
    this.view = new EditorView({
      parent: byId("editor"),
      state: EditorState.create({ extensions }),
    });
    document.addEventListener("lit", ({ detail }) =>
      this.view.dispatch({ effects: lightUp.of(detail) }),
    );
  }

  lightCursor() {
    const { doc, selection } = this.view.state;
    light(statementAt(doc.lineAt(selection.main.head).number));
  }

  get text() {
    return this.view.state.doc.toString();
  }

  /** It can be undone. */
  set text(insert) {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert },
      selection: { anchor: 0 },
      scrollIntoView: true,
    });
  }

  /** Each has a `severity`, a `text` and, if it has a place, `from` and `to` as line and column. */
  showMessages(messages) {
    const { view } = this;
    const { doc } = view.state;
    const marks = messages
      .filter((message) => message.from)
      .map(({ from, to, severity, text }) => ({
        from: offsetOf(doc, from),
        to: offsetOf(doc, to),
        severity,
        message: text,
      }));
    view.dispatch(setDiagnostics(view.state, marks));
    const item = ({ from, severity, text }) => {
      const button = html(
        "button",
        { type: "button" },
        html("b", {}, `${from ? `${from.join(":")} ` : ""}${severity}: `),
        text,
      );
      button.addEventListener("click", () => {
        if (from)
          view.dispatch({
            selection: { anchor: offsetOf(view.state.doc, from) },
            scrollIntoView: true,
          });
        view.focus();
      });
      return html("li", { class: severity }, button);
    };
    fill(byId("messages"), messages.map(item));
  }
}
