import { BookOpen } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import { journalDateOf } from "../../notes/attributes/keys.ts";
import type { NoteProps, PagePart } from "../../notes/registries.ts";
import { isoDay } from "../../ui/dates.ts";
import type { Command } from "../../ui/registries.ts";
import { JournalBar, JournalTimeline } from "./JournalParts.tsx";
import { writeJournal } from "./open-journal.ts";

export const commands = (): Command[] => [
  {
    order: 90,
    label: t("Write today’s note"),
    icon: BookOpen,
    keys: "Alt-t",
    run: () => writeJournal(isoDay(new Date())),
  },
];

const isJournalNote = ({ note }: NoteProps) => !!journalDateOf(note);
const Bar = ({ note }: NoteProps) => <JournalBar date={journalDateOf(note)} />;
const OtherNotes = ({ note }: NoteProps) => <JournalTimeline date={journalDateOf(note)} />;

export const pageParts = (): PagePart[] => [
  { place: "above", order: 10, when: isJournalNote, Component: Bar },
  { place: "below", order: 40, when: isJournalNote, Component: OtherNotes },
];
