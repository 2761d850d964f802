import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { JobRow } from "../../kernel/jobs/jobs.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { loadAllContent, requireUnlocked } from "../../model/content/access.ts";
import { outgoing } from "../../model/links/resolve.ts";
import { NOTE_COLUMNS, type NoteRow } from "../../model/notes/rows.ts";
import { intervalOf } from "./undo-in-use.ts";

/**
 * The job that undoes an import has no key. So the request looks at the protected notes that were worked on since, and marks the
 * imported notes that they link to. @throws ApiError if there are any and they cannot be read
 */
export function keepNotesLinkedFromProtected(transaction: Transaction, job: JobRow, platform: Platform): void {
  const { sql } = transaction;
  if (!sql.get("SELECT 1 FROM import_changes WHERE job_id = ?", [job.id])) return;
  const { after, upTo } = intervalOf(sql, job);
  const workedOn = sql.all<NoteRow>(
    `SELECT ${NOTE_COLUMNS} FROM notes n
     WHERE n.author_id = ? AND n.is_protected = 1 AND +n.state != 'DELETED' AND n.clock > ? AND n.clock <= ?`,
    [job.author_id, after, upTo],
  );
  if (workedOn.length === 0) return;
  if (platform.server) {
    throw new ApiError(
      "precondition",
      message(
        "import.undo-needs-device",
        "A protected note has changed since this import, and a server cannot see whether it links to imported notes. Nothing was undone. Delete the notes that you do not want instead.",
      ),
    );
  }
  requireUnlocked(sql, job.author_id);
  loadAllContent(sql);
  const linked = workedOn.flatMap((note) => outgoing(sql, { id: job.author_id }, note)).map(({ uid }) => uid);
  // No note has this clock, so these count as changed since the import, and stay.
  sql.run(
    `UPDATE import_changes SET clock = 0
     WHERE job_id = ? AND entity = 'note' AND before IS NULL AND uid IN (SELECT value FROM json_each(?))`,
    [job.id, JSON.stringify(linked)],
  );
}
