import { embeddedIds } from "../../../../contract/files.ts";
import { noteName } from "../../../../contract/ids.ts";
import type { Sql } from "../../../kernel/sql/sql.ts";
import type { Transaction } from "../../../kernel/store/store.ts";
import { findParsedAhead } from "../../../kernel/text/ahead.ts";
import { analyzeText } from "../../../kernel/text/parse-text.ts";
import {
  dropAttribute,
  insertAttribute,
  type NewAttribute,
  ownAttributes,
  putAttribute,
} from "../../attributes/rows.ts";
import { storedOf } from "../../content/access.ts";
import { checkSize, jsonOf, staysReadable } from "../../content/contents.ts";
import { requireKeyring } from "../../content/keyring.ts";
import { forgetParts } from "../../content/overlay.ts";
import { envelopeOf } from "../../content/rows.ts";
import type { Contents } from "../../content/schemas.ts";
import { FACT_COLUMN_LIST, factsOf } from "../../derived/derive.ts";
import { attachmentsOf } from "../../files/rows.ts";
import { deriveLinks } from "../../links/derive.ts";
import { bodyOf, CONTENT_FIELDS, columnNames, columnValues, pickValues, valuesOf } from "../../note-fields.ts";
import { type NoteBody, type NoteKey, noteById, readBody } from "../../notes/rows.ts";
import { storeEnvelope } from "./envelopes.ts";

export const contentsOf = (body: NoteBody, attributes: NewAttribute[]): Contents => ({ ...valuesOf(body), attributes });

/** Stores a note's contents encrypted, and keeps them in memory. The caller has recorded the change. @throws ApiError if it is locked. */
export function encryptNote(transaction: Transaction, note: NoteKey, contents: Contents): void {
  const { sql } = transaction;
  const keyring = requireKeyring(sql, noteById(sql, note.id).authorId);
  const json = jsonOf(contents);
  checkSize(json);
  const embeds = [...embeddedIds(contents.content)];
  const envelope = keyring.encrypt(noteName(note.uid), json, { embeds, previous: envelopeOf(keyring.stored, note.id) });
  const old = ownAttributes(keyring.stored, note.id);
  const exposed = contents.attributes.filter(staysReadable);
  const lacks = (list: NewAttribute[], { uid, value }: NewAttribute) =>
    !list.some((other) => other.uid === uid && other.value === value);
  for (const attribute of old) if (lacks(exposed, attribute)) dropAttribute(transaction, note, attribute);
  for (const attribute of exposed) if (lacks(old, attribute)) putAttribute(transaction, note, attribute);
  storeEnvelope(transaction, note, envelope);
  showNote(sql, note.id, contents);
}

/** Puts a protected note, and all that is derived from it, into the tables in memory. */
export function showNote(sql: Sql, noteId: number, contents: Contents): void {
  const body = bodyOf(pickValues(contents, CONTENT_FIELDS), readBody(storedOf(sql), noteId));
  const parsed = findParsedAhead(storedOf(sql), body) ?? analyzeText(body);
  const attributes = contents.attributes.filter((attribute) => !staysReadable(attribute));
  const { values } = factsOf(body, parsed, attributes, attachmentsOf(sql, noteId));
  const row = [noteId, ...columnValues(body, CONTENT_FIELDS), ...values];
  forgetParts(sql, noteId);
  for (const attribute of attributes) insertAttribute(sql, "open_attributes", noteId, attribute);
  deriveLinks(sql, noteId, { body, analysis: parsed.analysis, attributes }, "open_");
  // This comes last, since there may be no transaction, and a note must not count as open with a part missing.
  sql.run(
    `INSERT OR REPLACE INTO open_notes (is_due, state, note_id, ${columnNames(CONTENT_FIELDS)}, ${FACT_COLUMN_LIST})
     VALUES (0, 'OPEN', ${row.map(() => "?")})`,
    row,
  );
}
