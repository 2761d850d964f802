import { PenTool } from "lucide-preact";
import { readScene } from "../../../worker/contract/drawing/scene.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { t } from "../../ui/i18n.ts";
import { lazy } from "../../ui/lazy.tsx";
import type { NoteKind, ViewProps } from "../note-types/kind.ts";
import { openDrawing } from "./open.tsx";

const View = lazy<ViewProps>(async () => (await import("./DrawingView.tsx")).DrawingView);
const Tools = lazy<{ note: Note }>(async () => (await import("./DrawingView.tsx")).DrawingTools);

export const drawingKind = (): NoteKind => ({
  ...{ label: t("Drawing"), icon: PenTool, invitation: t("Draw something…"), View, Tools },
  // Content that is not a drawing is edited as text, so that it can be mended or copied out.
  ownEditor: (note) => readScene(note.content) && (() => openDrawing(note)),
  language: () => "",
});
