import { ApiError } from "../../../contract/errors.ts";
import { noteName } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import {
  JAVASCRIPT,
  SCRIPT_LABEL_KEYS,
  SCRIPTABLE_LANGUAGES,
  SHORTCUT,
  scriptKindOf,
  triggersOf,
  valuesOf,
} from "../../../contract/script-labels.ts";
import type { Script, ScriptSource } from "../../../contract/scripts.ts";
import type { Actor } from "../../kernel/actor.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { noteRef } from "../../model/notes/refs.ts";
import { etagOf, NOTE_COLUMNS, type NoteRow, requireNote } from "../../model/notes/rows.ts";
import { type Code, readCode, standingOf } from "./enabled.ts";

const MAX_LISTED = 200;

export interface Found {
  note: NoteRow;
  code: Code;
  source: ScriptSource;
}

export function findScript(sql: Sql, note: NoteRow): Found | undefined {
  const code = note.state === "DELETED" ? undefined : readCode(sql, note.id);
  const kind = code && scriptKindOf({ type: "CODE", ...code }, code.labels);
  if (!code || !kind) return undefined;
  const source = {
    name: noteName(note.uid),
    title: noteRef(sql, note.id).label,
    kind,
    triggers: kind === "SCRIPT" ? triggersOf(code.labels) : [],
    shortcut: (kind === "SCRIPT" && valuesOf(code.labels, SHORTCUT)[0]) || "",
    content: code.content,
    etag: etagOf(note),
    ...standingOf(sql, note.id, code),
  };
  return { note, code, source };
}

export function findScriptById(sql: Sql, id: number): Found | undefined {
  const note = sql.get<NoteRow>(`SELECT ${NOTE_COLUMNS} FROM notes n WHERE id = ?`, [id]);
  return note && findScript(sql, note);
}

/** Only its author's: nobody runs code that another person can change. */
export function requireScript(sql: Sql, actor: Actor, uid: string): Found {
  const note = requireNote(sql, actor, uid);
  const found = findScript(sql, note);
  if (found) return found;
  throw new ApiError(
    "precondition",
    note.isProtected
      ? message("script.protected", "A protected note cannot run.")
      : message(
          "script.not-runnable",
          "This note cannot run: it is not JavaScript code, HTML with a widget label, or CSS with a theme label.",
        ),
  );
}

export function requireEnabled({ source }: Found): void {
  if (source.enabled) return;
  if (source.stopped) throw triggersItself();
  throw new ApiError(
    "precondition",
    message("script.not-enabled", "This code is not enabled on this device. Read it, and enable it on its page."),
    "SCRIPT_DISABLED",
  );
}

export const triggersItself = () =>
  new ApiError(
    "precondition",
    message("script.triggers-itself", "The script kept triggering itself, so it was stopped and turned off."),
    "SCRIPT_DISABLED",
  );

/** Written out, because SQLite matches a partial index to literals only. */
const sqlList = (words: string[]) => `('${words.join("', '")}')`;

/** Those that are labelled to run, and then other enabled scripts. Code that is merely kept is left out. */
export function listScripts(sql: Sql, actor: Actor): Script[] {
  const notes = sql.all<NoteRow>(
    `SELECT * FROM (
       SELECT ${NOTE_COLUMNS}, lower(n.language) IN ${sqlList(JAVASCRIPT)} AS isJavaScript, EXISTS (
         SELECT 1 FROM attributes a WHERE a.note_id = n.id AND +a.folded_key IN ${sqlList(SCRIPT_LABEL_KEYS)}) AS isLabelled
       FROM notes n INDEXED BY notes_scriptable
       WHERE n.author_id = ? AND n.type = 'CODE' AND lower(n.language) IN ${sqlList(SCRIPTABLE_LANGUAGES)} AND n.state != 'DELETED') code
     WHERE isLabelled OR isJavaScript AND EXISTS (SELECT 1 FROM enabled_code WHERE note_id = code.id)
     ORDER BY isLabelled DESC, updateTime DESC LIMIT ?`,
    [actor.id, MAX_LISTED],
  );
  return notes
    .flatMap((note) => findScript(sql, note)?.source ?? [])
    .map(({ content, etag, enabledContent, ...script }) => script)
    .sort((one, other) => one.title.localeCompare(other.title));
}
