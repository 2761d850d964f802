import type { EditorView } from "@codemirror/view";
import { PenTool } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import type { EditorCommand, EditorHost, EmbedView } from "../../notes/registries.ts";
import type { Command } from "../../ui/registries.ts";
import { showError } from "../../ui/toasts.ts";
import { startDrawing } from "./open.tsx";
import { pictureElement } from "./place-picture.ts";

export const commands = (): Command[] => [
  { order: 20, label: t("New drawing"), icon: PenTool, run: () => startDrawing().catch(showError) },
];

export const editorCommands = (): EditorCommand[] => [
  {
    label: t("Drawing"),
    icon: PenTool,
    place: "attach",
    run: (view, host) => insertDrawing(view, host).catch(showError),
  },
];

export const embedViews = (): EmbedView[] => [
  { draw: (note) => (note.type === "DRAWING" ? pictureElement(note.content, note) : undefined) },
];

async function insertDrawing(view: EditorView, { isProtected }: EditorHost): Promise<void> {
  const { name } = await startDrawing({ protected: isProtected });
  // It needs CodeMirror, which the other entries must not wait for.
  const { insertBlock } = await import("../../notes/editor/rich/formatting.ts");
  insertBlock(view, `![[${name}|${t("Drawing")}]]`);
}
