import { PenTool } from "lucide-preact";
import { t } from "../../ui/i18n.ts";
import type { NoteKind } from "../note-types/kind.ts";

export const drawingKind = (): NoteKind => ({ label: t("Drawing"), icon: PenTool, invitation: t("Draw something…") });
