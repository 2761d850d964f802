import type { Query } from "@tanstack/preact-query";
import type { Attachment } from "../../../worker/contract/attachments.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { queryClient } from "../../api/cache.ts";
import { LIST_KEY } from "../../api/note-lists.ts";
import { NOTE_KEY } from "../../api/notes.ts";
import { USER_KEY } from "../../api/session.ts";
import { SUMMARY_KEY } from "../../api/summaries.ts";
import { vaultStatus } from "../../api/vault-status.ts";

/**
 * Takes protected text out of the cache without waiting for the worker. Emptying a list would close the editors of its
 * plain notes, so notes are replaced one by one. Whatever else may quote them is emptied.
 */
export function redactCache(): void {
  const cache = queryClient.getQueryCache();
  const quotes = ({ queryKey }: Query) => !isOfNoNote(queryKey);
  queryClient.cancelQueries({ predicate: quotes });
  for (const query of cache.findAll({ predicate: quotes })) {
    if (holdsNotes(query.queryKey) && query.isActive()) query.setState({ data: redacted(query.state.data) });
    else query.reset();
  }
}

/** An answer that was read before the lock may arrive after it. Returns a way to stop. */
export const redactLateAnswers = () =>
  queryClient.getQueryCache().subscribe((event) => {
    if (event.type !== "updated" || event.action.type !== "success" || vaultStatus.peek()?.state !== "LOCKED") return;
    const { query } = event;
    if (holdsNotes(query.queryKey) && has(query.state.data, false))
      query.setState({ data: redacted(query.state.data) });
  });

/** Whether the cache has a protected note or file that was read in this state. */
export const cacheHas = (state: { locked: boolean }) =>
  queryClient
    .getQueryCache()
    .getAll()
    .some((query) => has(query.state.data, state.locked));

const isOfNoNote = ([kind, what]: readonly unknown[]) =>
  [USER_KEY, "imports", "snapshots", "storage", "preview"].includes(String(kind)) ||
  (kind === SUMMARY_KEY && ["activity", "journal", "links", "storage", "vault"].includes(String(what)));

const holdsNotes = ([kind, what, part]: readonly unknown[]) =>
  kind === LIST_KEY ||
  (kind === NOTE_KEY && (!part || part === "comments")) ||
  (kind === SUMMARY_KEY && (what === "members" || what === "attachments"));

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

const has = (value: unknown, locked: boolean): boolean =>
  isObject(value) &&
  (value.protected ? !!value.locked === locked : Object.values(value).some((part) => has(part, locked)));

function redacted(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(redacted);
  if (!isObject(value)) return value;
  if (value.protected) return "filename" in value ? lockedFile(value as Attachment) : lockedNote(value as Note);
  // A reference does not say whether its note is protected. The next fetch brings back those that are not.
  if ("label" in value && "name" in value && !value.locked) return { ...value, label: "…" };
  // The ends of a relation, which have these two fields alone.
  if ("snippet" in value && !("content" in value) && "name" in value) return { ...value, snippet: "…" };
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, redacted(part)]));
}

const lockedFile = (file: Attachment): Attachment => ({
  ...file,
  filename: "",
  type: "",
  externalLink: "",
  locked: true,
});

/** Names the fields that stay, so that a new one is taken for secret. */
const lockedNote = (note: Note): Note => ({
  name: note.name,
  state: note.state,
  creator: note.creator,
  createTime: note.createTime,
  updateTime: note.updateTime,
  deleteTime: note.deleteTime,
  type: note.type,
  visibility: note.visibility,
  pinned: note.pinned,
  placements: note.placements,
  hasChildren: note.hasChildren,
  trashedBelow: note.trashedBelow,
  reactions: note.reactions,
  parent: note.parent,
  commentCount: note.commentCount,
  damaged: note.damaged,
  etag: note.etag,
  protected: true,
  locked: true,
  title: "",
  content: "",
  snippet: "",
  language: "",
  property: { ...note.property, title: "" },
  tags: [],
  attributes: [],
  attachments: [],
  relations: [],
});
