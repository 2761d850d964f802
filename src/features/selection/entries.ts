import { SquareCheck } from "lucide-preact";
import { isMine } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { isOpen, isTrashed } from "../../notes/actions/conditions.ts";
import type { NoteCommand } from "../../notes/registries.ts";
import { toggleSelected } from "../../notes/state/selection.ts";

export const SELECT_KEYS = "x";

export const noteCommands = (): NoteCommand[] => [
  {
    order: 120,
    label: t("Select"),
    icon: SquareCheck,
    keys: SELECT_KEYS,
    when: (note) => isMine(note) && !isOpen(note) && (!note.parent || isTrashed(note)),
    run: ({ name }) => toggleSelected(name),
  },
];
