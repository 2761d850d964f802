import type { Change } from "../../../contract/events.ts";
import { noteName } from "../../../contract/ids.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { HandlersOf } from "../../kernel/store/hooks.ts";
import type { Origin } from "../../kernel/store/store.ts";
import { canRead, SOMEONE_ELSE } from "../../model/access/readable.ts";
import { noteEventType } from "./hooks.ts";

/** As Memos announces it. */
export interface NoteEvent {
  type: string;
  name: string;
  parent?: string;
}

/** A change, and who may learn of it. */
export interface News {
  change: Change;
  event?: NoteEvent;
  /** They are told of the change as it is. */
  userIds: (number | undefined)[];
  /** What every other signed-in user is told, if anything. */
  toOthers?: Change;
}

interface Subject {
  id: number;
  authorId: number;
  commentOn: string | null;
}

const subjectOf = (sql: Sql, uid: string) =>
  sql.get<Subject>("SELECT id, author_id AS authorId, comment_on AS commentOn FROM notes WHERE uid = ?", [uid]);

/** The entities of the model whose ids are, or begin with, that of their note. */
const OF_A_NOTE = ["note", "placement", "attribute"];

export function newsOf(sql: Sql, handlersOf: HandlersOf, change: Change, { actorId }: Origin): News {
  const { entity, id, verb, wasShared } = change;
  if (entity === "user" || entity === "instanceSetting") return { change, userIds: [], toOthers: change };
  if (entity === "inbox") {
    const user = sql.get<{ id: number }>("SELECT id FROM users WHERE uid = ?", [id]);
    return { change, userIds: [user?.id] };
  }

  const uid = id.replace(/\/.*/s, "");
  const declaredTypes = handlersOf(noteEventType).map((typeOf) => typeOf(change));
  const declaredType = declaredTypes.find((type) => type !== undefined);
  const note = declaredType || OF_A_NOTE.includes(entity) ? subjectOf(sql, uid) : undefined;
  if (!note) {
    // All else is changed by its owner alone, and so is a note that is erased.
    if (!wasShared) return { change, userIds: [actorId] };
    return { change, userIds: [actorId], event: eventOf(change, uid, null, declaredType), toOthers: change };
  }

  const topic = note.commentOn ? subjectOf(sql, note.commentOn) : undefined;
  // Those who could read it until now have to be told that it is gone.
  const isShared = wasShared || canRead(sql, SOMEONE_ELSE, (verb === "deleted" && topic ? topic : note).id);
  const onTopic = topic && (verb === "deleted" || canRead(sql, { id: topic.authorId }, note.id));
  return {
    change,
    event: eventOf(change, uid, note.commentOn, declaredType),
    userIds: [note.authorId, onTopic ? topic.authorId : undefined],
    toOthers: isShared ? { entity: "note", id: uid, erased: false, commentOn: note.commentOn ?? undefined } : undefined,
  };
}

function eventOf(change: Change, uid: string, commentOn: string | null, declaredType?: string): NoteEvent | undefined {
  const name = noteName(uid);
  const parent = commentOn ? noteName(commentOn) : undefined;
  if (declaredType) return { type: declaredType, name, parent };
  if (change.entity !== "note") return undefined;
  if (parent && change.verb === "created") return { type: "memo.comment.created", name: parent };
  return { type: `memo.${change.verb ?? "updated"}`, name, parent };
}
