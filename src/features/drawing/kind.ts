import { PenTool } from "lucide-preact";
import { readScene } from "../../../worker/contract/drawing/scene.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { t } from "../../locales/i18n.ts";
import type { NoteKind, ViewProps } from "../../notes/types/kind.ts";
import { lazy } from "../../ui/lazy.tsx";
import { openDrawing } from "./open.tsx";

const View = lazy<ViewProps>(async () => (await import("./DrawingView.tsx")).DrawingView);
const Tools = lazy<{ note: Note }>(async () => (await import("./DrawingView.tsx")).DrawingTools);

export const drawingKind = (): NoteKind => ({
  ...{ label: t("Drawing"), icon: PenTool, invitation: t("Draw something…"), View, Tools },
  // Content that is not a drawing is edited as text, so that it can be mended or copied out.
  ownEditor: (note) => readScene(note.content) && (() => openDrawing(note)),
  language: () => "",
});
