import type { Call } from "../../kernel/http/route.ts";
import { LONG_TEXT, textThread } from "../../kernel/text/text-thread.ts";
import { readBody } from "./rows.ts";

type Edits = Record<string, (content: string, ...options: never[]) => string | undefined>;
type Options<Edit> = Edit extends (content: string, ...options: infer Rest) => unknown ? Rest : never;

/**
 * Gives an edit of a note's text, to be made in a transaction. If the text is long, the edit is worked out and its result parsed
 * on another thread first. Only a text that has changed in the meantime is then edited on the spot.
 */
export async function editAhead<Table extends Edits, Name extends keyof Table & string>(
  { sql, platform, parseAhead }: Pick<Call, "sql" | "platform" | "parseAhead">,
  noteId: number | undefined,
  edits: Table,
  name: Name,
  ...options: Options<Table[Name]>
): Promise<(content: string) => ReturnType<Table[Name]>> {
  type Result = ReturnType<Table[Name]>;
  const edit = edits[name] as (content: string, ...options: unknown[]) => Result;
  const editNow = (content: string) => edit(content, ...options);
  const body = noteId === undefined ? undefined : readBody(sql, noteId);
  if (!body || body.content.length < LONG_TEXT) return editNow;
  const args = [body.content, ...options] as unknown as Parameters<Table[Name]>;
  const edited = (await textThread(platform, edits)(name, ...args)) as Result;
  if (edited !== undefined && edited !== body.content) await parseAhead({ type: body.type, content: edited });
  return (content) => (content === body.content ? edited : editNow(content));
}
