import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { Content } from "../../kernel/bytes/content.ts";
import type { Key } from "../../kernel/entities/record.ts";
import { describeWithAdvice } from "../../kernel/files/damage.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { storedOf } from "../../model/content/access.ts";
import { decryptFile, encryptedName, encryptFile, secretOf } from "../../model/content/encrypted-file.ts";
import { encryptText, readText } from "../../model/content/history.ts";
import { type Unlocked, writeUnlocked } from "../../model/content/unlocked.ts";
import { requestWipe } from "../../model/content/wipe.ts";
import { type AttachmentRow, findAttachment } from "../../model/files/rows.ts";
import { type NoteKey, noteById } from "../../model/notes/rows.ts";
import { blankBase } from "../../model/replica/pending.ts";
import { findRevision, newestLongText, recordRevision, replaceText, storedTextOf } from "../../model/revisions/rows.ts";
import { appendAttachment, touchNote } from "../../model/write/attachments.ts";

/** Encrypting and decrypting a note's revisions and attachments where they are. */

function encryptedInPlace({ sql, atEnd }: Transaction, key: Key): void {
  atEnd(() => blankBase(storedOf(sql), key));
  requestWipe(sql);
}

export function convertRevision(transaction: Transaction, note: NoteKey, uid: string, to: "encrypted" | "plain"): void {
  const { sql } = transaction;
  const row = findRevision(sql, uid);
  const text = row && readText(sql, note.uid, storedTextOf(sql, row));
  if (!text) return;
  recordRevision(transaction, note.id, uid);
  if (to === "plain") {
    replaceText(sql, row, { ...text, envelope: "" });
    return;
  }
  replaceText(sql, row, encryptText(sql, noteById(sql, note.id), text, newestLongText));
  encryptedInPlace(transaction, { kind: "revision", id: uid });
}

/** One that the note only shows, and that belongs to no other, becomes its own. */
export async function encryptAttachment(vault: Unlocked, row: AttachmentRow, noteId: number): Promise<void> {
  const { key, content } = encryptFile(await storedFile(vault, row));
  await replaceFile(vault, row, content, (transaction, { filename, type, note_id }) => {
    if (note_id === null) appendAttachment(transaction, row, noteId);
    encryptedInPlace(transaction, { kind: "attachment", id: row.uid });
    return encryptedName(transaction.sql, vault.userId, row.uid, { filename, type, key });
  });
}

export async function decryptAttachment(vault: Unlocked, row: AttachmentRow): Promise<void> {
  const secret = secretOf(vault.sql, row);
  const content = decryptFile(await storedFile(vault, row, secret.filename), secret);
  await replaceFile(vault, row, content, ({ sql }, current) => ({ ...secretOf(sql, current), envelope: "" }));
}

async function storedFile({ files }: Unlocked, row: AttachmentRow, filename = row.filename): Promise<Blob> {
  const { stored, fault } = await files.check(row.hash);
  if (stored && !fault) return stored;
  if (fault && fault !== "NOT_FETCHED") throw new ApiError("precondition", describeWithAdvice(filename, fault));
  throw new ApiError(
    "precondition",
    message(
      "vault.file-not-here",
      "The file “{filename}” is not on this device, so it stays as it is until it is here.",
      { filename },
    ),
  );
}

/** The old file is swept once nothing else has it. */
async function replaceFile(
  vault: Unlocked,
  { uid, hash }: AttachmentRow,
  content: Content,
  describe: (transaction: Transaction, current: AttachmentRow) => Pick<AttachmentRow, "filename" | "type" | "envelope">,
): Promise<void> {
  const held = await vault.files.hold(content);
  try {
    writeUnlocked(vault, (transaction) => {
      const { sql, record } = transaction;
      const current = findAttachment(storedOf(sql), uid);
      if (current?.hash !== hash) return;
      record("attachment", uid);
      const { filename, type, envelope } = describe(transaction, current);
      sql.run("UPDATE attachments SET hash = ?, filename = ?, type = ?, envelope = ? WHERE id = ?", [
        held.hash,
        filename,
        type,
        envelope,
        current.id,
      ]);
      touchNote(transaction, current.note_id);
    });
  } finally {
    held.release();
  }
}
