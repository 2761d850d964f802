import { Share2 } from "lucide-preact";
import { can, hasOthers } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { isOwnTopic } from "../../notes/actions/conditions.ts";
import type { NoteCommand, PagePart } from "../../notes/registries.ts";
import { lazy } from "../../ui/lazy.tsx";
import { preferences, setPreferences } from "../../ui/preferences.ts";
import type { SettingsRow } from "../../ui/registries.ts";
import { PreferenceChoice } from "../../ui/settings/PreferenceChoice.tsx";
import { Switch } from "../../ui/settings/Setting.tsx";
import { audiences, offered } from "./visibility.tsx";

const Comments = lazy(async () => (await import("./Comments.tsx")).Comments);

export const noteCommands = (): NoteCommand[] => [
  {
    order: 40,
    label: t("Share…"),
    icon: Share2,
    keys: "Alt-s",
    isOffered: hasOthers(),
    when: (note) => hasOthers() && isOwnTopic(note) && !note.protected,
    run: async (note) => (await import("./ShareDialog.tsx")).openShareDialog(note),
  },
];

export const pageParts = (): PagePart[] => [
  {
    place: "below",
    order: 30,
    when: ({ note }) => (hasOthers() && note.visibility !== "PRIVATE") || note.commentCount > 0,
    Component: Comments,
  },
];

export const settingsRows = (): SettingsRow[] => [
  { group: "notes", order: 50, content: hasOthers() && <DefaultAudience /> },
  { group: "notes", order: 60, content: can("LINK_PREVIEWS") && <LinkPreviewSwitch /> },
];

function DefaultAudience() {
  const choices = offered(preferences.value.memoVisibility ?? "PRIVATE");
  const options = Object.fromEntries(choices.map((value) => [value, audiences()[value].label]));
  return <PreferenceChoice name="memoVisibility" title={t("New notes are")} options={options} />;
}

const LinkPreviewSwitch = () => (
  <Switch
    title={t("Link previews")}
    detail={t("The server visits the addresses in the notes that you read, and your browser loads their pictures.")}
    checked={preferences.value.linkPreviews ?? false}
    onChange={(linkPreviews) => setPreferences({ linkPreviews })}
  />
);
