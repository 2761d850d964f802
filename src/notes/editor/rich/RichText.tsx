import "./rich-text.css";
import { closeCompletion, completionStatus } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { diff } from "@codemirror/merge";
import { Annotation, Compartment, EditorState, Prec, Transaction } from "@codemirror/state";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { isUnlocked } from "../../../api/vault-status.ts";
import { t } from "../../../locales/i18n.ts";
import { isComposing } from "../../../ui/keys.ts";
import type { EditorHost } from "../../registries.ts";
import type { Caret, TextProps } from "../text-props.ts";
import { completions } from "./completions.ts";
import { allEditorCommands } from "./editor-commands.ts";
import { markdownSupport } from "./markdown-support.ts";
import { pasteAsMarkdown } from "./paste.ts";
import { sourceSupport } from "./source-support.ts";

export { insertBlock } from "./formatting.ts";
export { Toolbar } from "./Toolbar.tsx";

interface RichTextProps extends TextProps {
  host: EditorHost;
  /** Where the field that this one replaces had its caret. */
  caret: Caret;
  onReady(view: EditorView): void;
}

const fromOutside = Annotation.define<true>();

/** The element's own `focus` would put the caret at the start. */
export const focusEditor = (editor: HTMLElement) =>
  (EditorView.findFromDOM(editor) ?? editor.querySelector("textarea"))?.focus();

export function RichText(props: RichTextProps) {
  const ref = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const hint = useMemo(() => new Compartment(), []);
  const undoable = useMemo(() => new Compartment(), []);
  const latest = useRef(props);
  latest.current = props;
  /** The text as the editor has it, kept so that a long one is not put together from its lines for every key. */
  const text = useRef(props.value);

  useLayoutEffect(() => {
    const { caret, label, language, value, onReady } = props;
    const host = () => latest.current.host;
    const handled = (action: () => unknown) => action() !== false;
    const markdown = () => [
      completions(host),
      keymap.of(
        allEditorCommands().map(({ keys, run }) => ({ key: keys, run: (view) => handled(() => run(view, host())) })),
      ),
      markdownSupport(),
      pasteAsMarkdown(host),
      EditorView.perLineTextDirection.of(true),
      EditorView.contentAttributes.of({
        spellcheck: "true",
        autocorrect: "on",
        autocapitalize: "sentences",
        writingsuggestions: "true",
      }),
    ];
    const editor = new EditorView({
      doc: value,
      parent: ref.current ?? undefined,
      selection: { anchor: Math.min(caret.anchor, value.length), head: Math.min(caret.head, value.length) },
      extensions: [
        Prec.highest(EditorView.domEventHandlers({ keydown: (event) => event.key === "Enter" && isComposing(event) })),
        Prec.highest(
          keymap.of([
            { key: "Mod-Enter", run: () => handled(latest.current.onSubmit) },
            {
              key: "Escape",
              run: ({ state }) =>
                completionStatus(state) !== "active" && handled(latest.current.onEscape ?? (() => false)),
            },
          ]),
        ),
        language === undefined ? markdown() : sourceSupport(language),
        undoable.of(history()),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        hint.of([]),
        EditorState.phrases.of({ Completions: t("Completions"), "Selection deleted": t("Selection deleted") }),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
        EditorView.updateListener.of(({ docChanged, changes, transactions }) => {
          if (!docChanged || transactions.every((transaction) => transaction.annotation(fromOutside))) return;
          changes.iterChanges((fromA, toA, fromB, _, inserted) => {
            text.current = text.current.slice(0, fromB) + inserted + text.current.slice(fromB + toA - fromA);
          });
          latest.current.onChange(text.current);
        }),
      ],
    });
    if (caret.focused) {
      editor.focus();
      editor.dispatch({ scrollIntoView: true });
    }
    view.current = editor;
    onReady(editor);
    return () => editor.destroy();
  }, []);

  useLayoutEffect(
    () =>
      view.current?.dispatch({ effects: hint.reconfigure(props.placeholder ? placeholder(props.placeholder) : []) }),
    [props.placeholder],
  );

  // An open list may offer the titles and tags of protected notes.
  useLayoutEffect(
    () =>
      isUnlocked.subscribe(() => {
        if (view.current) closeCompletion(view.current);
      }),
    [],
  );

  // Only what differs is replaced, so that the caret stays with its words when another tab's edit is merged in.
  useLayoutEffect(() => {
    const { value } = props;
    if (value === text.current) return;
    const changes = diff(text.current, value, { timeout: 50 }).map(({ fromA, toA, fromB, toB }) => ({
      from: fromA,
      to: toA,
      insert: value.slice(fromB, toB),
    }));
    const selection = text.current ? undefined : { anchor: value.length };
    text.current = value;
    view.current?.dispatch({
      changes,
      selection,
      annotations: [fromOutside.of(true), Transaction.addToHistory.of(false), isolateHistory.of("full")],
    });
    // The note was saved, and its steps must not be undone into the next one.
    if (!value)
      for (const extension of [[], history()]) view.current?.dispatch({ effects: undoable.reconfigure(extension) });
  });

  return <div ref={ref} class="editor-text" />;
}
