import { LockKeyhole, LockKeyholeOpen, Settings } from "lucide-preact";
import type { Note } from "../../../worker/contract/notes.ts";
import { can, isMine } from "../../api/session.ts";
import { hasVault, isUnlocked } from "../../api/vault.ts";
import { t } from "../../locales/i18n.ts";
import { VAULT_HREF } from "../../ui/href.ts";
import type { MenuItem } from "../../ui/Menu.tsx";
import { navigate } from "../../ui/router.ts";
import type { NoteCommand } from "../commands/note-command.ts";

const unlocking = () => import("../../notes/protection/unlocking.tsx");

export const openLocked = async () => (await unlocking()).askForKey({ isMissing: true });

/** A comment follows its note. */
const canChange = (note: Note) => can("VAULT") && isMine(note) && note.state !== "DELETED" && !note.parent;

export const protectCommands = (): NoteCommand[] => [
  {
    label: t("Unlock…"),
    icon: LockKeyholeOpen,
    when: (note) => can("VAULT") && isMine(note) && !!note.locked && !note.damaged,
    run: openLocked,
  },
  {
    label: t("Protect…"),
    icon: LockKeyhole,
    when: (note) => canChange(note) && !note.protected,
    run: async (note) => (await import("./protect.tsx")).protect(note),
  },
  {
    label: t("Unprotect…"),
    icon: LockKeyholeOpen,
    when: (note) => canChange(note) && !!note.protected && !note.locked,
    run: async (note) => (await import("./protect.tsx")).unprotect(note),
  },
];

export const lockCommand = (): MenuItem =>
  isUnlocked.value
    ? { label: t("Lock protected notes"), icon: LockKeyhole, run: async () => (await unlocking()).lockNow() }
    : {
        label: hasVault.value ? t("Unlock protected notes") : t("Set up protected notes"),
        icon: LockKeyholeOpen,
        run: async () => (await unlocking()).askForKey(),
      };

export const vaultCommands = (): MenuItem[] => [
  ...(can("VAULT") ? [lockCommand()] : []),
  { label: t("Settings of protected notes"), icon: Settings, run: () => navigate(VAULT_HREF) },
];
