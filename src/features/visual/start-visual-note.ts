import { addNote } from "../../api/tree.ts";
import { t } from "../../locales/i18n.ts";
import { openToWrite, typingAhead } from "../../notes/state/open-page.ts";
import { noteHref } from "../../ui/href.ts";
import { navigate } from "../../ui/router.ts";
import { showError } from "../../ui/toasts.ts";

/** Makes a note of this type and opens it, ready for its first step. A failure is shown. */
export function startVisualNote(type: "MIND_MAP" | "RELATION_MAP" | "WEB_PAGE"): Promise<void> {
  if (type === "MIND_MAP") return typingAhead(async () => openToWrite((await addNote({ type })).name));
  // With no title it would be known by its first boxes, and be taken for one of their notes.
  const title = type === "RELATION_MAP" ? t("Relation map") : "";
  return addNote({ type, title }).then(({ name }) => navigate(noteHref(name)), showError);
}
