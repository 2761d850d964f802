import "./tasks.css";
import { useSignal } from "@preact/signals";
import { useQuery } from "@tanstack/preact-query";
import { ListTodo } from "lucide-preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Note } from "../../../worker/contract/notes.ts";
import { type Condition, wanted } from "../../../worker/contract/search/condition.ts";
import { parseSearch } from "../../../worker/contract/search/parse.ts";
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
import { taggedTasks } from "./tagged-tasks.ts";
import { type TaskLine, type TaskLines, taskLines } from "./task-lines.ts";

const STEP = 100;

/** What was ticked here stays in view, and can be cleared again, until the page is left. */
interface Ticks {
  stateOf(note: Note, task: TaskLine): boolean | undefined;
  set(note: Note, task: TaskLine, checked: boolean): void;
}

const isLong = ({ content }: Note) => content.length > SLICE_LENGTH;
const parsed = new WeakMap<Note, TaskLines>();

function linesOfShort(note: Note): TaskLines {
  const lines = parsed.get(note) ?? taskLines(note.content);
  parsed.set(note, lines);
  return lines;
}

const listedTasks = (note: Note, lines: TaskLines, search: Condition, ticks: Ticks) =>
  taggedTasks(note, lines, search).filter((task) => !task.checked || ticks.stateOf(note, task) !== undefined);

export function TasksPage() {
  const q = route.value.params.get("q")?.trim() ?? "";
  const ticks = useTicks();
  const search = useMemo(() => parseSearch(q), [q]);
  // A note is also found by the tag of a task that is done. A long one is not parsed until it is drawn.
  const hasTasks = (note: Note) => isLong(note) || listedTasks(note, linesOfShort(note), search, ticks).length > 0;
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
        shows={wanted(search).some(({ kind }) => kind === "tag") ? hasTasks : undefined}
        renderNote={(note, terms) => <NoteTasks note={note} terms={terms} search={search} ticks={ticks} />}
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

function NoteTasks({ note, terms, search, ticks }: { note: Note; terms: string[]; search: Condition; ticks: Ticks }) {
  const [limit, setLimit] = useState(STEP);
  const ofLong = useQuery({
    queryKey: ["tasks", note.name, note.etag],
    queryFn: () => offThread("taskLines", note.content),
    enabled: isLong(note),
    placeholderData: (last) => last,
    gcTime: 0,
  });
  const lines = isLong(note) ? ofLong.data : linesOfShort(note);
  const tasks = lines ? listedTasks(note, lines, search, ticks) : [];
  const listed = new Set(tasks.map(({ index }) => index));
  const depthOf = ({ above }: TaskLine) => Math.min(above.filter((index) => listed.has(index)).length, 4);
  return (
    <article class="card task-group" tabIndex={-1} data-protected={note.protected || undefined}>
      <a class="row" href={noteHref(note.name)}>
        <span class="clip" dir="auto">
          {note.title || lines?.lead}
        </span>
        <span class="hint">{formatMoment(new Date(note.createTime))}</span>
      </a>
      {tasks.slice(0, limit).map((task) => (
        <label key={task.index} dir="auto" style={{ marginInlineStart: `${1.7 * depthOf(task)}em` }}>
          <input
            type="checkbox"
            checked={ticks.stateOf(note, task) ?? false}
            onChange={(event) => ticks.set(note, task, event.currentTarget.checked)}
          />
          <span>{task.text ? <TaskText pieces={task.pieces} terms={terms} /> : t("Task")}</span>
        </label>
      ))}
      {lines && tasks.length === 0 && <p class="hint">{t("No open task matches")}</p>}
      {tasks.length > limit && (
        <Button variant="quiet" onClick={() => setLimit(limit * 4)}>
          {plural(tasks.length - limit, "{count} more", "{count} more")}
        </Button>
      )}
    </article>
  );
}
