import { noteName } from "../../../../contract/ids.ts";
import { type Message, message } from "../../../../contract/message.ts";
import { decodeMessage, encodeMessage } from "../../../../contract/stored-message.ts";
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
  /** An encoded message. Empty in an entry that only counts. */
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
  info: Message,
  noteUid: string | null = null,
): void {
  const encoded = encodeMessage(info);
  const last = lastEntry(sql);
  if (last?.message === encoded && last.note_uid === noteUid) return;
  addEntry(sql, now, level, encoded, noteUid);
}

function addEntry(sql: Sql, time: number, level: Level, encoded: string, noteUid: string | null): void {
  sql.run("INSERT INTO sync_log (time, level, message, note_uid) VALUES (?, ?, ?, ?)", [time, level, encoded, noteUid]);
  sql.run("DELETE FROM sync_log WHERE id <= last_insert_rowid() - ?", [KEPT]);
}

export function logComparison(transaction: Transaction, level: Level, outcome: Message): void {
  log(
    transaction,
    level,
    message("sync.compared", "This device was compared with the server. {cause}", { cause: outcome }),
  );
}

export function logCounts(transaction: Transaction, { sent, received }: Pick<Row, "sent" | "received">): void {
  const { sql, now } = transaction;
  const last = lastEntry(sql);
  if (!last || last.message || Math.abs(now - last.time) > BURST_SECONDS) addEntry(sql, now, "INFO", "", null);
  sql.run(
    "UPDATE sync_log SET time = ?, sent = sent + ?, received = received + ? WHERE id = (SELECT max(id) FROM sync_log)",
    [now, sent, received],
  );
}

function describeCounts({ sent, received }: Row): Message {
  if (sent && received) {
    return message(
      "sync.sent-and-received",
      { one: "Sent {count} change and received {received}.", other: "Sent {count} changes and received {received}." },
      { count: sent, received },
    );
  }
  if (sent)
    return message("sync.sent", { one: "Sent {count} change.", other: "Sent {count} changes." }, { count: sent });
  return message(
    "sync.received",
    { one: "Received {count} change.", other: "Received {count} changes." },
    { count: received },
  );
}

function presentEntry(row: Row): SyncLog["entries"][number] {
  const messageInfo = row.message ? decodeMessage(row.message) : describeCounts(row);
  return {
    time: formatTime(row.time),
    level: row.level,
    message: messageInfo.text,
    messageInfo,
    memo: row.note_uid === null ? undefined : noteName(row.note_uid),
  };
}

export const readLog = (sql: Sql): SyncLog => ({
  entries: sql.all<Row>("SELECT * FROM sync_log ORDER BY id DESC").map(presentEntry),
});
