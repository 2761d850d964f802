import type { Call } from "../../kernel/http/route.ts";
import { LONG_TEXT, textThread } from "../../kernel/text/text-thread.ts";
import { EDITS, type TEXT_WORK } from "../../thread-tasks.ts";
import { readBody } from "./rows.ts";

type Edits = typeof EDITS;
type Options<Name extends keyof Edits> = Parameters<Edits[Name]> extends [string, ...infer Rest] ? Rest : never;

/**
 * Gives an edit of a note's text, to be made in a transaction. If the text is long, the edit is worked out and its result parsed
 * on another thread first. Only a text that has changed in the meantime is then edited on the spot.
 */
export async function editAhead<Name extends keyof Edits>(
  { sql, platform, parseAhead }: Pick<Call, "sql" | "platform" | "parseAhead">,
  noteId: number | undefined,
  name: Name,
  ...options: Options<Name>
): Promise<(content: string) => ReturnType<Edits[Name]>> {
  type Result = ReturnType<Edits[Name]>;
  const edit = EDITS[name] as (content: string, ...options: unknown[]) => Result;
  const editNow = (content: string) => edit(content, ...options);
  const body = noteId === undefined ? undefined : readBody(sql, noteId);
  if (!body || body.content.length < LONG_TEXT) return editNow;
  const args = [body.content, ...options] as unknown as Parameters<(typeof TEXT_WORK)[Name]>;
  const edited = (await textThread(platform)(name, ...args)) as Result;
  if (edited !== undefined && edited !== body.content) await parseAhead({ type: body.type, content: edited });
  return (content) => (content === body.content ? edited : editNow(content));
}
