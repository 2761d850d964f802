import { indentWithTab } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { Compartment, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, ViewPlugin } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const style = HighlightStyle.define([
  { tag: [tags.keyword, tags.tagName], color: "var(--purple)" },
  { tag: [tags.string, tags.regexp, tags.inserted], color: "var(--green)" },
  { tag: [tags.number, tags.atom, tags.bool, tags.meta], color: "var(--accent)" },
  {
    tag: [tags.typeName, tags.propertyName, tags.definition(tags.variableName), tags.standard(tags.variableName)],
    color: "var(--blue)",
  },
  { tag: tags.comment, color: "var(--text-soft)", fontStyle: "italic" },
  { tag: tags.deleted, color: "var(--danger)" },
]);

const theme = EditorView.theme({
  ".cm-gutters": { marginInlineEnd: "var(--space-3)", border: "0", background: "none", color: "var(--text-soft)" },
});

/** For code. Tab indents; Escape ends the editing, so a keyboard is not trapped. */
export function sourceSupport(language: string): Extension {
  const mode = new Compartment();
  const loadMode = ViewPlugin.define((view) => {
    import("./source-modes.ts")
      .then(({ modeFor }) => view.dom.isConnected && view.dispatch({ effects: mode.reconfigure(modeFor(language)) }))
      .catch(console.warn);
    return {};
  });
  return [
    mode.of([]),
    loadMode,
    theme,
    EditorView.editorAttributes.of({ class: "source" }),
    syntaxHighlighting(style),
    lineNumbers(),
    bracketMatching(),
    indentOnInput(),
    keymap.of([indentWithTab]),
  ];
}
