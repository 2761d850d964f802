import type { Change } from "../../../contract/events.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { setHold } from "../../model/replica/pending.ts";

/** The server refuses a comment on a note that is hidden, as after a restore. Once sync brings that note, the comment is sent again. */
export function retryRefusedComments({ sql, origin }: Transaction, changes: Change[]): void {
  if (!origin.isSync) return;
  const refused = sql.all<{ uid: string; topic: string }>(
    `SELECT n.uid, n.comment_on AS topic FROM pending p CROSS JOIN notes n ON n.uid = p.uid
     WHERE p.hold = 'REFUSED' AND +p.kind = 'note' AND n.comment_on IS NOT NULL`,
  );
  for (const { uid, topic } of refused) {
    const isShown = changes.some(({ entity, id, verb }) => entity === "note" && id === topic && verb === "created");
    if (isShown) setHold(sql, { kind: "note", id: uid }, null);
  }
}
