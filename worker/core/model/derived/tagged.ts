import { fold } from "../../../contract/fold.ts";
import { type Fragment, fragment, type Sql, select } from "../../kernel/sql/sql.ts";
import { candidateQuery } from "../../kernel/text/grams.ts";

/** For after `FROM`: the author's unprotected notes `n`, with their facts `f`, that have this tag in any spelling. */
export function taggedAlike(authorId: number, tag: string): Fragment {
  const folded = fold(tag);
  return fragment`note_grams(${candidateQuery({ kind: "tag", folded }) ?? ""}) g
    CROSS JOIN notes n ON n.id = g.rowid AND n.author_id = ${authorId}
    CROSS JOIN main.note_facts f ON f.note_id = n.id AND instr(f.folded_tags, ${`\n${folded}\n`})`;
}

/** The row ids of the unprotected notes with exactly this tag or one below it, newest first. */
export const taggedNotes = (authorId: number, tag: string) => fragment`
  SELECT n.id FROM ${taggedAlike(authorId, tag)}
  WHERE EXISTS (SELECT 1 FROM json_each(f.tags) WHERE value = ${tag}) ORDER BY g.rowid DESC`;

/** All the tags of the unprotected notes that have this one in any spelling. */
export function tagsBeside(sql: Sql, authorId: number, tag: string): string[] {
  const lists = select<{ tags: string }>(sql, fragment`SELECT DISTINCT f.tags FROM ${taggedAlike(authorId, tag)}`);
  return [...new Set(lists.flatMap(({ tags }): string[] => JSON.parse(tags)))];
}
