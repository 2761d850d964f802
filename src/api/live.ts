import type { Query, QueryFilters } from "@tanstack/preact-query";
import type { ChangeBatch } from "../../worker/contract/events.ts";
import { noteName } from "../../worker/contract/ids.ts";
import { MAX_NAMED_NOTES } from "../../worker/contract/limits.ts";
import { pause } from "../../worker/contract/pause.ts";
import { queryClient } from "./cache.ts";
import { LIST_KEY, type ListParams, refreshInList } from "./note-lists.ts";
import { NOTE_KEY } from "./notes.ts";
import { USER_KEY } from "./session.ts";
import { SUMMARY_KEY } from "./summaries.ts";

/** Keeps the query cache in step with the change log, whichever tab made the change. */

/** The id of each of these begins with that of its note. */
const NOTE_ENTITIES = ["note", "placement", "attribute", "reaction"];

/** A stream of changes is gathered up, so that refreshing never crowds out the writes. */
const REFRESH_PAUSE = 40;
/** When so many notes change during one refresh after another, a job is at work, and it gets most of the time until a lull. */
const FLOOD = { notes: 20, pause: 1000, lull: 200 };
/** Meanwhile the sidebar is redrawn only so often: its counts cost more than a list. */
const SUMMARY_PAUSE = 3000;
/** A change is announced before its writer has the reply, and refreshing at once would hold that reply up. */
const REPLY_HEAD_START = 10;

const changedNotes = new Set<string>();
const frozenNotes = new Set<string>();
let lastSeen: ChangeBatch | undefined;
let everythingChanged = false;
let summariesChanged = false;
let refreshing = false;
let summariesDue = 0;

export function receiveChanges(batch: ChangeBatch): void {
  const { device, after, changes } = batch;
  const queries = queryClient.getQueryCache().getAll();
  // An owner can die between a commit and its broadcast. The next batch then shows a gap.
  everythingChanged ||= lastSeen
    ? after !== lastSeen.upTo || device !== lastSeen.device
    : changes.length === 0 && queries.some(isSettled);
  lastSeen = batch;
  for (const { entity, id, spreads, commentOn, revisionOf } of changes) {
    if (commentOn) changedNotes.add(noteName(commentOn));
    if (revisionOf) changedNotes.add(noteName(revisionOf));
    if (spreads) everythingChanged = true;
    else if (NOTE_ENTITIES.includes(entity)) changedNotes.add(noteName(id.replace(/\/.*/, "")));
    else if (entity === "attachment") summariesChanged = true;
    else if (entity !== "revision") invalidate({ queryKey: [USER_KEY] });
  }
  refresh();
}

export function refreshEverything(): void {
  everythingChanged = true;
  refresh();
}

const isSettled = ({ state }: { state: { status: string } }) => state.status !== "pending";

/** Holds a note in place in every list, so that it does not vanish while it is being edited. */
export function freezeInLists(name: string): () => void {
  frozenNotes.add(name);
  return () => {
    frozenNotes.delete(name);
    changedNotes.add(name);
    refresh();
  };
}

async function refresh(): Promise<void> {
  if (refreshing) return;
  refreshing = true;
  await pause(REPLY_HEAD_START);
  while (everythingChanged || summariesChanged || changedNotes.size > 0) {
    const names = [...changedNotes];
    const refreshAll = everythingChanged;
    changedNotes.clear();
    everythingChanged = summariesChanged = false;
    await (refreshAll ? invalidate({}) : refreshNotes(names));
    await pause(REFRESH_PAUSE);
    if (names.length > FLOOD.notes && (changedNotes.size > FLOOD.notes || summariesChanged)) await letFloodPass();
  }
  refreshing = false;
}

async function letFloodPass(): Promise<void> {
  for (let waited = 0; waited < FLOOD.pause; waited += FLOOD.lull) {
    const before = lastSeen;
    await pause(FLOOD.lull);
    if (lastSeen === before) return;
  }
}

async function refreshInFlood(): Promise<void> {
  const isDue = performance.now() > summariesDue;
  if (isDue) summariesDue = performance.now() + SUMMARY_PAUSE;
  else summariesChanged = true;
  const kinds = [LIST_KEY, NOTE_KEY, ...(isDue ? [SUMMARY_KEY] : [])];
  await invalidate({ predicate: ({ queryKey: [kind] }) => kinds.includes(String(kind)) });
}

const isPlain = ({ q, filter }: ListParams) => !q && !filter;

function refreshNotes(names: string[]): Promise<unknown> {
  if (names.length > MAX_NAMED_NOTES) return refreshInFlood();
  const lists = queryClient.getQueryCache().findAll({ queryKey: [LIST_KEY] });
  // Old searches are dropped. The plain lists are kept current, so that going back to them is instant.
  // One that waits to be read again is dropped too, since a splice would pass it off as current.
  const isKept = ({ queryKey, state }: Query) => isPlain(queryKey[1] as ListParams) && !state.isInvalidated;
  const kept = lists.filter((list) => list.isActive() || isKept(list));
  for (const list of lists) if (!kept.includes(list)) queryClient.getQueryCache().remove(list);
  return Promise.all([
    ...kept.map((list) => refreshList(list, names)),
    invalidate({ predicate: ({ queryKey: [kind, name] }) => kind === NOTE_KEY && names.includes(String(name)) }),
    invalidate({ queryKey: [SUMMARY_KEY] }),
  ]);
}

function refreshList(list: Query, names: string[]): Promise<void> {
  const readAgain = () => invalidate({ queryKey: list.queryKey });
  // A card in the trash counts the notes below it, and those can leave without a change to it.
  if ((list.queryKey[1] as ListParams).topsOnly) return readAgain();
  return refreshInList(list, names, frozenNotes).catch(readAgain);
}

/** A first fetch that is under way is not restarted by invalidation alone, and may predate the change. */
async function invalidate(filters: QueryFilters): Promise<void> {
  await queryClient.cancelQueries(filters);
  forgetUnseenNotes(filters);
  await queryClient.invalidateQueries(filters);
}

/** A page would open on the outdated note, and what is typed in that moment would be merged with a text that was never seen. */
function forgetUnseenNotes(filters: QueryFilters): void {
  for (const query of queryClient.getQueryCache().findAll(filters)) {
    if (query.queryKey[0] === NOTE_KEY && query.getObserversCount() === 0) query.reset();
  }
}
