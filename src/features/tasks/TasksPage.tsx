import "./tasks.css";
import { useSignal } from "@preact/signals";
import { useQuery } from "@tanstack/preact-query";
import { ListTodo } from "lucide-preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Note } from "../../../worker/contract/notes.ts";
import { freezeInLists } from "../../api/live.ts";
import { setTask } from "../../api/notes.ts";
import { Button } from "../../ui/Button.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { noteHref } from "../../ui/href.ts";
import { plural, t } from "../../ui/i18n.ts";
import { route } from "../../ui/router.ts";
import { showError } from "../../ui/toasts.ts";
import { SLICE_LENGTH } from "../markdown/html-slices.ts";
import { offThread } from "../markdown/rich/off-thread.ts";
import { SearchBox } from "../search/SearchBox.tsx";
import { Page } from "../shell/Page.tsx";
import { NoteList } from "../timeline/NoteList.tsx";
import { LockedHint } from "../vault/Locked.tsx";
import { TaskText } from "./TaskText.tsx";
import { type TaskLine, taskLines } from "./task-lines.ts";

const STEP = 100;

/** What was ticked here stays in view, and can be cleared again, until the page is left. */
interface Ticks {
  stateOf(note: Note, task: TaskLine): boolean | undefined;
  set(note: Note, task: TaskLine, checked: boolean): void;
}

export function TasksPage() {
  const q = route.value.params.get("q")?.trim() ?? "";
  const ticks = useTicks();
  const empty = (
    <EmptyState icon={ListTodo} title={q ? t("No open task matches") : t("No open tasks")}>
      <p>{t("Start a line of any note with “- [ ] ”, or use the Task button, and it shows here.")}</p>
    </EmptyState>
  );
  return (
    <Page title={t("Tasks")} bar={<SearchBox />}>
      <LockedHint />
      <NoteList
        params={{ q: `has:todo ${q}`, state: "NORMAL", orderBy: "pinned,create_time" }}
        empty={empty}
        renderNote={(note, terms) => <NoteTasks note={note} terms={terms} ticks={ticks} />}
      />
    </Page>
  );
}

function useTicks(): Ticks {
  const states = useSignal<Record<string, boolean>>({});
  const frozen = useMemo(() => new Map<string, () => void>(), []);
  useEffect(() => () => [...frozen.values()].map((release) => release()), []);
  const keyOf = (note: Note, { index, text }: TaskLine) => `${note.name} ${index} ${text}`;
  return {
    stateOf: (note, task) => states.value[keyOf(note, task)],
    set(note, task, checked) {
      const show = (state: boolean) =>
        Object.assign(states, { value: { ...states.value, [keyOf(note, task)]: state } });
      if (!frozen.has(note.name)) frozen.set(note.name, freezeInLists(note.name));
      show(checked);
      setTask(note.name, { ...task, checked }).catch((error) => {
        show(!checked);
        showError(error);
      });
    },
  };
}

function NoteTasks({ note, terms, ticks }: { note: Note; terms: string[]; ticks: Ticks }) {
  const [limit, setLimit] = useState(STEP);
  const isLong = note.content.length > SLICE_LENGTH;
  const ofLong = useQuery({
    queryKey: ["tasks", note.name, note.etag],
    queryFn: () => offThread("taskLines", note.content),
    enabled: isLong,
    placeholderData: (last) => last,
    gcTime: 0,
  });
  const ofShort = useMemo(() => (isLong ? undefined : taskLines(note.content)), [note.content]);
  const { lead = "", tasks: all = [] } = ofShort ?? ofLong.data ?? {};
  const tasks = all.filter((task) => !task.checked || ticks.stateOf(note, task) !== undefined);
  return (
    <article class="card task-group" tabIndex={-1} data-protected={note.protected || undefined}>
      <a class="row" href={noteHref(note.name)}>
        <span class="clip" dir="auto">
          {note.title || lead}
        </span>
        <span class="hint">{formatMoment(new Date(note.createTime))}</span>
      </a>
      {tasks.slice(0, limit).map((task) => (
        <label key={task.index} dir="auto" style={{ marginInlineStart: `${1.7 * Math.min(task.depth, 4)}em` }}>
          <input
            type="checkbox"
            checked={ticks.stateOf(note, task) ?? false}
            onChange={(event) => ticks.set(note, task, event.currentTarget.checked)}
          />
          <span>{task.text ? <TaskText pieces={task.pieces} terms={terms} /> : t("Task")}</span>
        </label>
      ))}
      {tasks.length > limit && (
        <Button variant="quiet" onClick={() => setLimit(limit * 4)}>
          {plural(tasks.length - limit, "{count} more", "{count} more")}
        </Button>
      )}
    </article>
  );
}
