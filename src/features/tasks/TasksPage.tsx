import "./tasks.css";
import { useSignal } from "@preact/signals";
import { useQuery } from "@tanstack/preact-query";
import { ListTodo } from "lucide-preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Note } from "../../../worker/contract/notes.ts";
import { type Condition, wanted } from "../../../worker/contract/search/condition.ts";
import { parseSearch } from "../../../worker/contract/search/parse.ts";
import { isApiError } from "../../api/client.ts";
import { freezeInLists } from "../../api/live.ts";
import { getNote, NOTE_KEY, setTask } from "../../api/notes.ts";
import { plural, t } from "../../locales/i18n.ts";
import { SLICE_LENGTH } from "../../notes/markdown/html-slices.ts";
import { offThread } from "../../notes/markdown/rich/off-thread.ts";
import { type TaskLine, type TaskLines, taskLines } from "../../notes/markdown/task-lines.ts";
import { LockedHint } from "../../notes/protection/Locked.tsx";
import { Button } from "../../ui/Button.tsx";
import { Checkbox } from "../../ui/Checkbox.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { noteHref } from "../../ui/href.ts";
import { Page } from "../../ui/page/Page.tsx";
import { route } from "../../ui/router.ts";
import { SearchBox } from "../search/SearchBox.tsx";
import { NoteList } from "../timeline/NoteList.tsx";
import { TaskText } from "./TaskText.tsx";
import { taggedTasks } from "./tagged-tasks.ts";

const STEP = 100;

/** What was ticked here stays in view, and can be cleared again, until the page is left. */
interface Ticks {
  hasNote(name: string): boolean;
  has(note: Note, task: TaskLine): boolean;
  set(note: Note, task: TaskLine, checked: boolean): Promise<unknown>;
}

const isLong = ({ content }: Note) => content.length > SLICE_LENGTH;
const parsed = new WeakMap<Note, TaskLines>();

function linesOfShort(note: Note): TaskLines {
  const lines = parsed.get(note) ?? taskLines(note.content);
  parsed.set(note, lines);
  return lines;
}

const listedTasks = (note: Note, lines: TaskLines, search: Condition, ticks: Ticks) =>
  taggedTasks(note, lines, search).filter((task) => !task.checked || ticks.has(note, task));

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
        renderNote={(note, terms) => <CurrentTasks note={note} terms={terms} search={search} ticks={ticks} />}
      />
    </Page>
  );
}

const keyOf = (note: Note, { index, text }: TaskLine) => `${note.name} ${index} ${text}`;

function useTicks(): Ticks {
  const ticked = useSignal<ReadonlySet<string>>(new Set());
  const frozen = useMemo(() => new Map<string, () => void>(), []);
  useEffect(() => () => [...frozen.values()].map((release) => release()), []);
  return {
    hasNote: (name) => ticked.value.size > 0 && frozen.has(name),
    has: (note, task) => ticked.value.has(keyOf(note, task)),
    set(note, task, checked) {
      if (!frozen.has(note.name)) frozen.set(note.name, freezeInLists(note.name));
      ticked.value = new Set(ticked.value).add(keyOf(note, task));
      return setTask(note.name, { index: task.index, text: task.text, checked });
    },
  };
}

interface NoteTasksProps {
  note: Note;
  terms: string[];
  search: Condition;
  ticks: Ticks;
}

/** The list holds on to a note whose last open task was ticked, but cannot keep it current, since it no longer matches. */
function CurrentTasks({ note: listed, ...props }: NoteTasksProps) {
  const { name } = listed;
  const isHeld = props.ticks.hasNote(name);
  const { data, error } = useQuery({
    queryKey: [NOTE_KEY, name, "tasks"],
    queryFn: () => getNote(name),
    enabled: isHeld,
    gcTime: 0,
  });
  const note = data ?? listed;
  if (isApiError(error, "notFound") || note.state === "DELETED") return null;
  return <NoteTasks note={note} {...props} />;
}

function NoteTasks({ note, terms, search, ticks }: NoteTasksProps) {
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
        <Checkbox
          key={keyOf(note, task)}
          dir="auto"
          style={{ marginInlineStart: `${1.7 * depthOf(task)}em` }}
          checked={task.checked}
          onChange={(checked) => ticks.set(note, task, checked)}
        >
          <span>{task.text ? <TaskText pieces={task.pieces} terms={terms} /> : t("Task")}</span>
        </Checkbox>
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
