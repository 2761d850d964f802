import type { Change } from "../../../contract/events.ts";
import { noteName } from "../../../contract/ids.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Origin } from "../../kernel/store/store.ts";
import { canRead, SOMEONE_ELSE } from "../../model/access/readable.ts";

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

export function newsOf(sql: Sql, change: Change, { actorId }: Origin): News {
  const { entity, id, verb, wasShared } = change;
  if (entity === "user" || entity === "instanceSetting") return { change, userIds: [], toOthers: change };
  if (entity === "inbox")
    return { change, userIds: [sql.get<{ id: number }>("SELECT id FROM users WHERE uid = ?", [id])?.id] };

  const uid = id.replace(/\/.*/s, "");
  const note = /^(note|placement|attribute|reaction)$/.test(entity) && subjectOf(sql, uid);
  // All else is changed by its owner alone, and so is a note that is erased.
  if (!note)
    return { change, userIds: [actorId], ...(wasShared && { event: eventOf(change, uid, null), toOthers: change }) };

  const topic = note.commentOn ? subjectOf(sql, note.commentOn) : undefined;
  // Those who could read it until now have to be told that it is gone.
  const isShared = wasShared || canRead(sql, SOMEONE_ELSE, (verb === "deleted" && topic ? topic : note).id);
  const onTopic = topic && (verb === "deleted" || canRead(sql, { id: topic.authorId }, note.id));
  return {
    change,
    event: eventOf(change, uid, note.commentOn),
    userIds: [note.authorId, onTopic ? topic.authorId : undefined],
    toOthers: isShared ? { entity: "note", id: uid, erased: false, commentOn: note.commentOn ?? undefined } : undefined,
  };
}

function eventOf({ entity, erased, verb }: Change, uid: string, commentOn: string | null): NoteEvent | undefined {
  const name = noteName(uid);
  const parent = commentOn ? noteName(commentOn) : undefined;
  if (entity === "reaction") return { type: erased ? "reaction.deleted" : "reaction.upserted", name, parent };
  if (entity !== "note") return undefined;
  return parent && verb === "created"
    ? { type: "memo.comment.created", name: parent }
    : { type: `memo.${verb ?? "updated"}`, name, parent };
}
