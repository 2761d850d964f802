import { Download, FileText } from "lucide-preact";
import { useMemo } from "preact/hooks";
import { readScene, type Scene, textsOf } from "../../../worker/contract/drawing/scene.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { patchNote } from "../../api/notes.ts";
import { mayChange } from "../../api/session.ts";
import { Button } from "../../ui/Button.tsx";
import { t } from "../../ui/i18n.ts";
import { showError } from "../../ui/toasts.ts";
import { saveSvg } from "../export/save-svg.ts";
import { HighlightedText } from "../markdown/HighlightedText.tsx";
import type { ViewProps } from "../note-types/kind.ts";
import { excerptAround } from "../search/excerpt.ts";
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
