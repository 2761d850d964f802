import { noteName } from "../../../../contract/ids.ts";
import type { SyncLog } from "../../../../contract/sync.ts";
import { formatTime } from "../../../../contract/wire.ts";
import type { Sql } from "../../../kernel/sql/sql.ts";
import type { Transaction } from "../../../kernel/store/store.ts";

const KEPT = 200;
/** Rounds that follow within this time share an entry, or typing would fill the log. */
const BURST_SECONDS = 10 * 60;

type Level = SyncLog["entries"][number]["level"];

interface Row {
  id: number;
  time: number;
  level: Level;
  message: string;
  note_uid: string | null;
  sent: number;
  received: number;
}

const lastEntry = (sql: Sql) => sql.get<Row>("SELECT * FROM sync_log ORDER BY id DESC LIMIT 1");

/** It names a note by its id, so that the log holds none of its words. */
export function log(
  { sql, now }: Pick<Transaction, "sql" | "now">,
  level: Level,
  message: string,
  noteUid: string | null = null,
): void {
  const last = lastEntry(sql);
  if (message && last?.message === message && last.note_uid === noteUid) return;
  sql.run("INSERT INTO sync_log (time, level, message, note_uid) VALUES (?, ?, ?, ?)", [now, level, message, noteUid]);
  sql.run("DELETE FROM sync_log WHERE id <= last_insert_rowid() - ?", [KEPT]);
}

export function logComparison(transaction: Transaction, level: Level, outcome: string): void {
  log(transaction, level, `This device was compared with the server. ${outcome}`);
}

export function logCounts(transaction: Transaction, { sent, received }: Pick<Row, "sent" | "received">): void {
  const { sql, now } = transaction;
  const last = lastEntry(sql);
  if (!last || last.message || Math.abs(now - last.time) > BURST_SECONDS) log(transaction, "INFO", "");
  sql.run(
    "UPDATE sync_log SET time = ?, sent = sent + ?, received = received + ? WHERE id = (SELECT max(id) FROM sync_log)",
    [now, sent, received],
  );
}

const changes = (count: number) => (count === 1 ? "change" : "changes");

const countsOf = ({ sent, received }: Row) =>
  sent && received
    ? `Sent ${sent} ${changes(sent)} and received ${received}.`
    : sent
      ? `Sent ${sent} ${changes(sent)}.`
      : `Received ${received} ${changes(received)}.`;

export const readLog = (sql: Sql): SyncLog => ({
  entries: sql.all<Row>("SELECT * FROM sync_log ORDER BY id DESC").map((row) => ({
    time: formatTime(row.time),
    level: row.level,
    message: row.message || countsOf(row),
    memo: row.note_uid === null ? undefined : noteName(row.note_uid),
  })),
});
