import { Download, FileText } from "lucide-preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { readScene, type Scene, textsOf } from "../../../worker/contract/drawing/scene.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { patchNote } from "../../api/notes.ts";
import { mayChange } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { HighlightedText } from "../../notes/markdown/HighlightedText.tsx";
import type { OwnEditorProps, ViewProps } from "../../notes/registries.ts";
import { excerptAround } from "../../notes/text/excerpt.ts";
import { saveSvg } from "../../notes/types/save-svg.ts";
import { Button } from "../../ui/Button.tsx";
import { showError } from "../../ui/toasts.ts";
import { openDrawing } from "./open.tsx";
import { Picture } from "./Picture.tsx";

export function DrawingView({ note, whole, terms = [] }: ViewProps) {
  const { content } = note;
  // An image cannot highlight a match.
  const excerpt = useMemo(() => {
    const scene = terms.length > 0 && readScene(content);
    return scene && excerptAround(textsOf(scene).join(" · "), terms);
  }, [content, terms.join("\n")]);
  return (
    <div class={whole ? "drawing whole" : "drawing"}>
      <Picture content={content} isWritable={mayChange(note)} onOpen={() => openDrawing(note)} />
      {excerpt && (
        <p class="note-excerpt" dir="auto">
          <HighlightedText text={excerpt} terms={terms} />
        </p>
      )}
    </div>
  );
}

export function DrawingTools({ note }: { note: Note }) {
  const scene = useMemo(() => readScene(note.content), [note.content]);
  const save = async (scene: Scene) => saveSvg(note, (await (await import("./svg.ts")).toSvg(scene, "file")).svg);
  if (scene ? scene.elements.length === 0 : !mayChange(note)) return null;
  return (
    <div class="drawing">
      {scene ? (
        <Button icon={Download} onClick={() => save(scene).catch(showError)}>
          {t("Save as SVG")}
        </Button>
      ) : (
        <Button icon={FileText} onClick={() => patchNote(note.name, { type: "MARKDOWN" }).catch(showError)}>
          {t("Make it a text note")}
        </Button>
      )}
    </div>
  );
}

/** Opens the drawing on the whole screen. Content that is not a drawing is edited as text, so that it can be mended or copied out. */
export function DrawingEditor({ note, onDone, children }: OwnEditorProps) {
  const isDrawing = useMemo(() => !!readScene(note.content), []);
  useLayoutEffect(() => {
    if (!isDrawing) return;
    onDone();
    openDrawing(note);
  }, []);
  return isDrawing ? null : children;
}
