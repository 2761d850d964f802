import type { Caller } from "../../../kernel/actor.ts";
import type { Redaction } from "../../../kernel/entities/kind.ts";
import type { Key, State } from "../../../kernel/entities/record.ts";
import type { Call } from "../../../kernel/http/route.ts";
import type { Sql } from "../../../kernel/sql/sql.ts";
import { skipPosition } from "../../../model/replica/runs.ts";
import { NO_HISTORY, type VersionRow } from "../../../model/replica/versions.ts";
import { kindOf } from "../kinds.ts";
import type { SyncRecord } from "../protocol.ts";
import { readState } from "../versions.ts";

/** What an account is given of the server's records. */

type Access = { type: "own" | "erased" | "gone" } | { type: "shared"; redact: Redaction<State> };

/** Nothing if the reader is not to learn of it. It reads no text. */
export function accessTo(
  sql: Sql,
  reader: Caller,
  { kind, id }: Key,
  { lastOwner, wasShared }: Pick<VersionRow, "lastOwner" | "wasShared">,
): Access | undefined {
  const { owner, viewFor, isServerMade } = kindOf(kind);
  const ownerId = owner(sql, id);
  if (ownerId === undefined && lastOwner === reader.id) return { type: isServerMade ? "gone" : "erased" };
  if (ownerId !== undefined) {
    const isOwn = ownerId === reader.id;
    const redact = viewFor?.(sql, id, reader);
    if (isOwn && (redact || !viewFor)) return { type: "own" };
    if (redact) return { type: "shared", redact };
  }
  return wasShared ? { type: "gone" } : undefined;
}

function viewOf(sql: Sql, reader: Caller, key: Key, row: VersionRow): SyncRecord | undefined {
  const { kind, id } = key;
  const { version, stamps } = row;
  const access = accessTo(sql, reader, key, row);
  switch (access?.type) {
    case undefined:
      return undefined;
    case "own":
      return { kind, id, version, stamps, state: readState(sql, key) ?? null };
    case "erased":
      return { kind, id, version, stamps, state: null };
    case "shared": {
      const state = readState(sql, key);
      return { kind, id, ...NO_HISTORY, state: state ? access.redact(state) : null, isForeign: true };
    }
    case "gone":
      return { kind, id, ...NO_HISTORY, state: null, isForeign: true };
  }
}

/** Shows records for one reply. `close` notes those of other people, since the reader must be told when they are gone. */
export function openView({ sql, store, actor }: Call<"">) {
  const newlyShared: Key[] = [];
  return {
    newlyShared,
    show(key: Key, row: VersionRow): SyncRecord | undefined {
      const record = viewOf(sql, actor, key, row);
      if (record?.isForeign && record.state && !row.wasShared) newlyShared.push(key);
      return record;
    },
    close(): void {
      if (newlyShared.length === 0) return;
      store.write(() => {
        for (const { kind, id } of newlyShared)
          sql.run("UPDATE versions SET is_lent = 1 WHERE kind = ? AND uid = ?", [kind, id]);
        skipPosition(sql);
      });
    },
  };
}
