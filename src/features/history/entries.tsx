import { useQuery } from "@tanstack/preact-query";
import { History } from "lucide-preact";
import type { Note } from "../../../worker/contract/notes.ts";
import { NOTE_KEY } from "../../api/notes.ts";
import { listRevisions } from "../../api/revisions.ts";
import { t } from "../../locales/i18n.ts";
import { isKept, isReadable } from "../../notes/actions/conditions.ts";
import type { NoteCommand, NoteProps, Panel } from "../../notes/registries.ts";
import { Button } from "../../ui/Button.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { openDialog } from "../../ui/dialogs.ts";
import { lazy } from "../../ui/lazy.tsx";

const HistoryDialog = lazy(async () => (await import("./HistoryDialog.tsx")).HistoryDialog);

export const openHistory = ({ name }: Pick<Note, "name">) => openDialog(<HistoryDialog name={name} />);

export const noteCommands = (): NoteCommand[] => [
  {
    order: 70,
    label: t("History"),
    icon: History,
    keys: "Alt-h",
    when: (note) => isReadable(note) || (isKept(note) && !!note.damaged),
    run: openHistory,
  },
];

export const panels = (): Panel[] => [
  { order: 60, id: "history", title: t("History"), draw: (note) => <RecentVersions note={note} /> },
];

function RecentVersions({ note }: NoteProps) {
  const { data } = useQuery({
    queryKey: [NOTE_KEY, note.name, "recent revisions"],
    queryFn: () => listRevisions(note.name, { pageSize: 3 }),
  });
  if (data?.revisions.length === 0)
    return <p class="hint">{t("When you edit this note, its earlier text is kept here.")}</p>;
  return (
    <>
      <ul class="panel-links">
        {data?.revisions.map(({ name, createTime, snippet }) => (
          <li key={name}>
            {formatMoment(new Date(createTime))}
            <p class="hint clip" dir="auto">
              {snippet}
            </p>
          </li>
        ))}
      </ul>
      <Button variant="quiet" icon={History} onClick={() => openHistory(note)}>
        {t("Compare and restore")}
      </Button>
    </>
  );
}
