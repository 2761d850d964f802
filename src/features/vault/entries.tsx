import { LockKeyhole, LockKeyholeOpen, Settings } from "lucide-preact";
import type { Note } from "../../../worker/contract/notes.ts";
import { can, isMine } from "../../api/session.ts";
import { hasVault, isUnlocked } from "../../api/vault-status.ts";
import { t } from "../../locales/i18n.ts";
import { openLocked } from "../../notes/protection/Locked.tsx";
import { askForKey } from "../../notes/protection/unlocking.tsx";
import type { NoteCommand } from "../../notes/registries.ts";
import { VAULT_HREF } from "../../ui/href.ts";
import type { Command, SettingsRow } from "../../ui/registries.ts";
import { navigate } from "../../ui/router.ts";
import { SettingPage } from "../../ui/settings/Setting.tsx";
import { lockNow } from "./locking.ts";

/** A comment follows its note. */
const canChange = (note: Note) => can("VAULT") && isMine(note) && note.state !== "DELETED" && !note.parent;

export const noteCommands = (): NoteCommand[] => [
  {
    order: 110,
    label: t("Unlock…"),
    icon: LockKeyholeOpen,
    when: (note) => can("VAULT") && isMine(note) && !!note.locked && !note.damaged,
    run: openLocked,
  },
  {
    order: 110,
    label: t("Protect…"),
    icon: LockKeyhole,
    when: (note) => canChange(note) && !note.protected,
    run: async (note) => (await import("./protect.tsx")).protect(note),
  },
  {
    order: 110,
    label: t("Unprotect…"),
    icon: LockKeyholeOpen,
    when: (note) => canChange(note) && !!note.protected && !note.locked,
    run: async (note) => (await import("./protect.tsx")).unprotect(note),
  },
];

export function lockCommand(): Command {
  if (isUnlocked.value) return { order: 230, label: t("Lock protected notes"), icon: LockKeyhole, run: lockNow };
  const label = hasVault.value ? t("Unlock protected notes") : t("Set up protected notes");
  return { order: 230, label, icon: LockKeyholeOpen, run: () => askForKey() };
}

export function commands(): Command[] {
  const open = { order: 240, label: t("Settings of protected notes"), icon: Settings, run: () => navigate(VAULT_HREF) };
  return can("VAULT") ? [lockCommand(), open] : [open];
}

export const settingsRows = (): SettingsRow[] => [
  {
    group: "notes",
    order: 30,
    content: (
      <SettingPage
        title={t("Protected notes")}
        detail={t("Encrypt diaries and secrets with a passphrase.")}
        href={VAULT_HREF}
      />
    ),
  },
];
