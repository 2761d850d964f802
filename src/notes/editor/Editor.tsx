import "./editor.css";
import type { EditorView } from "@codemirror/view";
import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Attachment } from "../../../worker/contract/attachments.ts";
import { kindOf } from "../../../worker/contract/files.ts";
import { firstScreen } from "../../api/first-screen.ts";
import { t } from "../../locales/i18n.ts";
import { AttachmentStrip } from "../attachments/AttachmentStrip.tsx";
import { inlineImage } from "../model/inline.ts";
import type { EditorHost } from "../registries.ts";
import { editorCommands } from "../registries.ts";
import { PlainText } from "./PlainText.tsx";
import type { Caret, TextProps } from "./text-props.ts";

const richEditor = signal<typeof import("./rich/RichText.tsx")>();
firstScreen
  .then(async () => {
    const [loaded] = await Promise.all([import("./rich/RichText.tsx"), editorCommands.load()]);
    richEditor.value = loaded;
  })
  .catch(console.warn);

interface EditorProps extends TextProps {
  autoFocus?: boolean;
  error: string;
  attachments: Attachment[];
  /** The note that uploads go to, if it exists yet. */
  noteName?: string;
  isProtected?: boolean;
  onFiles(files: File[]): Attachment[];
  onRemoveFile(attachment: Attachment): void;
  onDetails(): void;
  /** Shown above the text. */
  heading?: ComponentChildren;
  /** Shown below the text. */
  preview?: ComponentChildren;
  /** The buttons that end the editing. */
  children: ComponentChildren;
}

export function Editor(props: EditorProps) {
  const { autoFocus, error, attachments, noteName, onFiles, onRemoveFile, onDetails, heading, children } = props;
  const frame = useRef<HTMLDivElement>(null);
  const field = useRef<HTMLTextAreaElement>(null);
  const [view, setView] = useState<EditorView>();
  const [composing, setComposing] = useState(false);
  const [fullScreen, setFullScreen] = useState(false);
  const isMarkdown = props.language === undefined;
  const rich = composing ? undefined : richEditor.value;

  // Editors know one kind of line end. A note that came with Windows' keeps them.
  const usesCrlf = useMemo(() => props.value.includes("\r\n"), []);
  const lastTyped = useRef("");
  const value = props.value === lastTyped.current ? props.value : props.value.replace(/\r\n?/g, "\n");
  const text: TextProps = {
    label: props.label,
    placeholder: props.placeholder,
    language: props.language,
    value,
    onChange(typed) {
      lastTyped.current = typed;
      props.onChange(usesCrlf ? typed.replaceAll("\n", "\r\n") : typed);
    },
    onSubmit() {
      setFullScreen(false);
      props.onSubmit();
    },
    onEscape: fullScreen ? () => setFullScreen(false) : props.onEscape,
  };
  const host: EditorHost = {
    noteName,
    isProtected: props.isProtected,
    attach: onFiles,
    editDetails: onDetails,
    toggleFullScreen: () => setFullScreen(!fullScreen),
  };

  useLayoutEffect(() => {
    if (autoFocus) frame.current?.scrollIntoView({ block: "nearest" });
  }, []);

  // With `html:has()`, the browser would search the page again for each card that scrolls in.
  useLayoutEffect(() => {
    if (!fullScreen) return;
    document.documentElement.classList.add("has-full-screen");
    return () => document.documentElement.classList.remove("has-full-screen");
  }, [fullScreen]);

  function caret(): Caret {
    if (!field.current) return { anchor: value.length, head: value.length, focused: !!autoFocus };
    return {
      anchor: field.current.selectionStart,
      head: field.current.selectionEnd,
      focused: field.current === document.activeElement,
    };
  }

  function insertImages(images: Attachment[]): void {
    const markdown = images.map(inlineImage).join("\n");
    if (view && markdown && isMarkdown) rich?.insertBlock(view, markdown);
  }

  function receive(event: Event, data: DataTransfer | null): void {
    // An office program copies a picture of the text along with the text.
    const isText = data?.types.includes("text/html") && data.getData("text/plain").trim() && event.type === "paste";
    if (!data?.files.length || isText) return;
    event.preventDefault();
    event.stopPropagation();
    const at = event instanceof DragEvent && view?.posAtCoords(event);
    if (typeof at === "number") view?.dispatch({ selection: { anchor: at } });
    insertImages(onFiles([...data.files]).filter(({ type }) => kindOf(type) === "image"));
  }

  return (
    <div
      ref={frame}
      class={fullScreen ? "editor full-screen" : "editor"}
      onPasteCapture={(event) => receive(event, event.clipboardData)}
      onDropCapture={(event) => receive(event, event.dataTransfer)}
    >
      {heading}
      {rich ? (
        <rich.RichText key={props.language} {...text} host={host} caret={caret()} onReady={setView} />
      ) : (
        <PlainText {...text} field={field} autoFocus={autoFocus} onComposing={setComposing} />
      )}
      {props.preview}
      <AttachmentStrip
        attachments={attachments}
        noteName={noteName}
        onRemove={onRemoveFile}
        onInsert={view && ((image) => insertImages([image]))}
      />
      {error && (
        <p class="error" role="alert">
          {error} {t("Your text is kept here as a draft.")}
        </p>
      )}
      {/* biome-ignore lint/a11y/noStaticElementInteractions: it hears the keys of the buttons inside it */}
      <div class="editor-footer" onKeyDown={({ key }) => key === "Escape" && text.onEscape?.()}>
        {rich && view && isMarkdown ? (
          <rich.Toolbar view={view} host={host} fullScreen={fullScreen} />
        ) : (
          <span class="grow" />
        )}
        {children}
      </div>
    </div>
  );
}
