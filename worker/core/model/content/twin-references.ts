import { SYNC_CONFLICT } from "../../../contract/attribute-keys.ts";
import { twinId } from "../../kernel/bytes/digest.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { replaceReferences, withRevisionIds } from "../references.ts";
import { userById } from "../users/users.ts";
import { contentsIn, jsonOf } from "./contents.ts";
import { partsOf } from "./envelope.ts";

/*
 * A note or a file whose id is another user's gets a twin id. No key is at hand then, so the references in encrypted text
 * stay as they are, and follow when the text is decrypted.
 */

/** Makes the list of attachments that a locked device can read follow at once. */
export function withEmbedsRenamed(envelope: string, rename: (id: string) => string): string {
  const parts = partsOf(envelope);
  if (!parts.embeds) return envelope;
  const embeds = parts.embeds.split(",").map(rename).join();
  return Object.values({ ...parts, embeds }).join(".");
}

/** `json` is what the envelope of one of the user's notes or revisions holds. */
export function withTwinReferences(sql: Sql, userId: number, envelope: string, json: string): string {
  const salts = partsOf(envelope)
    .formerIds.split(",")
    .flatMap((step) => step.split(":")[1] ?? []);
  return replaceReferences(withTwinRevisions(sql, userId, salts, json), (collection, id) => {
    // Only a note that was copied itself means the copies of those that it links to.
    if (collection === "memos" && salts.length === 0) return id;
    const table = collection === "memos" ? "notes" : "attachments";
    const isOwn = (uid: string) => sql.get(`SELECT 1 FROM ${table} WHERE uid = ? AND author_id = ?`, [uid, userId]);
    if (isOwn(id)) return id;
    let twin = id;
    for (const salt of [...salts, userById(sql, userId).uid]) {
      twin = twinId(salt, twin);
      if (isOwn(twin)) return twin;
    }
    return id;
  });
}

/** The revisions that flag an overlap have got twin ids with their note. */
function withTwinRevisions(sql: Sql, userId: number, salts: string[], json: string): string {
  const contents = salts.length > 0 && json.includes(SYNC_CONFLICT) && contentsIn(json);
  if (!contents) return json;
  const isOwn = (uid: string) =>
    sql.get("SELECT 1 FROM revisions r CROSS JOIN notes n ON n.id = r.note_id WHERE r.uid = ? AND n.author_id = ?", [
      uid,
      userId,
    ]);
  const presentId = (id: string) => salts.reduce((uid, salt) => (isOwn(uid) ? uid : twinId(salt, uid)), id);
  return jsonOf({ ...contents, attributes: contents.attributes.map((row) => withRevisionIds(row, presentId)) });
}
