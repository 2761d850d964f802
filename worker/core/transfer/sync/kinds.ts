import type { Entity } from "../../../contract/events.ts";
import { holderOf } from "../../../contract/ids.ts";
import { ENTITIES } from "../../features/index.ts";
import type { Kind } from "../../kernel/entities/kind.ts";
import type { Key, KindName } from "../../kernel/entities/record.ts";

export const KINDS = Object.fromEntries(ENTITIES.map(([name, { sync }]) => [name, sync])) as Record<KindName, Kind>;

/** The record that holds an entity of the change log. An inbox has none: each notification in it is one. */
export function keyOf(entity: Entity | "notification", id: string): Key | undefined {
  if (entity === "inbox") return undefined;
  if (entity !== "attribute" && entity !== "placement") return { kind: entity as KindName, id };
  return { kind: entity === "attribute" ? "note" : "filing", id: holderOf(id) };
}

/** Selects as `kind`, `uid` and `clock` the records that a database has, each time that the log names one. */
export const LOGGED_RECORDS = `
  SELECT CASE entity WHEN 'attribute' THEN 'note' WHEN 'placement' THEN 'filing' ELSE entity END AS kind,
    iif(entity IN ('attribute', 'placement'), substr(uid, 1, instr(uid, '/') - 1), uid) AS uid, clock, seq
  FROM changes WHERE NOT erased AND entity != 'inbox'
  UNION ALL
  SELECT 'notification', n.uid || '/' || u.uid, n.clock, 9e15 + i.id
  FROM notifications i JOIN notes n ON n.id = i.note_id JOIN users u ON u.id = i.user_id`;
