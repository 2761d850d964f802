import type { Note } from "../../../contract/notes.ts";
import type { Services } from "../../kernel/services.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { createPacer } from "../../kernel/store/pacer.ts";
import { noteByUid } from "../../model/notes/rows.ts";

/** A delivery about one note quotes others: those that it links to or is linked from, its comments, and its template. */
export async function wipeQuotes({ platform, store }: Services): Promise<void> {
  const { sql } = platform;
  const pace = createPacer(platform);
  for (const { id } of sql.all<{ id: number }>("SELECT id FROM deliveries WHERE body != ''")) {
    const row = sql.get<{ body: string }>("SELECT body FROM deliveries WHERE id = ? AND body != ''", [id]);
    const body = row && withoutProtectedQuotes(sql, row.body);
    if (body && body !== row.body)
      store.write(() => sql.run("UPDATE deliveries SET body = ? WHERE id = ?", [body, id]));
    await pace();
  }
}

function withoutProtectedQuotes(sql: Sql, body: string): string {
  const delivery: { memo?: Note } = JSON.parse(body);
  const { memo } = delivery;
  if (!memo) return body;
  // The name of a note, or of one of its attributes, has the note's id second.
  const isProtected = (name: string) => !!noteByUid(sql, name.split("/")[1] ?? "")?.isProtected;
  for (const relation of memo.relations) {
    for (const end of [relation.memo, relation.relatedMemo]) if (isProtected(end.name)) end.snippet = "";
  }
  memo.attributes = memo.attributes.filter(({ name, inherited }) => !inherited || !isProtected(name));
  for (const { target } of memo.attributes) if (target && isProtected(target.name)) target.label = "";
  return JSON.stringify(delivery);
}
