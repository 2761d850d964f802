import { PenTool } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import { codeBlocks, editorCommands, embedViews, noteTypes } from "../../notes/registries.ts";
import { lazy } from "../../ui/lazy.tsx";
import { commands } from "../../ui/registries.ts";

const DrawingView = lazy(async () => (await import("./DrawingView.tsx")).DrawingView);
const DrawingTools = lazy(async () => (await import("./DrawingView.tsx")).DrawingTools);
const DrawingEditor = lazy(async () => (await import("./DrawingView.tsx")).DrawingEditor);

noteTypes.add({
  type: "DRAWING",
  describe: () => ({
    label: t("Drawing"),
    icon: PenTool,
    invitation: t("Draw something…"),
    View: DrawingView,
    Tools: DrawingTools,
    Editor: DrawingEditor,
    language: () => "",
  }),
});
codeBlocks.add({
  language: "excalidraw",
  replace: async (block, source) => (await import("./place-picture.ts")).replaceBlock(block, source),
});

const entries = () => import("./entries.ts");

commands.add(entries);
editorCommands.add(entries);
embedViews.add(entries);
