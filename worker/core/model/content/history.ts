import { noteName } from "../../../contract/ids.ts";
import { utf8 } from "../../kernel/bytes/utf8.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { isUnlocked, whyUnreadable } from "./access.ts";
import { contentsIn, jsonOf, NO_CONTENTS } from "./contents.ts";
import { damaged } from "./errors.ts";
import { openContents, requireKeyring, requireOpened } from "./keyring.ts";
import { envelopeOf } from "./rows.ts";
import type { Contents } from "./schemas.ts";

/* An earlier text of a note is stored in an envelope if the note is protected. */

export type Text = Pick<Contents, "title" | "content">;

/** If there is an envelope, the title and the content are in it. */
export interface StoredText extends Text {
  envelope: string;
}

/** A plain text, or one that has come in its stored form. */
export type GivenText = Text & Partial<StoredText>;

export const plainText = ({ title, content }: Text): StoredText => ({ title, content, envelope: "" });

/** The part of a stored text that may be long, and so be stored in chunks. */
export const longPartOf = ({ content, envelope }: StoredText) => envelope || content;

export function withLongPart(text: StoredText, part: string): StoredText {
  return text.envelope ? { ...text, envelope: part } : { ...text, content: part };
}

export const isSameText = (one: StoredText, other: StoredText) =>
  one.title === other.title && one.content === other.content && one.envelope === other.envelope;

/** Nothing if it cannot be decrypted. */
export function readText(sql: Sql, noteUid: string, { title, content, envelope }: StoredText): Text | undefined {
  if (!envelope) return { title, content };
  const contents = openContents(sql, noteName(noteUid), envelope);
  return contents && { title: contents.title, content: contents.content };
}

/** `start` has only the start of its long part. The whole is read only if the title is encrypted with it. */
export function readTitle(
  sql: Sql,
  noteUid: string,
  start: StoredText,
  readWhole: () => StoredText,
): string | undefined {
  return start.envelope ? readText(sql, noteUid, readWhole())?.title : start.title;
}

/** For an archive: decrypted if `sql` can do that, and else as it is stored. */
export function exportedTextOf(sql: Sql, noteUid: string, stored: StoredText): StoredText {
  const text = readText(sql, noteUid, stored);
  return text ? plainText(text) : stored;
}

/** An encrypted revision may hold more of its note than the text. @throws ApiError if it cannot be decrypted. */
export function requireContents(sql: Sql, noteUid: string, { title, content, envelope }: StoredText): Contents {
  if (!envelope) return { ...NO_CONTENTS, title, content };
  const contents = contentsIn(requireOpened(sql, noteName(noteUid), envelope, "revision"));
  if (!contents) throw damaged("revision");
  return contents;
}

/** The stored form of `text`, which is the note's present one. Nothing if that is empty. It needs no key. */
export function storedTextNow(sql: Sql, note: { id: number; isProtected: number }, text: Text): StoredText | undefined {
  const { title, content } = text;
  const isEmpty = !title && !content && !whyUnreadable(sql, note);
  if (isEmpty) return undefined;
  const envelope = envelopeOf(sql, note.id);
  return envelope ? { title: "", content: "", envelope } : { title, content, envelope: "" };
}

/** Gives the text of a note's newest revision that is stored in chunks and passes `test`, which is SQL about the row `r`. */
type FindLongText = (sql: Sql, noteId: number, test: string) => StoredText | undefined;

/** A long text takes what is unchanged from a similar envelope. @throws ApiError if the note is locked. */
export function encryptText(
  sql: Sql,
  note: { id: number; uid: string; authorId: number },
  { title, content }: Text,
  findLongText: FindLongText,
): StoredText {
  const json = jsonOf({ ...NO_CONTENTS, title, content });
  // A history is encrypted from its oldest revision on, so the newest long envelope in it is the nearest to the next.
  const similar = findLongText(sql, note.id, "r.envelope != ''");
  const previous = similar?.envelope ?? envelopeOf(sql, note.id);
  return {
    title: "",
    content: "",
    envelope: requireKeyring(sql, note.authorId).encrypt(noteName(note.uid), json, { previous }),
  };
}

/** The form in which a new revision is stored. On a locked device a plain one stays plain, until that is unlocked. */
export function textToStore(
  sql: Sql,
  note: { id: number; uid: string; authorId: number; isProtected: number },
  text: GivenText,
  findLongText: FindLongText,
): StoredText {
  const { title, content, envelope = "" } = text;
  const mustEncrypt = needsEncrypting(text, note) && isUnlocked(sql);
  return mustEncrypt ? encryptText(sql, note, text, findLongText) : { title, content, envelope };
}

/** Whether storing it with no key would put plain text into the history of a protected note. */
export const needsEncrypting = (text: GivenText, note: { isProtected: number }) => !!note.isProtected && !text.envelope;

/** The bytes that have to be read for it. */
export const storedSizeOf = (text: StoredText) => utf8(longPartOf(text)).length;

/** The characters that it holds in memory, apart from its title. */
export const heldLengthOf = ({ content, envelope = "" }: GivenText) => content.length + envelope.length;
