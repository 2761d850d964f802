import { sizeLimitText } from "../../../../contract/files.ts";
import { message } from "../../../../contract/message.ts";
import { hashOf } from "../../../kernel/bytes/content.ts";
import type { HeldFile } from "../../../kernel/files/files.ts";
import type { JobContext } from "../../../kernel/jobs/jobs.ts";
import { fileSizeOf } from "../../../model/content/files.ts";
import { maxFileBytes } from "../../../model/users/instance-settings.ts";
import { insertAttachment } from "../../../model/write/attachments.ts";
import { type ImportedFile, type Item, skipped, warning } from "../items.ts";
import { BadEntry } from "../source/source.ts";
import { writeParts } from "./account.ts";
import type { Ledger } from "./ledger.ts";
import { trashTime, writeNote, writeRevision } from "./notes.ts";
import { writePlacements } from "./tree.ts";

/** An item whose bytes are on disk, so that writing it need not wait for anything. */
export type ReadyItem = Exclude<Item, ImportedFile> | ReadyFile;
type ReadyFile = ImportedFile & { held?: HeldFile; wasMissing?: boolean };

const ALTERED = message(
  "archive.file-altered",
  "It is not the file that the archive lists: it is damaged, or was edited. It was imported as it is.",
);
const DIFFERS = message(
  "import.attachment-differs",
  "It differs from the attachment that is here, which stays. To use it, attach it to the note.",
);

export async function storeBytes({ platform, files }: JobContext, file: ImportedFile): Promise<ReadyItem> {
  const known = platform.sql.get<{ hash: string; size: number }>(
    "SELECT hash, size FROM attachments JOIN files USING (hash) WHERE uid = ?",
    [file.id],
  );
  const limit = maxFileBytes(platform.sql);
  if (!known && fileSizeOf(file, file.content.size) > limit) {
    return skipped(
      file.path,
      message("import.file-too-large", "It is too large: a file may have {size} at most.", {
        size: sizeLimitText(limit),
      }),
    );
  }
  try {
    if (!known) return { ...file, held: await files.hold(file.content) };
    if (file.content.size !== known.size || (await hashOf(file.content)) !== known.hash) {
      return skipped(file.path, DIFFERS);
    }
    if (!(await files.inspect(known.hash)).fault) return file;
    // An attachment whose file is damaged, or is not here, as after restoring a database, gets it back.
    return { ...file, held: await files.hold(file.content), wasMissing: true };
  } catch (error) {
    if (error instanceof BadEntry) return skipped(file.path, error.info);
    throw error;
  }
}

export function writeItem(ledger: Ledger, item: ReadyItem): void {
  switch (item.kind) {
    case "note":
      writeNote(ledger, item);
      break;
    case "file":
      writeFile(ledger, item);
      break;
    case "revision":
      writeRevision(ledger, item);
      break;
    case "placements":
      writePlacements(ledger, item);
      break;
    case "keys":
    case "account":
      writeParts(ledger, item);
      break;
    default:
      ledger.remark(item);
  }
}

function writeFile(ledger: Ledger, { held, wasMissing, ...file }: ReadyFile): void {
  if (wasMissing) ledger.count("attachments");
  if (!held || ledger.transaction.sql.get("SELECT 1 FROM attachments WHERE uid = ?", [file.id])) return;
  const deleteTime = file.deleteTime === undefined ? undefined : trashTime(ledger, file.deleteTime);
  insertAttachment(ledger.transaction, ledger.authorId, { ...file, uid: file.id, hash: held.hash, deleteTime });
  ledger.remember("attachment", file.id);
  if (file.sha256 && file.sha256 !== held.hash) ledger.remark(warning(file.path, ALTERED));
  ledger.count("attachments");
}
