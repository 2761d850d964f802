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

/** Nothing if it cannot be decrypted. */
export function readText(sql: Sql, noteUid: string, { title, content, envelope }: StoredText): Text | undefined {
  if (!envelope) return { title, content };
  const contents = openContents(sql, noteName(noteUid), envelope);
  return contents && { title: contents.title, content: contents.content };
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

/** A long text takes what is unchanged from the `similar` envelope, or else from the note's. @throws ApiError if it is locked. */
export function encryptText(
  sql: Sql,
  note: { id: number; uid: string; authorId: number },
  { title, content }: Text,
  similar?: string,
): StoredText {
  const json = jsonOf({ ...NO_CONTENTS, title, content });
  const previous = similar ?? envelopeOf(sql, note.id);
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
  text: Text & Partial<StoredText>,
  findSimilar: () => string | undefined,
): StoredText {
  const { title, content, envelope = "" } = text;
  const mustEncrypt = !envelope && note.isProtected && isUnlocked(sql);
  return mustEncrypt ? encryptText(sql, note, text, findSimilar()) : { title, content, envelope };
}

/** The bytes that have to be read for it. */
export const storedSizeOf = ({ content, envelope }: StoredText) => utf8(envelope || content).length;
