import { sizeLimitText } from "../../../contract/files.ts";
import type { HeldFile } from "../../attachments/files.ts";
import { insertAttachment } from "../../attachments/links.ts";
import { maxFileBytes } from "../../instance/settings.ts";
import type { JobContext } from "../../jobs/jobs.ts";
import { plainSize } from "../../vault/sealed-file.ts";
import { type ImportedFile, type Item, skipped } from "../items.ts";
import { BadEntry } from "../source/source.ts";
import { writeAccount } from "./account.ts";
import type { Ledger } from "./ledger.ts";
import { trashTime, writeNote, writeRevision } from "./notes.ts";
import { writeKeys } from "./protected.ts";
import { writePlacements } from "./tree.ts";

/** An item whose bytes are on disk, so that writing it need not wait for anything. */
export type ReadyItem = Exclude<Item, ImportedFile> | ReadyFile;
type ReadyFile = ImportedFile & { held?: HeldFile; wasMissing?: boolean };

export async function storeBytes({ platform, files }: JobContext, file: ImportedFile): Promise<ReadyItem> {
  const known = platform.sql.get<{ hash: string; size: number }>(
    "SELECT hash, size FROM attachments JOIN files USING (hash) WHERE uid = ?",
    [file.id],
  );
  // An attachment that is here without its file, as after restoring a database, gets it back.
  if (known && (await platform.files.read(known.hash))?.size === known.size) {
    if (file.content.size === known.size) return file;
    return skipped(
      file.path,
      "It differs from the attachment that is here, which stays. To use it, attach it to the note.",
    );
  }
  const limit = maxFileBytes(platform.sql);
  if ((file.envelope ? plainSize(file.content.size) : file.content.size) > limit)
    return skipped(file.path, `It is too large: a file may have ${sizeLimitText(limit)} at most.`);
  try {
    return { ...file, held: await files.hold(file.content), wasMissing: !!known };
  } catch (error) {
    if (error instanceof BadEntry) return skipped(file.path, error.message);
    throw error;
  }
}

export function writeItem(ledger: Ledger, item: ReadyItem): void {
  if (item.kind === "note") writeNote(ledger, item);
  else if (item.kind === "file") writeFile(ledger, item);
  else if (item.kind === "revision") writeRevision(ledger, item);
  else if (item.kind === "placements") writePlacements(ledger, item);
  else if (item.kind === "account") writeAccount(ledger, item);
  else if (item.kind === "keys") writeKeys(ledger, item);
  else ledger.remark(item);
}

function writeFile(ledger: Ledger, { held, wasMissing, ...file }: ReadyFile): void {
  if (wasMissing) ledger.count("attachments");
  if (!held || ledger.transaction.sql.get("SELECT 1 FROM attachments WHERE uid = ?", [file.id])) return;
  const deleteTime = file.deleteTime === undefined ? undefined : trashTime(ledger, file.deleteTime);
  insertAttachment(ledger.transaction, ledger.authorId, { ...file, uid: file.id, hash: held.hash, deleteTime });
  ledger.remember("attachment", file.id);
  ledger.count("attachments");
}
