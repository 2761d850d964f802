import type { Caller } from "../../../kernel/actor.ts";
import type { Key } from "../../../kernel/entities/record.ts";
import type { Call } from "../../../kernel/http/route.ts";
import type { Sql } from "../../../kernel/sql/sql.ts";
import { skipPosition } from "../../../model/replica/runs.ts";
import { NO_HISTORY, type VersionRow } from "../../../model/replica/versions.ts";
import { KINDS } from "../kinds.ts";
import type { SyncRecord } from "../protocol.ts";

/** What an account is given of the server's records. */

type Standing = "own" | "erased" | "shared" | "gone";

/** Nothing if the reader is not to learn of it. It reads no text. */
export function standingOf(
  sql: Sql,
  reader: Caller,
  { kind, id }: Key,
  { lastOwner, wasShared }: Pick<VersionRow, "lastOwner" | "wasShared">,
): Standing | undefined {
  const { owner, isReadable, isServerMade } = KINDS[kind];
  const ownerId = owner(sql, id);
  if (ownerId === undefined && lastOwner === reader.id) return isServerMade ? "gone" : "erased";
  if (ownerId !== undefined && (isReadable?.(sql, id, reader) ?? ownerId === reader.id)) {
    return ownerId === reader.id ? "own" : "shared";
  }
  return wasShared ? "gone" : undefined;
}

function viewOf(sql: Sql, reader: Caller, key: Key, row: VersionRow): SyncRecord | undefined {
  const standing = standingOf(sql, reader, key, row);
  if (!standing) return undefined;
  const [{ kind, id }, { read, redact }] = [key, KINDS[key.kind]];
  const state = standing === "own" || standing === "shared" ? (read(sql, id) ?? null) : null;
  if (standing === "own" || standing === "erased") return { kind, id, version: row.version, stamps: row.stamps, state };
  return { kind, id, ...NO_HISTORY, state: state && redact ? redact(sql, id, state, reader) : state, isForeign: true };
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
