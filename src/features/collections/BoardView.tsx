import { useSignal } from "@preact/signals";
import { keepPreviousData, useQuery } from "@tanstack/preact-query";
import { ArrowRight, Plus } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import { withKey } from "../../../worker/contract/attribute-keys.ts";
import { comparableOf } from "../../../worker/contract/label-values.ts";
import { MAX_TITLE_LENGTH } from "../../../worker/contract/limits.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { setValues } from "../../api/attributes.ts";
import { call } from "../../api/client.ts";
import { SUMMARY_KEY } from "../../api/summaries.ts";
import { type Members, useMembers } from "../../api/tree.ts";
import { t } from "../../locales/i18n.ts";
import { colorOf, labelOf } from "../../notes/model/label.ts";
import { Button, IconButton } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { LoadError } from "../../ui/LoadError.tsx";
import { LoadMore } from "../../ui/LoadMore.tsx";
import { Menu } from "../../ui/Menu.tsx";
import { addChild } from "../tree/tree-actions.ts";
import { sorted, type ViewProps } from "./collection.ts";
import { type CardDrag, KeyChoice, MemberLink, relabel, useCardDrag } from "./parts.tsx";

export function BoardView({ members, settings, change, fields }: ViewProps) {
  const key = settings.groupBy || fields.find(({ kind }) => kind === "choice")?.key || "status";
  const query = { ...members, groupBy: key };
  const { data, error, refetch, isPlaceholderData } = useQuery({
    queryKey: [SUMMARY_KEY, "groups", query],
    queryFn: () => call("GET collection:groups", { query }),
    placeholderData: keepPreviousData,
  });
  const [added, setAdded] = useState({ key, values: [] as string[] });
  // A column stays when its last card leaves, so that the card can come back.
  const known = useMemo(() => new Map<string | number, string>(), [key, members.parent, members.q]);
  const values = [
    withKey(fields, key)[0]?.choices,
    !isPlaceholderData && data?.groups,
    added.key === key && added.values,
  ];
  for (const value of values.flatMap((some) => some || []))
    if (!known.has(comparableOf(value))) known.set(comparableOf(value), value);
  const groups = ["", ...known.values()];
  const move = (note: Note, from: string, to: string) =>
    relabel(note, key, (old) => comparableOf(old) === comparableOf(from), to);
  const drag = useCardDrag(move);
  const addColumn = () =>
    openDialog(
      <NameDialog title={t("Add a column")} label={key} onSubmit={(value) => setAdded({ key, values: [value] })} />,
    );

  return (
    <>
      <div class="row">
        <KeyChoice
          label={t("Group by")}
          value={key}
          members={members}
          fields={fields}
          onChange={(key) => change("groupBy", key)}
        />
        <Button variant="quiet" icon={Plus} onClick={addColumn}>
          {t("Add a column")}
        </Button>
      </div>
      {error && <LoadError error={error} retry={refetch} />}
      {data?.hasMore && <p class="hint">{t("This label has too many values. Only the first are shown.")}</p>}
      <div class="board">
        {groups.map((group) => (
          <Column
            key={`${key} ${group}`}
            members={{ ...sorted(query, settings), group }}
            groups={groups}
            drag={drag}
            move={move}
          />
        ))}
      </div>
    </>
  );
}

interface ColumnProps {
  members: Members;
  groups: string[];
  drag: CardDrag;
  move(note: Note, from: string, to: string): unknown;
}

function Column({ members, groups, drag, move }: ColumnProps) {
  const { parent, groupBy: key = "", group = "" } = members;
  const { query, notes } = useMembers(members, 30);
  const nameOf = (group: string) => group || t("No {key}", { key });
  const moves = (note: Note) =>
    groups
      .filter((other) => other !== group)
      .map((other) => ({ label: nameOf(other), icon: ArrowRight, run: () => move(note, group, other) }));
  async function add(title: string): Promise<void> {
    const { name } = await addChild(parent ?? "", { title });
    if (group) await setValues(name, key, [group]);
  }
  // Where every note has a value, a phone would show nothing but this column.
  if (!group && notes.length === 0 && groups.length > 1) return null;
  return (
    <section class="board-column" aria-label={nameOf(group)} {...drag.place(group)}>
      <header class="row">
        <h3 class="grow clip" dir="auto">
          {nameOf(group)}
        </h3>
        {parent && (
          <IconButton
            icon={Plus}
            label={t("Add a note to {column}", { column: nameOf(group) })}
            onClick={() => openDialog(<NameDialog title={t("New note")} label={t("Title")} onSubmit={add} />)}
          />
        )}
      </header>
      <ul>
        {notes.map((note) => (
          <li
            key={note.name}
            class="card member-card row"
            style={{ "--note-color": colorOf(note) }}
            {...drag.card(note, group)}
          >
            <MemberLink note={note} parent={parent} />
            {groups.length > 1 && (
              <Menu label={t("Move {note} to", { note: labelOf(note) })} items={() => moves(note)} />
            )}
          </li>
        ))}
      </ul>
      <LoadMore query={query} />
    </section>
  );
}

function NameDialog({ title, label, onSubmit }: { title: string; label: string; onSubmit(name: string): unknown }) {
  const name = useSignal("");
  return (
    <FormDialog title={title} action={t("Add")} onSubmit={() => name.value.trim() && onSubmit(name.value.trim())}>
      <Field label={label} value={name} maxLength={MAX_TITLE_LENGTH} required autofocus />
    </FormDialog>
  );
}
